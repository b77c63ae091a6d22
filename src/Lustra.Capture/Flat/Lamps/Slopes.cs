namespace Lustra.Capture.Flat.Lamps;

/// <summary>The slopes that photographs give under some lights.</summary>
/// <param name="IsSeen">Whether they stand out from noise, gloss and the albedo's pattern.</param>
/// <param name="IsGrooved">Whether they run one way, and so show only one of a lamp's two angles.</param>
/// <param name="Curls">
/// The power of their curl over that of all their derivatives, for each of <see cref="LampAxes"/>. A surface gives 0,
/// and noise a half.
/// </param>
internal sealed record Slopes(bool IsSeen, bool IsGrooved, double[] Curls);
