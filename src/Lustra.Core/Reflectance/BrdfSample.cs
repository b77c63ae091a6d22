namespace Lustra.Reflectance;

/// <summary>A light direction drawn from a BRDF.</summary>
/// <param name="Light">The direction, in the surface frame.</param>
/// <param name="Pdf">
/// Its density per steradian; for a mirror sample, the chance of choosing the mirror. 0 under the horizon.
/// </param>
/// <param name="Weight">
/// <c>f cos / pdf</c>, whose mean is the albedo. Black under the horizon: count such a sample, do not redraw it.
/// </param>
/// <param name="IsMirror">
/// Whether a perfect mirror made the sample, which no other sampling technique could have found.
/// </param>
public readonly record struct BrdfSample(Vector3 Light, float Pdf, Rgb Weight, bool IsMirror);

/// <summary>A packet of <see cref="BrdfSample"/>, one in each SIMD lane.</summary>
internal struct BrdfSampleWide
{
    public Vector3Wide Light;
    public Wide Pdf;
    public RgbWide Weight;
    public Mask IsMirror;

    public readonly BrdfSample this[int lane] => new(Light[lane], Pdf[lane], Weight[lane], IsMirror[lane] != 0);
}
