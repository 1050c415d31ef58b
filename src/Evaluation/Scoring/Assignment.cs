using System.Runtime.CompilerServices;

namespace Hornscan.Evaluation;

/// <summary>The assignment problem, by shortest augmenting paths with potentials.</summary>
internal static class Assignment
{
    /// <summary>Gives each row its own column at the least total cost.</summary>
    /// <param name="costs">Finite, row by row.</param>
    /// <param name="rows">At most as many as the columns.</param>
    /// <param name="columns">The length of a row.</param>
    /// <returns>Each column's row, or −1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Solve(ReadOnlySpan<double> costs, int rows, int columns)
    {
        // The extra column holds the row that is being placed.
        var (rowOf, cameFrom) = (new int[columns + 1], new int[columns]);
        var (rowPrices, columnPrices, distances) = (new double[rows], new double[columns + 1], new double[columns]);
        var isReached = new bool[columns + 1];
        Array.Fill(rowOf, -1);
        for (var row = 0; row < rows; row++)
        {
            Array.Fill(distances, double.PositiveInfinity);
            Array.Clear(isReached);
            var column = columns;
            for (rowOf[column] = row; rowOf[column] >= 0;)
            {
                isReached[column] = true;
                var (from, nearest) = (rowOf[column], -1);
                for (var j = 0; j < columns; j++)
                {
                    var reduced = costs[(from * columns) + j] - rowPrices[from] - columnPrices[j];
                    if (!isReached[j] && reduced < distances[j])
                    {
                        (distances[j], cameFrom[j]) = (reduced, column);
                    }

                    nearest = !isReached[j] && (nearest < 0 || distances[j] < distances[nearest]) ? j : nearest;
                }

                var step = distances[nearest];
                for (var j = 0; j <= columns; j++)
                {
                    if (isReached[j])
                    {
                        rowPrices[rowOf[j]] += step;
                        columnPrices[j] -= step;
                    }
                    else
                    {
                        distances[j] -= step;
                    }
                }

                column = nearest;
            }

            for (; column != columns; column = cameFrom[column])
            {
                rowOf[column] = rowOf[cameFrom[column]];
            }
        }

        return rowOf[..columns];
    }
}
