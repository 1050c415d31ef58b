using System.Numerics;
using System.Runtime.Intrinsics;
using Hornscan.Compute;

namespace Hornscan.RayTracer.Tests;

/// <summary>What works in lanes, beside its plain twin.</summary>
public class FastPathTests
{
    [Fact]
    public void ArcTangentsInLanesAreThoseOfTheLibrary() => Property.Holds(2000, random =>
        {
            double Any() => random.Next(8) == 0 ? random.Next(-1, 2) : random.Between(-1, 1) * Math.Pow(10, -random.Next(3));

            var (y, x) = (Any(), Any());
            var angle = ArcTangent.Of(Vector256.Create(y), Vector256.Create(x))[2];
            Assert.Equal(Math.Atan2(y, x), (y, x) == (0, 0) ? 0 : angle, 5e-16 * Math.Abs(Math.Atan2(y, x)));
        });

    [Theory]
    [InlineData(Polarization.Vertical)]
    [InlineData(Polarization.Horizontal)]
    public void PathsInLanesAreThoseWorkedOneByOneToTheLastBit(Polarization polarization)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 12; trial++)
        {
            var (triangles, tx, rx) = Rooms.Furnished(random);
            var scene = Rooms.Scene(triangles);

            // Right above the Tx, and in line with it, rays are vertical or normal to a wall.
            var links = new LinkSet([tx], [rx, tx with { Z = tx.Z + 0.1 }, tx with { X = rx.X }]);
            var options = new TraceOptions { MaxOrder = 4, Polarization = polarization };
            var fast = Trace(new CandidateSearch(scene));
            Assert.All(fast, paths => Assert.NotEmpty(paths));
            Assert.Equal(Trace(new Doubting(new CandidateSearch(scene))), fast);

            PropagationPath[][] Trace(ICandidateSearch search) =>
                new LinkTracer(scene, links, options, new(scene, links, options), search).Trace(0, links.Count, default);
        }
    }

    [Fact]
    public void SegmentsTestedTogetherGetTheVerdictsOfTheTree() => CompareWithTheTree<NativeLanes>(rooms: 1);

    // These lanes take more facets together than one mask holds. Without AVX-512, .NET works them in halves.
    [Fact]
    public void SoDoSixteenAmongMoreFacets() => CompareWithTheTree<Lanes512>(rooms: 6);

    private static void CompareWithTheTree<T>(int rooms)
        where T : unmanaged, IFloatLanes<T>
    {
        var random = new Random(2);
        var (seen, leafCounts) = (new HashSet<Verdict>(), new HashSet<int>());
        for (var count = 1; count <= 70; count++)
        {
            var scene = Rooms.Scene([.. Enumerable.Range(0, rooms).SelectMany(_ => Rooms.Furnished(random).Triangles)]);
            leafCounts.Add(scene.Blockers.LeafOf.Max() + 1);
            var segments = Enumerable.Range(0, count).Select(_ => AnySegment(scene.Reflectors.Length)).ToArray();
            var verdicts = new Verdict[count];
            scene.Blockers.Test<T>(segments, verdicts);
            foreach (var (segment, verdict) in segments.Zip(verdicts))
            {
                // A segment that passes outside a facet's box may be doubted by one and cleared by the other.
                var alone = scene.Blockers.Search<NativeLanes>(segment, null);
                var blocks = Array.Exists(scene.Facets, facet => Crosses(facet, segment));
                Assert.Equal(alone == Verdict.Blocked, verdict == Verdict.Blocked);
                Assert.NotEqual(blocks ? Verdict.Clear : Verdict.Blocked, verdict);
                seen.Add(verdict);
            }
        }

        Assert.Equal(3, seen.Count);
        Assert.Contains(leafCounts, leaves => rooms == 1 ? leaves <= 4 : leaves is > 4 and <= 8);

        Segment AnySegment(int regions) => new(AnyPoint(), AnyPoint(), 0.003f, 0.01f, random.Next(-1, regions), random.Next(-1, regions));
        Vector3 AnyPoint() => new Vector3d(random.Between(-3, 3), random.Between(-2, 2), random.Between(-1, 1)).ToFloats();
        static Vector3d Wide(Vector3 point) => new(point.X, point.Y, point.Z);
        static bool Crosses(Facet facet, Segment segment) =>
            facet.Region != segment.FromRegion
            && facet.Region != segment.ToRegion
            && facet.Crossing(Wide(segment.From), Wide(segment.To)) >= 0;
    }

    [Fact]
    public void PlanesInLanesTellWhichOfThemCutAPolygon()
    {
        const float Margin = 1e-5f;
        var random = new Random(3);
        var lanes = new PlaneLanes(Margin);
        var outcomes = new HashSet<bool>();
        for (var trial = 0; trial < 360; trial++)
        {
            Vector3d[] polygon = [AnyPoint(), AnyPoint(), AnyPoint()];
            var planes = new Plane[1 + (trial % 18)];
            for (var i = 0; i < planes.Length; i++)
            {
                planes[i] = new(AnyPoint().Normalized(), random.Between(-3, 0));
                lanes.Set(i, planes[i].ToFloats(Margin));
            }

            var isLost = planes.Any(plane => polygon.All(corner => plane.Distance(corner) < 0));
            var cutting = planes.Select((plane, i) => polygon.Any(corner => plane.Distance(corner) < 0) ? 1 << i : 0).Sum();
            var floats = Array.ConvertAll(polygon, corner => corner.ToFloats());
            Assert.Equal(isLost ? null : (uint)cutting, lanes.Cutting(floats, planes.Length));
            outcomes.Add(isLost);
        }

        Assert.Equal(2, outcomes.Count);

        Vector3d AnyPoint() => new(random.Between(-2, 2), random.Between(-2, 2), random.Between(-2, 2));
    }

    /// <summary>Leaves every candidate to the plain twins, and to the test for blockers in doubles.</summary>
    private sealed class Doubting(ICandidateSearch search) : ICandidateSearch
    {
        public void Find(ImageTree tree, ReadOnlySpan<Vector3> targets, List<Candidate> candidates)
        {
            List<Candidate> found = [];
            search.Find(tree, targets, found);
            candidates.AddRange(found.Select(candidate => candidate with { Verdict = Verdict.Unsure }));
        }
    }
}
