using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hornscan.Haed;

/// <summary>
/// The Gauss–Newton equations of a cluster: delay, log amplitude and angles for each path, then a phase for each path.
/// A phase that belongs to one direction is eliminated there, so the cost grows only linearly with the directions.
/// A row holds the right-hand side, then the lower triangle.
/// </summary>
internal sealed class NormalEquations(int mostPaths, int perPath)
{
    // Keeps two paths that have all but merged from making the equations singular.
    private const double Damping = 1e-6;

    private readonly double[] shared = Table(mostPaths * (perPath + 1));
    private readonly double[] summed = Table(mostPaths * (perPath + 1));
    private readonly double[] solution = new double[mostPaths * (perPath + 1)];
    private readonly double[] reordered = Table(mostPaths * (perPath + 1));
    private DirectionEquations local;
    private PhaseEquation[] phases = [];
    private int paths;
    private int width;
    private bool isCoherent;

    /// <summary>How much the last solution is expected to lower the cost.</summary>
    public double ExpectedGain { get; private set; }

    public double this[int unknown] => solution[unknown];

    /// <summary>The unknowns before the phases.</summary>
    private int FirstPhase => perPath * paths;

    /// <summary>Of a pivot; 0 for an unknown that nothing depends on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InverseOf(double pivot) => pivot > 1e-290 ? 1 / (pivot * (1 + Damping)) : 0;

    /// <summary>Of the equations last solved. Column 0 is the right-hand side.</summary>
    public double Entry(int unknown, int column) => summed[(unknown * width) + column];

    /// <summary>Finds the step, and gives each sighting that of its phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ClusterView view, bool coherent)
    {
        (paths, isCoherent) = (view.Paths, coherent);
        var count = FirstPhase + (isCoherent ? paths : 0);
        width = count + 1;
        ExpectedGain = 0;
        if (phases.Length < view.Rows * paths)
        {
            phases = new PhaseEquation[2 * view.Rows * paths];
        }

        shared.AsSpan(0, count * width).Clear();
        for (var row = 0; row < view.Rows; row++)
        {
            AddDirection(view.In(row), view.OverlapsIn(row), phases.AsSpan(row * paths, paths));
        }

        shared.AsSpan(0, count * width).CopyTo(summed);
        Eliminate(shared, count, 0);
        Substitute(count);
        for (var row = 0; row < view.Rows; row++)
        {
            SolvePhases(view.In(row), phases.AsSpan(row * paths, paths));
        }
    }

    /// <summary>
    /// The information on some of one path's unknowns, as a square matrix, with the other paths and the phases of each direction free.
    /// It is that of the last <see cref="Solve"/>, which must not have been coherent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InformationOn(int path, Span<double> information)
    {
        // The path changes places with the first, which is the one that elimination keeps.
        Span<int> order = stackalloc int[FirstPhase];
        for (var i = 0; i < order.Length; i++)
        {
            order[i] =
                i < perPath ? i + (path * perPath)
                : i / perPath == path ? i % perPath
                : i;
        }

        for (var i = 0; i < order.Length; i++)
        {
            reordered[i * width] = 0;
            for (var j = 0; j <= i; j++)
            {
                reordered[(i * width) + j + 1] = summed[(Math.Max(order[i], order[j]) * width) + Math.Min(order[i], order[j]) + 1];
            }
        }

        Eliminate(reordered, FirstPhase, perPath);
        for (var i = 0; i < perPath * perPath; i++)
        {
            information[i] = reordered[(Math.Max(i / perPath, i % perPath) * width) + Math.Min(i / perPath, i % perPath) + 1];
        }
    }

    private static double[] Table(int unknowns) => new double[unknowns * (unknowns + 1)];

    /// <summary>Adds to one equation's entries for one path: its delay's, then those of its log amplitude and its angles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEntries(int first, Vector128<double> ofSizeAndDelay, in Sighting path)
    {
        var entries = shared.AsSpan(first, perPath);
        entries[0] += ofSizeAndDelay[1];
        entries[1] += ofSizeAndDelay[0];
        for (var i = 2; i < entries.Length; i++)
        {
            entries[i] += ofSizeAndDelay[0] * path.LogSlopes[i - 2];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDirection(ReadOnlySpan<Sighting> here, ReadOnlySpan<Vector256<double>> overlaps, Span<PhaseEquation> own)
    {
        local.Fill(here, overlaps, own);
        ExpectedGain += isCoherent ? 0 : local.Eliminate(own);
        for (var p = 0; p < here.Length; p++)
        {
            var (delay, size) = (perPath * p * width, ((perPath * p) + 1) * width);
            shared[delay] += local.Pulls[p][1];
            for (var q = 0; q <= p; q++)
            {
                AddEntries(delay + 1 + (perPath * q), local.Blocks[p][q].GetUpper(), here[q]);
            }

            for (var i = 0; i < perPath - 1; i++, size += width)
            {
                var slope = i == 0 ? 1 : here[p].LogSlopes[i - 1];
                shared[size] += local.Pulls[p][0] * slope;
                for (var q = 0; q <= p; q++)
                {
                    AddEntries(size + 1 + (perPath * q), local.Blocks[p][q].GetLower() * slope, here[q]);
                }
            }

            if (isCoherent)
            {
                AddPhase((FirstPhase + p) * width, own[p], here);
            }
        }
    }

    private void AddPhase(int row, in PhaseEquation phase, ReadOnlySpan<Sighting> here)
    {
        shared[row] += phase.Pull;
        for (var q = 0; q < here.Length; q++)
        {
            AddEntries(row + 1 + (perPath * q), phase.OfPaths[q], here[q]);
            shared[row + 1 + FirstPhase + q] += phase.OfPhases[q];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolvePhases(Span<Sighting> here, ReadOnlySpan<PhaseEquation> own)
    {
        ByPath<Vector128<double>> steps = default;
        for (var q = 0; q < here.Length; q++)
        {
            var size = solution[(perPath * q) + 1];
            for (var i = 2; i < perPath; i++)
            {
                size += solution[(perPath * q) + i] * here[q].LogSlopes[i - 2];
            }

            steps[q] = Vector128.Create(size, solution[perPath * q]);
        }

        for (var p = 0; p < here.Length; p++)
        {
            var pull = own[p].Pull;
            for (var q = 0; q < here.Length; q++)
            {
                pull -= Vector128.Sum(own[p].OfPaths[q] * steps[q]) + (q < p ? own[p].OfPhases[q] * here[q].Turn : 0);
            }

            here[p].Start = here[p].Phase;
            here[p].Turn = isCoherent ? solution[FirstPhase + p] : pull * own[p].Inverse;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double[] rows, int count, int kept)
    {
        for (var pivot = count - 1; pivot >= kept; pivot--)
        {
            var source = rows.AsSpan(pivot * width, pivot + 2);
            var inverse = source[^1] = InverseOf(source[^1]);
            ExpectedGain += source[0] * source[0] * inverse;
            for (var i = 0; i < pivot; i++)
            {
                var factor = source[i + 1] * inverse;
                var target = rows.AsSpan(i * width, i + 2);
                for (var j = 0; j < target.Length; j++)
                {
                    target[j] -= factor * source[j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Substitute(int count)
    {
        for (var i = 0; i < count; i++)
        {
            var row = shared.AsSpan(i * width, i + 2);
            var value = row[0];
            for (var j = 0; j < i; j++)
            {
                value -= row[j + 1] * solution[j];
            }

            solution[i] = value * row[i + 1];
        }
    }
}
