using Lustra.Runtime.Lobes;

namespace Lustra.SphereSets.Lobes;

/// <summary>
/// The axis of view angles in an environment table. Its coordinate, called the place, is <c>sqrt(1 - cos)</c>, which is
/// nearly linear in the angle and runs from 0 head-on to 1 at the horizon. Rows lie at even steps along it.
/// </summary>
internal static class ViewAxis
{
    /// <summary>How many poses a lobe has.</summary>
    public const int Rows = StoredLobes.Rows;

    // A BRDF has no value at the horizon itself.
    private const float MinCosine = 0.01f;

    public static float Place(float cosView) => MathF.Sqrt(Math.Clamp(1 - cosView, 0, 1));

    /// <summary>The view at a place, in the surface frame.</summary>
    public static Vector3 View(float place)
    {
        float cos = MathF.Max(1 - (place * place), MinCosine);
        return new(MathF.Sqrt(1 - (cos * cos)), 0, cos);
    }

    /// <summary>The places of a number of rows.</summary>
    public static float[] Places(int rows) => [.. Enumerable.Range(0, rows).Select(row => (float)row / (rows - 1))];
}
