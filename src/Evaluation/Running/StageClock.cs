using System.Diagnostics;

namespace Hornscan.Evaluation;

/// <summary>Shares out one thread's time among the stages.</summary>
/// <param name="threads">How many threads run side by side, so that the stages add up to the time on the wall.</param>
internal sealed class StageClock(int threads)
{
    private long last = Stopwatch.GetTimestamp();

    public double[] Seconds { get; } = new double[Enum.GetValues<Stage>().Length];

    /// <summary>Puts the time since the last call down to a stage.</summary>
    public void Charge(Stage stage)
    {
        var now = Stopwatch.GetTimestamp();
        Seconds[(int)stage] += (double)(now - last) / Stopwatch.Frequency / threads;
        last = now;
    }
}
