using Hornscan.DssSynth;
using static System.FormattableString;

namespace Hornscan.Formats.Tests;

public sealed class PatternTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>A lopsided beam of 12 dBi: 9 dBi at 20° counter-clockwise, and 0 dBi at 20° clockwise.</summary>
    private static double Gain(double degrees) =>
        Math.IEEERemainder(degrees, 360) is var angle && angle > 0
            ? Math.Max(-20, 12 - (3 * angle * angle / 400))
            : Math.Max(-20, 12 - (12 * angle * angle / 400));

    private static string Lines(int from, int to, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(from, to - from + 1).Select(i => Invariant(line(i)) + "\n"));

    private static void AssertIsTheBeam(AntennaPattern pattern) =>
        Assert.All((double[])[-20, -7, 0, 20], degrees =>
            Assert.Equal(Gain(degrees), pattern.GainAt(Angle.FromDegrees(degrees)).Value, 0.06)
        );

    [Fact]
    public void EveryFormOfTableGivesTheSameBeam()
    {
        string[] tables =
        [
            "angle_deg,gain_db\n" + Lines(-180, 179, i => $"{i},{Gain(i)}"),
            "Azimuth (°);Gain (dBi)\n" + Lines(0, 360, i => $"{360 - i};{Gain(-i):F3}").Replace('.', ','),
            "gain_linear,angle_rad\n" + Lines(0, 180, i => $"{Math.Pow(10, Gain(2 * i) / 10)},{i * Math.PI / 90:F5}"),
            "theta,phi,amplitude_linear\n"
                + Lines(-60, 60, i => $"90,{i * Math.Abs(i) / 20.0},{Math.Pow(10, Gain(i * Math.Abs(i) / 20.0) / 20)}"),
            Lines(-90, 90, i => $"{i} {Gain(i)}"),
        ];
        Assert.All(tables, table => AssertIsTheBeam(PatternFile.Read(scratch.Write("p.csv", table))));
    }

    [Fact]
    public void MsiRunsClockwiseAndCountsFromADipole() =>
        AssertIsTheBeam(
            PatternFile.Read(
                scratch.Write(
                    "p.msi",
                    "NAME test\nGAIN 9.85\nHORIZONTAL 360\n"
                        + Lines(0, 359, i => $"{i} {12 - Gain(-i):F3}")
                        + "VERTICAL 360\n"
                        + Lines(0, 359, i => $"{i} 0")
                )
            )
        );

    [Fact]
    public void AnHfssBeamAlongYIsCutAtTheHorizon() =>
        AssertIsTheBeam(
            PatternFile.Read(
                scratch.Write(
                    "p.ffd",
                    "0 180 3\n0 360 361\nFrequencies 1\nFrequency 3e10\n"
                        + Lines(0, (3 * 361) - 1, i =>
                            $"0 {(i / 361 == 1 ? Math.Sqrt(59.9585 * Math.Pow(10, Gain((i % 361) - 90) / 10)) : 0.1)} 0 0"
                        )
                )
            )
        );

    // Seen from +y, a turn from +z toward +x is counter-clockwise.
    [Fact]
    public void ACstBeamAlongZIsCutThroughItsAxis() =>
        AssertIsTheBeam(
            PatternFile.Read(
                scratch.Write(
                    "p.txt",
                    "Theta [deg.]  Phi   [deg.]  Abs(Dir.)[dBi   ]   Abs(Theta)[dBi   ]\n------\n"
                        + Lines(0, (4 * 181) - 1, i =>
                            $"  {i % 181}.000  {i / 181 * 90}.000  {Gain((i / 181) switch { 0 => i % 181, 2 => -(i % 181), _ => 3 * (i % 181 / 4) }):E4}  -3.0"
                        )
                )
            )
        );

    [Fact]
    public void OtherPeoplesPatternsAreRead()
    {
        var notes = new List<string>();
        var msi = PatternFile.Read(TestData.Shared("patterns/SV460-SF2SNM_0920_00T.msi"));
        Assert.Equal(17.15, msi.Gain.Value, 1e-9);
        Assert.Equal(14.5, msi.Beamwidth.Degrees, 1.0);
        Assert.Equal(0, PatternFile.Read(TestData.Shared("patterns/standard-gain-horn.csv"), note: notes.Add).Gain.Value, 1e-9);
        Assert.Contains("normalized", Assert.Single(notes));
        Assert.Equal(16, PatternFile.Read(TestData.Shared("patterns/standard-gain-horn.csv"), new(16)).Gain.Value, 1e-9);
        Assert.InRange(PatternFile.Read(TestData.Shared("patterns/hfss_element_3p5GHz.ffd")).Beamwidth.Degrees, 40, 140);
    }

    [Theory]
    [InlineData("angle_deg,gain\n0,20\n10,10\n20,1\n-10,10\n-20,1\n", "dB or linear")]
    [InlineData("angle,gain_db\n0,20\n0.1,10\n0.2,1\n-0.1,10\n-0.2,1\n", "degrees or radians")]
    [InlineData("angle_deg,e_plane_db,h_plane_db\n0,20,20\n10,10,9\n", "Keep one")]
    [InlineData("angle_deg,gain_db\n0,20\n10,10\n20,1\n-10,10\n-20,1\n360,14\n", "two different gains at 0°")]
    [InlineData("angle_deg,gain_db\n0,20\n10,10\n20,1\n30,-5\n40,-9\n", "half a beam")]
    public void AnAmbiguousPatternIsRefused(string table, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => PatternFile.Read(scratch.Write("p.csv", table))).Message);

    [Theory]
    [InlineData("standard-gain-horn.csv")]
    [InlineData("SV460-SF2SNM_0920_00T.msi")]
    public void DamagedPatternsNeverCrash(string name) =>
        Damage.Survives(File.ReadAllBytes(TestData.Shared($"patterns/{name}")), bytes => PatternFile.Read(scratch.Write(name, bytes)));

    [Theory]
    [InlineData("mag(GainTotal)", -10)]
    [InlineData("magnitude", -20)]
    public void AGainIsAPowerAndAMagnitudeAnAmplitude(string heading, double atTenDegrees)
    {
        var pattern = PatternFile.Read(scratch.Write("p.csv", $"angle_deg,{heading}\n-20,0.01\n-10,0.1\n0,1\n10,0.1\n20,0.01\n"));
        Assert.Equal(atTenDegrees, 10 * Math.Log10(pattern.Power(double.DegreesToRadians(10))), 0.01);
    }
}
