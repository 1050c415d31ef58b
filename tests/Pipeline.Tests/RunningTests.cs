using System.Collections.Concurrent;
using Hornscan.Evaluation;
using Hornscan.Haed;

namespace Hornscan.Pipeline.Tests;

public class RunningTests
{
    private static readonly Experiment Small = Studies.Load("l-room", Job.Run, "trace.max_order=3", "sounder.points=201");

    private static List<double> Figures(Totals totals) =>
        [
            totals.Links,
            totals.Paths,
            .. totals.Isolated.SelectMany(errors => new[] { errors.AngleDeg.Mean, errors.PowerDb.Rms, errors.PowerDb.P90 }),
            .. Enumerable
                .Range(0, totals.Isolated.Length)
                .SelectMany(i => Metric.Measured.Select(metric => metric.Of(totals.Superposed(i)))),
        ];

    private static Totals Replay(BlockJournal journal)
    {
        var totals = new Totals(Small);
        Small.BlocksOf(0, 1).ToList().ForEach(block => totals.Add(journal.Read(block)));
        return totals;
    }

    [Fact]
    public void TheRehearsalGoesThroughEveryStageThoughNothingWaitsForIt()
    {
        // A box has 1 + 6 + 18 images up to order 2.
        Assert.Equal(25, Rehearsal.Run(null));
        Assert.InRange(Rehearsal.Run(Estimator.HaedPlus), 5, 25);
        Assert.InRange(Rehearsal.Run(Estimator.HaedSic), 5, 25);
    }

    private static int Saved(BlockJournal journal) => Small.BlocksOf(0, 1).Count(block => journal.MethodsOf(block) is not null);

    private static void Fill(BlockJournal journal) =>
        new BlockRunner(Small, new(2, [])).Run(
            [.. Small.BlocksOf(0, 1).Where(block => journal.MethodsOf(block) is null)],
            block => journal.Append(block, new()),
            default
        );

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 5)]
    [InlineData(1000, 3)]
    public void ResultsDoNotDependOnBlocksOrThreads(int linksPerBlock, int threads) =>
        Assert.Equal(Figures(Small.Run()), Figures((Small with { LinksPerBlock = linksPerBlock }).Run(new(threads, []))));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OpenClAgreesWithTheCpuToTheStatedTolerance(bool asGpu)
    {
        var experiment = asGpu ? Small : Studies.Load("paper-room", Job.Run);
        using var machine = new Machine(2, [new OpenClBackend(Devices.Open(asGpu))]);
        var totals = experiment.Run(machine);
        Assert.Equal("opencl", totals.Backend);
        Assert.Null(DeviceCheck.Difference(totals, experiment.Run()));
    }

    [Fact]
    public void TheDeviceCheckNoticesAWrongResult() =>
        Assert.NotNull(
            DeviceCheck.Difference(
                Studies.Load("l-room", Job.Run, "trace.max_order=3", "sounder.points=201", "sounder.noise_db=-87").Run(),
                Small.Run()
            )
        );

    [Theory]
    [InlineData(1, "the CPU", "opencl+cpu")]
    [InlineData(2, "the other devices", "opencl")]
    public void ADeviceThatFailsMidRunHandsOverItsBlocks(int devices, string heir, string backend)
    {
        var experiment = Small with { LinksPerBlock = 4 };
        var sessions = Enumerable.Range(0, devices).Select(_ => Devices.Open()).ToList();
        using var machine = new Machine(2, sessions.ConvertAll(session => new OpenClBackend(session) { MostLinksPerBatch = 16 }));
        var (totals, warnings) = (new Totals(experiment), new ConcurrentBag<string>());
        experiment.Run(machine);
        new BlockRunner(experiment, machine, warnings.Add).Run(
            [.. experiment.BlocksOf(0, 1)],
            block =>
            {
                // The runtime refuses work-groups this large, so from here on the device really fails.
                totals.Add(block);
                sessions[0].Shape = block.Index == 5 ? sessions[0].Shape with { Team = 1 << 24 } : sessions[0].Shape;
            },
            default
        );
        Assert.EndsWith($"Its blocks go to {heir}.", Assert.Single(warnings));
        Assert.Equal((192, backend), (totals.Links, totals.Backend));
        Assert.Null(DeviceCheck.Difference(totals, Small.Run()));
    }

    [Fact]
    public void AJournalThatWasTornOrDamagedKeepsItsWholeBlocks()
    {
        var (stream, expected) = (new MemoryStream(), Figures(Small.Run()));
        Fill(new(stream, "study"));
        Property.Holds(12, random =>
        {
            var (bytes, torn) = (stream.ToArray(), new MemoryStream());
            var cut = random.Next(30, bytes.Length);
            bytes[cut] ^= 0x10;
            torn.Write(bytes, 0, random.Next(2) == 0 ? cut : bytes.Length);
            torn.Position = 0;
            using var journal = new BlockJournal(torn, "study");
            Assert.InRange(Saved(journal), (Small.BlockCount * cut / bytes.Length) - 2, Small.BlockCount - 1);
            Fill(journal);
            Assert.Equal(expected, Figures(Replay(journal)));
        });
    }

    [Fact]
    public void AFullDiskStopsTheRunAndLosesNoSavedBlock()
    {
        var disk = new SmallDisk { Room = 400_000 };
        Assert.Throws<IOException>(() => Fill(new(disk, "study")));
        (disk.Room, disk.Position) = (long.MaxValue, 0);
        using var journal = new BlockJournal(disk, "study");
        Assert.InRange(Saved(journal), 1, Small.BlockCount - 1);
        Fill(journal);
        Assert.Equal(Figures(Small.Run()), Figures(Replay(journal)));
    }

    [Fact]
    public void AnotherStudysJournalIsRefused()
    {
        var stream = new MemoryStream();
        Fill(new(stream, "study"));
        Assert.Throws<InvalidInputException>(() => new BlockJournal(new MemoryStream(stream.ToArray()), "other"));
        var later = stream.ToArray();
        later["hornscan blocks ".Length]++;
        Assert.Contains(
            "later version",
            Assert.Throws<InvalidInputException>(() => new BlockJournal(new MemoryStream(later), "study")).Message
        );
    }

    /// <summary>Writes what fits, then fails, as a real disk does.</summary>
    private sealed class SmallDisk : MemoryStream
    {
        public long Room { get; set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            var fits = (int)Math.Clamp(Room - Position, 0, buffer.Length);
            base.Write(buffer[..fits]);
            _ = fits == buffer.Length ? 0 : throw new IOException("No space left on device");
        }
    }
}
