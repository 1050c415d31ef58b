using Hornscan.Pipeline;

namespace Hornscan.Cli.Tests;

/// <summary>What the first release wrote and offered, which every later one must still take.</summary>
public class PromiseTests : CommandTest
{
    private static readonly string ReleasedStudy = Stored("release-1/study.toml");

    private static string Stored(string name) => TestData.Repository($"tests/Cli.Tests/Stored/{name}");

    private static Dictionary<string, byte[]> Contents(string folder) =>
        Directory.GetFiles(folder).ToDictionary(file => file, File.ReadAllBytes);

    /// <summary>A copy of a folder that the first release wrote, as deep under its mesh as the original.</summary>
    private string Copy(string name)
    {
        Scratch.Write("room.obj", File.ReadAllBytes(Stored("room.obj")));
        foreach (var (file, bytes) in Contents(Stored($"release-1/{name}")))
        {
            Scratch.Write($"old/{name}/{Path.GetFileName(file)}", bytes);
        }

        return Scratch[$"old/{name}"];
    }

    // Later releases may add columns after those that were released.
    private void AssertHoldsColumnsOf(string released, string name)
    {
        var (expected, actual) = (File.ReadAllLines(released), File.ReadAllLines(Scratch[name]));
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), line => Assert.StartsWith(line.First + ",", line.Second + ",", StringComparison.Ordinal));
    }

    /// <summary>Gives a shard's blocks to an earlier haed_sic that found nothing, so that any use of them shows.</summary>
    private void Outdate(string folder)
    {
        var identity = RunIdentity.Parse(FolderMarker.Of(Scratch[folder])!.Identity)!;
        using var journal = new BlockJournal(File.Open(Scratch[$"{folder}/blocks.journal"], FileMode.Open), identity.Whole.ToString());
        var block = journal.Read(identity.Shard!.Index);
        var links = Array.ConvertAll(block.Links, link =>
            link with
            {
                Scores =
                [
                    .. link.Scores[..2],
                    link.Scores[2] with
                    {
                        Counts = link.Scores[2].Counts with { All = link.Scores[2].Counts.All with { Found = 0 } },
                    },
                ],
            }
        );
        journal.Append(block with { Methods = new("haed_sic=0"), Links = links }, new());
    }

    private Outcome RunStudy(string folder, params string[] more) =>
        Run(["run", ReleasedStudy, "--backend", "cpu", "--out", Scratch[folder], .. more]).Succeeded();

    [Fact]
    public void FinishedShardsMergeAsTheyWereStored()
    {
        string[] shards = [Copy("run-0"), Copy("run-1")];
        var before = Contents(shards[0]);
        Assert.EndsWith($"Results: {Scratch["run"]}", Run(["merge", .. shards, "--out", Scratch["run"]]).Succeeded().Output.TrimEnd());
        AssertHoldsColumnsOf(Stored("release-1/merged/links.csv"), "run/links.csv");
        AssertHoldsColumnsOf(Stored("release-1/merged/paths.csv"), "run/paths.csv");
        Assert.Equal(before, Contents(shards[0]));
        Assert.Contains(Csv("run/campaign.csv"), row => (row["links"], row["quantity"]) == ("los", "ci_exponent") && row["low"] != "");
        Assert.Contains("no best-direction fits", File.ReadAllText(Scratch["run/report.html"]));
        Run("merge", Copy("compare-0"), "--out", Scratch["compare"]).Succeeded();
        AssertHoldsColumnsOf(Stored("release-1/merged/compare.csv"), "compare/compare.csv");
    }

    [Fact]
    public void AHalfFinishedRunResumes()
    {
        Copy("unfinished");
        Assert.Contains("Resuming: 32 of 36 links", RunStudy("old/unfinished").Error);
        RunStudy("fresh");
        AssertSameFiles("fresh", "old/unfinished", "paths.csv");

        // Another kind of processor made the saved block, so the scores may differ in their last digits.
        Assert.All(Csv("fresh/links.csv").Zip(Csv("old/unfinished/links.csv")), rows =>
        {
            Assert.Equal((rows.First["found"], rows.First["false"]), (rows.Second["found"], rows.Second["false"]));
            Assert.Equal(Number(rows.First["path_gain_db"]), Number(rows.Second["path_gain_db"]), 1e-3);
        });
    }

    [Fact]
    public void AHalfFinishedRunThroughAPatternFileIsDoneAgain()
    {
        string[] command = ["run", Stored("release-1/pattern.toml"), "--backend", "cpu", "--out"];
        const string Note = "Another version of scanning made 32 saved links";
        Assert.Contains(Note, Run([.. command, Copy("unfinished-pattern")]).Succeeded().Error);
        Assert.Contains(Note, File.ReadAllText(Scratch["old/unfinished-pattern/report.html"]));

        // The stored block has no best direction, so any use of it would show in these.
        Run([.. command, Scratch["fresh"]]).Succeeded();
        AssertSameFiles("fresh", "old/unfinished-pattern", Tables);
    }

    [Fact]
    public void AResultsStudyKeepsItsFingerprint()
    {
        var shard = Copy("run-0");
        var study = Study.Load(Path.Combine(shard, "study.toml")).Resolve(default);
        Assert.Equal(RunIdentity.Parse(FolderMarker.Of(shard)!.Identity)!.Fingerprint, study.Fingerprint);
    }

    [Fact]
    public void BlocksSavedInTheFirstFormatStillOpen()
    {
        Scratch.Write("shard/.hornscan", File.ReadAllBytes(Stored("format-1/marker")));
        Scratch.Write("shard/blocks.journal", File.ReadAllBytes(Stored("format-1/blocks.journal")));
        var resumed = Run("run", Stored("stored.toml"), "--shard", "0/1", "--backend", "cpu", "--out", Scratch["shard"]);
        Assert.Contains("2 of 2 links are already saved", resumed.Succeeded().Error);
        Run("merge", Scratch["shard"], "--out", Scratch["merged"]).Succeeded();
        AssertHoldsColumnsOf(Stored("format-1/links.csv"), "merged/links.csv");
        AssertHoldsColumnsOf(Stored("format-1/paths.csv"), "merged/paths.csv");
    }

    [Fact]
    public void BlocksOfAChangedMethodAreDoneAgainAndNeverMixed()
    {
        RunStudy("fresh");
        RunStudy("shards/0", "--shard", "0/2");
        RunStudy("shards/1", "--shard", "1/2");
        Outdate("shards/0");
        var before = Contents(Scratch["shards/0"]);
        const string Note = "Another version of haed_sic made 32 saved links";
        Assert.Contains(Note, Run("merge", Scratch["shards"], "--backend", "cpu", "--out", Scratch["mixed"]).Succeeded().Error);
        AssertSameFiles("fresh", "mixed", Tables);
        Assert.Contains(Note, File.ReadAllText(Scratch["mixed/report.html"]));
        Assert.Equal(before, Contents(Scratch["shards/0"]));

        Assert.Contains(Note, RunStudy("shards/0", "--shard", "0/2").Error);
        Assert.DoesNotContain("Another version", Run("merge", Scratch["shards"], "--out", Scratch["resumed"]).Succeeded().Error);
        AssertSameFiles("fresh", "resumed", Tables);
    }

    [Fact]
    public void ShardsThatAreAllOutdatedMergeAsStoredWithAWarning()
    {
        foreach (var index in (int[])[0, 1])
        {
            RunStudy($"all/{index}", "--shard", $"{index}/2");
            Outdate($"all/{index}");
        }

        Assert.Contains("merged as they were stored", Run("merge", Scratch["all"], "--out", Scratch["merged"]).Succeeded().Error);
        Assert.Equal(0, (double)Summary("merged")["superposed"]!["haed_sic"]!["found"]!);
    }

    [Fact]
    public void OutdatedShardsAreSubmittedAgainOnlyBesideNewOnes()
    {
        string Commands() => Run("submit", ReleasedStudy, "--shards", "2", "--out", Scratch["all"], "--dry-run").Succeeded().Output;

        RunStudy("all/shard-0-of-2", "--shard", "0/2");
        Assert.Contains("--array=1 ", Commands());
        Outdate("all/shard-0-of-2");
        Assert.Contains("--array=0-1 ", Commands());
        RunStudy("all/shard-1-of-2", "--shard", "1/2");
        Assert.Contains("--array=0 ", Commands());
        Outdate("all/shard-1-of-2");
        Assert.DoesNotContain("--array", Commands());
    }

    [Fact]
    public void EveryReleasedCommandKeepsItsOptions() =>
        Assert.All(File.ReadAllLines(Stored("release-1/options.txt")).Select(line => line.Split(' ')), words =>
        {
            var help = Run(words[0], "--help").Succeeded().Output;
            Assert.All(words[1..], option => Assert.Matches($"(?m)^  (-., )*{option}\\s", help));
        });
}
