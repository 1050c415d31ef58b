using System.Numerics;

namespace Hornscan.Formats;

/// <summary>One direction as it was read.</summary>
/// <param name="Place">Its file, or its place in one, for messages.</param>
/// <param name="AzimuthDeg">As the turntable counts.</param>
/// <param name="ElevationDeg">If the file gives one.</param>
/// <param name="Axis">Hertz or seconds, in any order; one 0 where there is no axis.</param>
/// <param name="Values">Amplitudes.</param>
internal sealed record Trace(string Place, double AzimuthDeg, double? ElevationDeg, double[] Axis, Complex[] Values);

/// <summary>A scan as it was read, before its directions are put in order and it is calibrated.</summary>
internal sealed record RawScan(List<Trace> Traces, bool IsAgainstDelay, bool HasPhase);
