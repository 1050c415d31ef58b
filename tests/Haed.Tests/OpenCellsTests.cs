using System.Numerics;
using Hornscan.DssSynth;

namespace Hornscan.Haed.Tests;

public class OpenCellsTests
{
    [Theory]
    [InlineData(9)]
    [InlineData(200)]
    [InlineData(4088)]
    [InlineData(5000)]
    public void TheStrongestCellIsThatOfAPlainSearchAfterEveryChange(int points)
    {
        var random = new Random(points);
        var scan = new Sounder { Sweep = new(37.5e9, 2e9, points), Step = Angle.FromDegrees(60), Noise = new(0) }.Record([]);
        var (residual, noise) = (new Residual(scan) { Faintest = 0.01 }, new DelayNoise(scan));
        residual.Reset(scan);
        noise.Reset(1);
        var closed = new HashSet<(int Direction, int Bin)>();
        for (var change = 0; change < 30; change++)
        {
            if (change % 10 == 0)
            {
                residual.Cells.Reopen(noise, 1);
                closed.Clear();
            }

            var path = new ModelPath { Bin = points * random.NextDouble() };
            path.Footprints.Add(new(random.Next(scan.Grid.Count), new Complex(2 * random.NextDouble(), 0)));
            residual.Add(path, 1);
            var open =
                from row in Enumerable.Range(0, scan.Grid.Count)
                from cell in Enumerable.Range(0, points).Select(bin => (row, bin))
                where !closed.Contains(cell)
                select cell;
            var (direction, bin, _) = residual.Cells.Strongest();
            Assert.Equal(open.MaxBy(cell => residual.Scan[cell.row, cell.bin].Magnitude), (direction, bin));
            if (change % 3 == 0)
            {
                residual.Cells.Close(direction, bin);
                int[] steps = [-1, 0, 1];
                var rows = steps.Select(step => (direction + step + scan.Grid.Count) % scan.Grid.Count);
                closed.UnionWith(rows.SelectMany(row => steps.Select(step => (row, scan.Layout.Wrap(bin + step)))));
            }
        }
    }
}
