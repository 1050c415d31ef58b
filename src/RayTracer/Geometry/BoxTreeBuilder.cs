namespace Hornscan.RayTracer;

/// <summary>Builds a <see cref="BoxTree"/> from the top down by the binned surface-area heuristic.</summary>
internal sealed class BoxTreeBuilder
{
    private const int Bins = 12;

    // From here on groups are halved, so 16^6 leaves lie within 12 levels, which BoxTree.StackSize allows for.
    private const int BalancedFromDepth = 6;

    private readonly Box[] boxes;
    private readonly int[] order;
    private readonly List<float> bounds = [];
    private readonly List<int> children = [];

    private BoxTreeBuilder(Box[] boxes) => (this.boxes, order) = (boxes, [.. Enumerable.Range(0, boxes.Length)]);

    public static BoxTree Build(Box[] boxes)
    {
        var builder = new BoxTreeBuilder(boxes);
        builder.AddNode(0, boxes.Length, 0);
        return new([.. builder.bounds], [.. builder.children]);
    }

    private static double Cost(Box box, int count) => count == 0 ? 0 : box.SurfaceArea * ((count + BoxTree.Width - 1) / BoxTree.Width);

    private static int Bin(Box box, Box centres, int axis) =>
        Math.Min(Bins - 1, (int)(Bins * (box.Centre[axis] - centres.Min[axis]) / centres.Size[axis]));

    private int AddNode(int start, int end, int depth)
    {
        var node = children.Count / BoxTree.Width;
        for (var i = 0; i < BoxTree.FloatsPerNode; i++)
        {
            bounds.Add(i < BoxTree.FloatsPerNode / 2 ? 1e30f : -1e30f);
        }

        children.AddRange(Enumerable.Repeat(-1, BoxTree.Width));
        var isLeaf = end - start <= BoxTree.Width;
        var cuts = isLeaf ? [.. Enumerable.Range(start, end - start + 1)] : Partition(start, end, depth >= BalancedFromDepth);
        for (var slot = 0; slot + 1 < cuts.Count; slot++)
        {
            var box = Box.Empty;
            for (var i = cuts[slot]; i < cuts[slot + 1]; i++)
            {
                box = box.Including(boxes[order[i]]);
            }

            for (var axis = 0; axis < 3; axis++)
            {
                bounds[(node * BoxTree.FloatsPerNode) + (axis * BoxTree.Width) + slot] = BoxTree.Below(box.Min[axis]);
                bounds[(node * BoxTree.FloatsPerNode) + ((axis + 3) * BoxTree.Width) + slot] = BoxTree.Above(box.Max[axis]);
            }

            var child = isLeaf ? ~order[cuts[slot]] : AddNode(cuts[slot], cuts[slot + 1], depth + 1);
            children[(node * BoxTree.Width) + slot] = child;
        }

        return node;
    }

    private List<int> Partition(int start, int end, bool halve)
    {
        List<int> cuts = [start, end];
        while (cuts.Count <= BoxTree.Width)
        {
            var largest = 0;
            for (var i = 1; i + 1 < cuts.Count; i++)
            {
                largest = cuts[i + 1] - cuts[i] > cuts[largest + 1] - cuts[largest] ? i : largest;
            }

            var (from, to) = (cuts[largest], cuts[largest + 1]);
            if (to - from <= BoxTree.Width)
            {
                break;
            }

            // A few items are all tested anyway, so their leaves are only filled.
            cuts.Insert(
                largest + 1,
                boxes.Length <= 4 * BoxTree.Width ? from + BoxTree.Width
                    : halve ? (from + to) / 2
                    : Split(from, to)
            );
        }

        return cuts;
    }

    private int Split(int start, int end)
    {
        var centres = Box.Empty;
        for (var i = start; i < end; i++)
        {
            centres = centres.Including(boxes[order[i]].Centre);
        }

        var (leastCost, bestAxis, bestBin) = (double.PositiveInfinity, -1, 0);
        for (var axis = 0; axis < 3; axis++)
        {
            if (centres.Size[axis] > 0 && CheapestCut(start, end, centres, axis) is var (cost, bin) && cost < leastCost)
            {
                (leastCost, bestAxis, bestBin) = (cost, axis, bin);
            }
        }

        if (bestAxis < 0)
        {
            return (start + end) / 2;
        }

        var middle = start;
        for (var i = start; i < end; i++)
        {
            if (Bin(boxes[order[i]], centres, bestAxis) < bestBin)
            {
                (order[i], order[middle]) = (order[middle], order[i]);
                middle++;
            }
        }

        return middle;
    }

    private (double Cost, int Bin) CheapestCut(int start, int end, Box centres, int axis)
    {
        Span<Box> binBoxes = stackalloc Box[Bins];
        Span<int> counts = stackalloc int[Bins];
        Span<double> costsAbove = stackalloc double[Bins];
        binBoxes.Fill(Box.Empty);
        for (var i = start; i < end; i++)
        {
            var bin = Bin(boxes[order[i]], centres, axis);
            binBoxes[bin] = binBoxes[bin].Including(boxes[order[i]]);
            counts[bin]++;
        }

        var (box, count) = (Box.Empty, 0);
        for (var bin = Bins - 1; bin > 0; bin--)
        {
            (box, count) = (box.Including(binBoxes[bin]), count + counts[bin]);
            costsAbove[bin] = Cost(box, count);
        }

        var best = (Cost: double.PositiveInfinity, Bin: 0);
        (box, count) = (Box.Empty, 0);
        for (var bin = 1; bin < Bins; bin++)
        {
            (box, count) = (box.Including(binBoxes[bin - 1]), count + counts[bin - 1]);
            var cost = Cost(box, count) + costsAbove[bin];
            best = cost < best.Cost ? (cost, bin) : best;
        }

        return best;
    }
}
