using Hornscan.RayTracer;

namespace Hornscan.Evaluation;

/// <summary>What is done with the links.</summary>
internal enum Job
{
    Run,
    Trace,
    Compare,
}

/// <summary>A study with its room and positions loaded, cut into blocks of links.</summary>
internal sealed record Experiment(Study Study, Scene Scene, LinkSet Links, Job Job)
{
    public int LinksPerBlock { get; init; } = 32;

    public bool KeepsPaths { get; init; } = true;

    public IReadOnlyList<Setup> Setups { get; } =
        Job switch
        {
            Job.Run => [Setup.Of(Study)],
            Job.Compare => [.. Setup.Choices(Study)],
            _ => [],
        };

    public TraceOptions TraceOptions =>
        new()
        {
            MaxOrder = Study.MaxOrder,
            FrequencyHz = Study.FrequencyGhz * 1e9,
            Polarization = Study.Polarization,
        };

    public int BlockCount => (Links.Count + LinksPerBlock - 1) / LinksPerBlock;

    public (int First, int Count) LinksOf(int block) =>
        (block * LinksPerBlock, Math.Min(LinksPerBlock, Links.Count - (block * LinksPerBlock)));

    /// <summary>A shard's blocks. They are consecutive, so that it builds few image trees.</summary>
    public IEnumerable<int> BlocksOf(int shard, int shards)
    {
        var (first, end) = ((int)((long)BlockCount * shard / shards), (int)((long)BlockCount * (shard + 1) / shards));
        return Enumerable.Range(first, end - first);
    }
}
