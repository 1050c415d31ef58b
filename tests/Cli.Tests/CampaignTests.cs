using System.Text.RegularExpressions;
using Hornscan.DssSynth;

namespace Hornscan.Cli.Tests;

public class CampaignTests : CommandTest
{
    [Fact]
    public void MeasuredPositionsGiveTheirExponentAndWhatIsMissingIsNamed()
    {
        // A loss of exponent 1.8, in two paths 6 dB and 20 ns apart. The stronger lies on a boresight.
        var sounder = new Sounder { Sweep = new(60e9, 1e9, 64), Step = Angle.FromDegrees(30), Noise = new(-150) };
        sounder = sounder with { Antenna = AntennaPattern.Gaussian(Angle.FromDegrees(30), new(15)) };
        foreach (var metres in Enumerable.Range(2, 7))
        {
            var amplitude = Physics.SpeedOfLight / 60e9 / (4 * Math.PI) * Math.Pow(metres, -0.9) * Math.Sqrt(0.8);
            var delay = metres * 3e-9;
            var scan = sounder.Record([new(delay, amplitude, default), new(delay + 20e-9, amplitude / 2, Angle.FromDegrees(170))]);
            var lines = scan.Directions.SelectMany((angle, i) =>
                scan.FrequencyResponse(i)
                    .Select((h, k) => FormattableString.Invariant($"{angle.Degrees},{scan.Sweep.FrequencyHz(k)},{h.Real},{h.Imaginary}"))
            );
            Scratch.Write($"lab/p{metres}.csv", string.Join('\n', ["angle_deg,frequency_hz,re,im", .. lines]));
        }

        var table = Scratch.Write("lab/where.csv", "position,distance_m,los\np2,2,1\np3,3,1\np4,4,1\np5,5,1\np6,6,1\np7,7,0\np9,9,1\n");
        string[] horns = ["--hpbw", "30", "--gain", "15", "--tx-gain", "0", "--estimator", "haed_plus"];
        var outcome = Run(["estimate", Scratch["lab"], "--positions", table, .. horns, "--out", Scratch["e"]]).Succeeded();
        var said = Regex.Replace(outcome.Error, @"\s+", " ");
        Assert.All(["campaign's fits: p8.", "no scan: p9.", "1 link without a line of sight (p7)"], words => Assert.Contains(words, said));

        var rows = Csv("e/campaign.csv");
        Assert.Equal(1.8, Value(rows, "haed_plus", "los", "ci_exponent"), 0.005);
        Assert.Equal(68.01, Value(rows, "haed_plus", "all", "fi_alpha_db"), 0.1);
        Assert.Equal(68.01 + 0.97, Value(rows, "haed_plus", "all", "best_fi_alpha_db"), 0.1);
        Assert.Equal(Math.Log10(8e-9), Value(rows, "haed_plus", "los", "lg_ds_mean"), 0.005);
        Assert.Equal(6.02, Value(rows, "haed_plus", "los", "k_mean_db"), 0.1);
        Assert.Equal(6, Value(rows, "haed_plus", "all", "count"));
        Assert.Equal(1.4418, Value(rows, "3gpp", "los", "lg_asa_mean"), 1e-4);
        Assert.DoesNotContain(rows, row => row["links"] == "nlos");
        Assert.Equal(["1", "1", "1", "1", "1", "0", ""], Csv("e/statistics.csv").Select(row => row["los"]));
        Assert.Contains("6 links: 5 with a line of sight", File.ReadAllText(Scratch["e/report.html"]));
    }

    [Fact]
    public void ARunsFitsAreThoseOfItsLinksAndTheManualsScriptsLoadThem()
    {
        Run(Small("run", "r", "--set", "evaluation.estimators=o1,haed_plus")).Succeeded();
        var manual = File.ReadAllText(TestData.Repository("docs/results.md"));
        string Script(string language, string name) => Scratch.Write($"r/{name}", manual.Split($"```{language}\n")[1].Split("```")[0]);
        var octave = Tools.Start("octave-cli", ["--norc", Script("matlab", "campaign_plot.m")], Scratch["r"]);
        var python = Tools.Start(Tools.Python("pandas, matplotlib"), [Script("python", "plot.py")], Scratch["r"], ("MPLBACKEND", "Agg"));

        var direct = Csv("r/paths.csv").Where(row => row["interactions"] == "").ToDictionary(row => (row["tx"], row["rx"]));
        var links = Csv("r/links.csv").FindAll(row => row["estimator"] == "haed_plus");
        Assert.All(links, link => Assert.Equal(direct.ContainsKey((link["tx"], link["rx"])), link["los"] == "1"));
        var seen = links.FindAll(link => link["los"] == "1");
        double[] x = [.. seen.Select(link => 10 * Math.Log10(Number(direct[(link["tx"], link["rx"])]["delay_ns"]) * 0.299792458))];
        var rows = Csv("r/campaign.csv");
        foreach (var (source, column) in new[] { ("haed_plus", ""), ("true", "true_") })
        {
            Assert.Equal(Slope($"{column}path_gain_db"), Value(rows, source, "los", "fi_beta"), 1e-3);
            Assert.Equal(Slope($"{column}best_gain_db"), Value(rows, source, "los", "best_fi_beta"), 1e-3);
        }

        var exponent = FormattableString.Invariant($"n = {Value(rows, "haed_plus", "los", "ci_exponent"):0.00}");
        Assert.All([python.Finish(), octave.Finish()], outcome => Assert.Contains(exponent, outcome.Succeeded().Output));
        Assert.All(["r/python.svg", "r/matlab.svg"], name => Assert.Contains("Path loss (dB)", File.ReadAllText(Scratch[name])));

        double Slope(string column) => MathNet.Numerics.Fit.Line(x, [.. seen.Select(link => -Number(link[column]))]).B;
    }

    private static double Value(List<Dictionary<string, string>> rows, string estimator, string links, string quantity) =>
        Number(rows.Single(row => (row["estimator"], row["links"], row["quantity"]) == (estimator, links, quantity))["value"]);
}
