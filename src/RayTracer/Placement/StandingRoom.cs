namespace Hornscan.RayTracer;

/// <summary>A place on the plan where either antenna could stand.</summary>
/// <param name="Tx">At the transmitter's height.</param>
/// <param name="Rx">At the receiver's.</param>
/// <param name="Ground">The height of what is under it.</param>
/// <param name="Headroom">From there up; infinite under the sky.</param>
internal readonly record struct Spot(Vector3d Tx, Vector3d Rx, double Ground, double Headroom);

/// <summary>Finds the largest connected free space inside a room, as spots that cover it evenly. For one thread.</summary>
internal sealed class StandingRoom(Scene scene)
{
    private const double TxHeight = 1.7;
    private const double RxHeight = 1.3;
    private const double Clearance = 0.3;
    private const double LeastHeadroom = 2.2;
    private const int MostTrials = 4000;
    private const int EnoughSpots = 300;
    private const int MostRefinements = 3;
    private const double LeastRoomArea = 6;

    private readonly FreeSpace space = new(scene);

    public List<Spot> Find(int wanted)
    {
        var best = FloorLevels(scene.Mesh)
            .Select(floor => Search(floor, scene.Mesh.Bounds))
            .OrderByDescending(level => level.Score)
            .FirstOrDefault();

        // The level may be the underside of a slab, and the room a small part of the mesh.
        for (var i = 0; i < MostRefinements && best is { Spots.Count: > 0 }; i++)
        {
            var floor = best.Spots.Select(spot => spot.Ground).Order().ElementAt(best.Spots.Count / 4);
            var around = Box.Around([.. best.Spots.Select(spot => spot.Rx)]).Grown(3 * Math.Sqrt(best.AreaOfSpot));
            var isSparse = best.Spots.Count < 2 * wanted && 2 * Area(around) < Area(best.Region);
            if (!isSparse && Math.Abs(floor - best.Floor) < 0.02)
            {
                break;
            }

            var again = Search(floor, isSparse ? around : best.Region);
            if (2 * again.Spots.Count <= best.Spots.Count)
            {
                break;
            }

            best = again;
        }

        return best?.Spots ?? [];
    }

    private static double Area(Box box) => box.Size.X * box.Size.Y;

    /// <summary>The heights, lowest first, that hold much horizontal area.</summary>
    private static IEnumerable<double> FloorLevels(Mesh mesh)
    {
        var levels = mesh
            .Triangles.Where(triangle => Math.Abs(triangle.AreaVector.Z) > 0.9 * triangle.Area)
            .GroupBy(triangle => Math.Round(triangle.Centroid.Z / 0.25))
            .Select(level =>
                (Area: level.Sum(triangle => triangle.Area), Moment: level.Sum(triangle => triangle.Area * triangle.Centroid.Z))
            )
            .ToList();
        return levels
            .OrderByDescending(level => level.Area)
            .Take(5)
            .Select(level => level.Moment / level.Area)
            .Append(mesh.Bounds.Min.Z)
            .Order()
            .Where(height => height < mesh.Bounds.Max.Z - 1)
            .DistinctBy(height => Math.Round(height, 1));
    }

    private static Vector3d Rounded(double x, double y, double z) => new(Math.Round(x, 3), Math.Round(y, 3), Math.Round(z, 3));

    private Level Search(double floor, Box region)
    {
        var (spots, trials) = (new List<Spot>(), 0);
        var scale = Math.Min(1, (scene.Mesh.Bounds.Max.Z - floor) / LeastHeadroom);
        while (trials++ < MostTrials && spots.Count < EnoughSpots)
        {
            // Roberts' sequence covers the plan evenly however early it is stopped.
            var (x, y) = (
                region.Min.X + (region.Size.X * ((0.5 + (trials * 0.7548776662)) % 1)),
                region.Min.Y + (region.Size.Y * ((0.5 + (trials * 0.5698402910)) % 1))
            );
            var (tx, rx) = (Rounded(x, y, floor + (TxHeight * scale)), Rounded(x, y, floor + (RxHeight * scale)));
            var below = space.Distance(rx, new(0, 0, -1));
            if (
                below < (RxHeight * scale) + 0.3
                && space.IsFree(rx, Clearance * scale)
                && space.IsFree(tx, Clearance * scale)
                && space.Sees(tx, rx)
            )
            {
                spots.Add(new(tx, rx, rx.Z - below, below + space.Distance(rx, new(0, 0, 1))));
            }
        }

        // Under a ceiling is indoors. Where hardly any of the space is, the ceiling was left off, unless that part is a room in a yard.
        var (covered, areaOfSpot) = (spots.FindAll(spot => double.IsFinite(spot.Headroom)), Area(region) / trials);
        var indoors = LargestGroupInSight(covered);
        var isInYard = covered.Count < 0.15 * spots.Count && indoors.Count * areaOfSpot > LeastRoomArea && IsWalledOff(indoors, spots);
        var isRoofed = isInYard || covered.Count >= 0.15 * spots.Count;
        var room = isRoofed ? indoors : LargestGroupInSight(spots);

        // A low space is more likely the hollow of a foundation or a loft than the room.
        var score = room.Where(spot => spot.Ground < floor + 0.3).Sum(spot => spot.Headroom >= LeastHeadroom ? 1 : 0.03);
        return new(
            floor,
            region,
            room,
            areaOfSpot,
            score
                * (
                    isInYard ? 40
                    : isRoofed ? 4
                    : 1
                )
                * areaOfSpot
        );
    }

    private bool IsWalledOff(List<Spot> group, List<Spot> all)
    {
        var others = all.Except(group).ToList();
        return group.TrueForAll(spot => spot.Headroom >= LeastHeadroom)
            && group.Average(spot => others.Count(other => space.Sees(spot.Rx, other.Rx))) < 0.1 * all.Count;
    }

    private List<Spot> LargestGroupInSight(List<Spot> spots)
    {
        var (left, largest) = (spots.ToList(), new List<Spot>());
        while (left.Count > largest.Count)
        {
            List<Spot> group = [left[0]];
            left.RemoveAt(0);
            for (var next = 0; next < group.Count; next++)
            {
                // One line of sight may pass through a crack, so both heights must see each other.
                var seen = left.FindAll(spot => space.Sees(group[next].Rx, spot.Rx) && space.Sees(group[next].Tx, spot.Tx));
                group.AddRange(seen);
                left.RemoveAll(seen.Contains);
            }

            largest = group.Count > largest.Count ? group : largest;
        }

        return spots.FindAll(largest.Contains);
    }

    private sealed record Level(double Floor, Box Region, List<Spot> Spots, double AreaOfSpot, double Score);
}
