using System.Globalization;
using System.Numerics;
using Hornscan.DssSynth;
using static Hornscan.Formats.Tests.OnePath;
using static System.FormattableString;

namespace Hornscan.Formats.Tests;

/// <summary>Which files of a folder are sweeps, and what their names say.</summary>
public sealed class SweepFolderTests : IDisposable
{
    private const string Thru = "# GHz S RI R 50\n28 0 0 1 0 0 0 0 0\n29 0 0 1 0 0 0 0 0\n";

    private readonly ScratchFolder scratch = new();
    private readonly List<string> notes = [];

    public void Dispose() => scratch.Dispose();

    // {0} is the angle, {1} its number from 1, {2} the angle with a sign, and {3} the angle in radians.
    [Theory]
    [InlineData("meas_{0}.s2p")]
    [InlineData("{1:000}_{0}.s2p")]
    [InlineData("{2:pos0;neg0}.dat")]
    [InlineData("scan.{0:000}")]
    [InlineData("{3:0.00000}rad.s2p")]
    [InlineData("power_{0}.txt")]
    [InlineData("rad_{0}.s2p")]
    [InlineData("rx_{2}/trace{1}.s2p")]
    [InlineData("m{1}/az_{0}.s2p")]
    public void NamesGiveAnglesOnEvidence(string name)
    {
        Write(name);
        scratch.Write("notes.txt", "Sweeps of 3 March, 28 to 29 GHz\nfrequency 28 29\nTx at 1 2 1.5\n");
        AssertIsThePath(Read());
        Assert.Contains(notes, note => note.StartsWith("Left out", StringComparison.Ordinal) && note.Contains("notes.txt"));
    }

    [Theory]
    [InlineData("Trace{0}.s2p", 0, 1)]
    [InlineData("m_{0}.s2p", 101, 1)]
    [InlineData("az_{0}.s2p", 0, 1)]
    [InlineData("az_{0}.s2p", 1, 1)]
    [InlineData("angle_{0}.s2p", 101, 1)]
    [InlineData("f{0}.s2p", 1, 2)]
    [InlineData("m_{0}.s2p", 900, 5)]
    [InlineData("pos{0}/data.s2p", 7, 1)]
    [InlineData("d_{0}cm.s2p", 0, 10)]
    [InlineData("att_{0}.s2p", 0, 2)]
    public void OtherNumbersAreRefusedWithTheOptionThatFits(string name, int first, int step)
    {
        Write(name, angle => first + (step * angle / 10));
        Assert.Contains("--angles 0:10:350", Refusal());
        AssertIsThePath(Read(new() { Angles = Axes.Angles }));
    }

    [Fact]
    public void StepsOfOneDegreeNeedAWholeCircleOrAMark()
    {
        static string? Doubt(int first, int count, string label) =>
            AngleEvidence.Doubt(Enumerable.Range(first, count).Select(number => (double)number), new(label));

        Assert.All([Doubt(0, 360, ""), Doubt(-45, 91, ""), Doubt(1, 36, "deg"), Doubt(30, 61, "az")], Assert.Null);
        Assert.All([Doubt(1, 360, ""), Doubt(0, 180, ""), Doubt(30, 61, "rx"), Doubt(0, 360, "az index")], Assert.NotNull);
    }

    [Theory]
    [InlineData("cal_35dB.s2p")]
    [InlineData("cal_30deg.s2p")]
    [InlineData("az_035_old.s2p")]
    [InlineData("az_030_thru.s2p")]
    [InlineData("az_020 (1).s2p")]
    [InlineData("az_20240300.s2p")]
    [InlineData("thru.s2p")]
    [InlineData("day 2/thru.s2p")]
    public void AStrayIsNamedAndLeftOut(string name)
    {
        Write("az_{0:000}.s2p");
        scratch.Write(name, Thru);
        Assert.Equal(36, Read().Directions.Count);
        Assert.Contains(notes, note => note.Contains(name.Split('/')[0]) && note.Contains("eft out"));
        AssertIsThePath(Read(new() { Angles = Axes.Angles }));
    }

    [Fact]
    public void ASweepThatFillsAGapIsTakenWhateverItsRemark()
    {
        Write("az_{0}.s2p");
        File.Move(scratch["az_30.s2p"], scratch["az_30_redo.s2p"]);
        AssertIsThePath(Read());
        Assert.Contains(notes, note => note.Contains("az_30_redo.s2p") && note.Contains("taken at 30°"));
    }

    [Fact]
    public void AnEmptySweepIsNoNote()
    {
        Write("az_{0}.txt");
        scratch.Write("az_0.txt", "");
        Assert.Contains("az_0.txt: the file is empty", Refusal());
    }

    [Fact]
    public void ASweepMayLackItsLastLineBreak()
    {
        Write("az_{0}.s2p");
        scratch.Write("az_30.s2p", File.ReadAllText(scratch["az_30.s2p"]).TrimEnd());
        AssertIsThePath(Read());
    }

    [Theory]
    [InlineData("pos{4}/rx_{0}/4.s2p pos{4}/rx_{0}/5.s2p", "pos{position}/rx_{angle}/4.s2p", "pos1 pos2")]
    [InlineData("pos{4}_az{2}.s2p", "pos{position}_az{angle}.s2p", "pos1 pos2")]
    [InlineData("p{4}-az-{0:000}-{1}.s2p", "p{position}-az-{angle}-*.s2p", "p1 p2")]
    public void TheTemplateThatARefusalOffersReadsEachPosition(string names, string template, string expected)
    {
        foreach (var name in names.Split(' '))
        {
            Write(name.Replace("{4}", "1"));
            Write(name.Replace("{4}", "2"));
        }

        IEnumerable<(string, Scan)> All(ScanFileOptions options) =>
            [.. new ScanFolders(scratch.Root, options, []).Positions(new()).Select(one => (one.Name, one.Read(new(), new())))];

        Assert.Contains($"--files '{template}'", Assert.Throws<InvalidInputException>(() => All(new())).Message);
        var positions = All(new() { Files = template });
        Assert.Equal(expected, string.Join(' ', positions.Select(position => position.Item1)));
        Assert.All(positions, position => AssertIsThePath(position.Item2));
        Assert.Contains("2 positions", Refusal(new() { Files = template }));
    }

    [Fact]
    public void ATemplateChoosesAmongScansAndIsChecked()
    {
        Write("az_{0}_VV.s2p");
        Write("az_{0}_VH.s2p");
        Assert.Contains("--files 'az_{angle}_VH.s2p'", Refusal());
        AssertIsThePath(Read(new() { Files = "*{angle}_vv.s2p" }));
        Assert.Contains("{azimut}", Refusal(new() { Files = "az_{azimut}_VV.s2p" }));
        Assert.Contains("no path inside it matches", Refusal(new() { Files = "../az_{angle}_VV.s2p" }));
    }

    [Fact]
    public void ATemplateTakesTiltsFromFolders()
    {
        Write("m5/{0}_0.s2p");
        Write("7p5/{0}_0.s2p");
        var scan = Read(new() { Files = "{el}/{angle}.s2p" });
        Assert.Equal([-5, 7.5], scan.Pointings.Select(pointing => Math.Round(pointing.Elevation.Degrees, 6)).Distinct().Order());
        Assert.Equal(72, scan.Pointings.Count);
    }

    private Scan Read(ScanFileOptions? options = null) => ScanFile.Read(scratch.Root, options, notes.Add);

    private string Refusal(ScanFileOptions? options = null) => Assert.Throws<InvalidInputException>(() => Read(options)).Message;

    private void Write(string name, Func<int, int>? number = null)
    {
        static string Line(double ghz, Complex h) => Invariant($"{ghz} 0 0 {h.Real:E5} {h.Imaginary:E5} 0 0 0 0\n");

        foreach (var angle in Angles)
        {
            object[] parts = [number?.Invoke(angle) ?? angle, (angle / 10) + 1, angle > 180 ? angle - 360 : angle, angle * Math.PI / 180];
            var lines = Gigahertz.Where((_, i) => i % 4 == 0).Select(ghz => Line(ghz, Response(angle, ghz)));
            scratch.Write(string.Format(CultureInfo.InvariantCulture, name, parts), $"# GHz S RI\n{string.Concat(lines)}");
        }
    }
}
