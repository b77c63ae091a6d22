using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// One look-up of a prefiltered environment, toward the view reflected in a fixed microfacet. A row of facets draws an
/// anisotropic streak, which bends with the view as the material's own does.
/// </summary>
/// <param name="Facet">Its normal, in stereographic coordinates.</param>
/// <param name="Lean">From 0 at the reflection to 1 at the facet's normal, where diffuse light comes from.</param>
/// <param name="Level">Its fractional level of the <see cref="Prefilter"/>.</param>
/// <param name="Color">Multiplies it at every view.</param>
internal readonly record struct Tap(Vector2 Facet, float Lean, float Level, Vector3 Color)
{
    private const float MinColor = 1e-3f;

    public static KernelResponse[] Kernels(Tap[] taps) =>
        Array.ConvertAll(taps, tap => new KernelResponse(Prefilter.Roughness(tap.Level)));

    /// <summary>With this colour, scaled so that its largest channel is 1, and with no channel quite 0.</summary>
    public Tap Colored(Vector3 color) =>
        this with
        {
            Color = Vector3.Max(color / (Rgb.From(color.AsVector4()).Max + Tiny), new(MinColor)),
        };

    /// <summary>Where it looks, in the surface frame, as in taps.glsl.</summary>
    public Vector3 Direction(Vector3 view)
    {
        Vector3 normal = (new Vector3(Facet, 1) * (2 / (1 + Facet.LengthSquared()))) - Vector3.UnitZ;
        return Vector3.Normalize(Vector3.Lerp(Vector3.Reflect(-view, normal), normal, Lean) + (1e-6f * Vector3.UnitZ));
    }
}
