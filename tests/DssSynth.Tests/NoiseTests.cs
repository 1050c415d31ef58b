using System.Numerics;
using Hornscan.Compute;

namespace Hornscan.DssSynth.Tests;

public class NoiseTests
{
    private static float First(NativeLanes lanes)
    {
        var values = new float[NativeLanes.Count];
        NativeLanes.Store(lanes, ref values[0], 0);
        return values[0];
    }

    // The known answers that Random123 publishes for Threefry-2x32 with 20 rounds.
    [Theory]
    [InlineData(0u, 0u, 0u, 0u, 0x6b200159u, 0x99ba4efeu)]
    [InlineData(0x243f6a88u, 0x85a308d3u, 0x13198a2eu, 0x03707344u, 0xc4923a9cu, 0x483df7a0u)]
    public void TheGeneratorIsThreefry(uint counter0, uint counter1, uint key0, uint key1, uint expected0, uint expected1)
    {
        var (x, y) = (CounterNoise.Bits<NativeLanes>(counter0), CounterNoise.Bits<NativeLanes>(counter1));
        var counters = new Counters<NativeLanes>(x, x, y);
        new CounterNoise(key0, key1).Scramble(ref counters);
        NativeLanes[] words = [counters.X, counters.Y, counters.NextX, counters.NextY];
        Assert.Equal([expected0, expected1, expected0, expected1], words.Select(word => BitConverter.SingleToUInt32Bits(First(word))));
    }

    [Fact]
    public void TheSeriesEqualBoxAndMullersFormula() => Property.Holds(500, random =>
        {
            var (x, y) = ((uint)random.NextInt64(1L << 32) >> random.Next(1, 32), (uint)random.NextInt64(1L << 32));
            var (re, im) = CounterNoise.ToGaussian(CounterNoise.Bits<NativeLanes>(x), CounterNoise.Bits<NativeLanes>(y), 1);
            var expected = Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(((x >> 1) + 0.5) / (1L << 31))), Math.Tau * y / (1L << 32));
            Assert.Equal(0, (new Complex(First(re), First(im)) - expected).Magnitude, 1e-5);
        });

    [Fact]
    public void NoiseIsWhiteAndGaussianAtTheStatedLevelInFrequency()
    {
        var scan = new Sounder { Noise = new(-20) }.Record([]);
        var values = Enumerable.Range(0, 36).SelectMany(scan.FrequencyResponse).Select(value => value * 10).ToList();
        Assert.Equal(1, values.Average(value => Math.Pow(value.Magnitude, 2)), 0.02);
        Assert.Equal(2, values.Average(value => Math.Pow(value.Magnitude, 4)), 0.1);
        foreach (var lag in (int[])[1, 1001])
        {
            Assert.Equal(
                0,
                values.Zip(values.Skip(lag), (a, b) => a * Complex.Conjugate(b)).Aggregate(Complex.Add).Magnitude / values.Count,
                0.02
            );
        }
    }

    [Fact]
    public void NoiseDependsOnTheSeedAndTheLinkAlone()
    {
        Assert.Equal(new Sounder().Record([], 5).Re, new Sounder().Record([], 5).Re);
        Assert.NotEqual(new Sounder().Record([], 5).Re, new Sounder().Record([], 6).Re);
        Assert.NotEqual(
            new Sounder().Record([], 5).Re,
            new Sounder { Seed = 2 }
                .Record([], 5)
                .Re
        );
    }
}
