namespace Hornscan.RayTracer;

/// <summary>Spreads transmitters and receivers over the free space of a room, the same way every time.</summary>
internal static class AntennaPlacement
{
    public const int Transmitters = 7;
    public const int Receivers = 100;

    private const double TxHeight = 1.7;
    private const double RxHeight = 1.3;
    private const double Clearance = 0.3;
    private const double LeastHeadroom = 2.2;
    private const int MostTrials = 4000;
    private const int EnoughSpots = 300;

    /// <exception cref="InvalidInputException">The mesh encloses no space to stand in.</exception>
    public static LinkSet Place(Scene scene)
    {
        var space = new FreeSpace(scene);
        var spots = FloorLevels(scene.Mesh)
            .Select(floor => Spots(scene, space, floor))
            .OrderByDescending(level => level.Score)
            .Select(level => level.Spots)
            .FirstOrDefault()
            ?? [];
        if (spots.Count < 2)
        {
            throw new InvalidInputException(
                "No free space inside a room was found for the antennas. Check scene.up and scene.unit with "
                    + "`hornscan inspect`, or give positions under [tx] and [rx] in a study."
            );
        }

        // Each further Tx stands as far as it can from those before it, among a few, so that they do not all end in corners.
        var count = Math.Min(Transmitters, spots.Count / 2);
        var pool = spots.Take(4 * count).ToList();
        List<Spot> chosen = [pool[0]];
        while (chosen.Count < count)
        {
            chosen.Add(pool.MaxBy(spot => chosen.Min(other => (spot.Tx - other.Tx).Length)));
        }

        var others = spots.Except(chosen).ToList();
        var distant = others.FindAll(spot => chosen.TrueForAll(tx => (tx.Tx - spot.Rx).Length > 0.6));
        return new(
            [.. chosen.Select(spot => spot.Tx)],
            [.. (distant.Count > 0 ? distant : others).Take(Receivers).Select(spot => spot.Rx)]
        );
    }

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

    private static (List<Spot> Spots, double Score) Spots(Scene scene, FreeSpace space, double floor)
    {
        var (bounds, spots, trials) = (scene.Mesh.Bounds, new List<Spot>(), 0);
        var scale = Math.Min(1, (bounds.Max.Z - floor) / LeastHeadroom);
        while (trials++ < MostTrials && spots.Count < EnoughSpots)
        {
            // Roberts' sequence covers the plan evenly however early it is stopped.
            var (x, y) = (
                bounds.Min.X + (bounds.Size.X * ((0.5 + (trials * 0.7548776662)) % 1)),
                bounds.Min.Y + (bounds.Size.Y * ((0.5 + (trials * 0.5698402910)) % 1))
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
                spots.Add(new(tx, rx, Headroom: below + space.Distance(rx, new(0, 0, 1)), IsOnFloor: below > (RxHeight * scale) - 0.3));
            }
        }

        // Under a ceiling is indoors. Where hardly any of the space is, the ceiling was left off the model.
        var covered = spots.FindAll(spot => double.IsFinite(spot.Headroom));
        var isRoofed = covered.Count >= 0.15 * spots.Count;
        var room = LargestGroupInSight(isRoofed ? covered : spots, space);

        // A low space is more likely the hollow of a foundation or a loft than the room.
        return (
            room,
            room.Where(spot => spot.IsOnFloor).Sum(spot => spot.Headroom >= LeastHeadroom ? 1 : 0.03) * (isRoofed ? 4.0 : 1.0) / trials
        );
    }

    private static List<Spot> LargestGroupInSight(List<Spot> spots, FreeSpace space)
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

    private static Vector3d Rounded(double x, double y, double z) => new(Math.Round(x, 3), Math.Round(y, 3), Math.Round(z, 3));

    private readonly record struct Spot(Vector3d Tx, Vector3d Rx, double Headroom, bool IsOnFloor);
}
