using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Reflectance.Terms.Visibilities;

/// <summary>Makes a visibility term for the NDF whose masking and shadowing it describes.</summary>
internal delegate Visibility VisibilityFactory(Distribution distribution);

/// <summary>
/// The visibility term: masking-shadowing over foreshortening, <c>V = G / (cos(l) cos(v))</c>. A lobe is
/// <c>D F V / 4</c>.
/// </summary>
internal abstract class Visibility
{
    public static readonly Catalog Catalog = new("visibility term", "type", () =>
        [.. SimpleVisibility.Definitions, .. Smith.Definitions]
    );

    /// <summary>The term for directions above the horizon and their unit half vector.</summary>
    public abstract Wide Value(in Vector3Wide light, in Vector3Wide view, in Vector3Wide half, in SurfacePoint at);

    protected static Definition Define(string name, string summary, string citation, VisibilityFactory factory) =>
        new(name, summary, citation, [], _ => factory);
}
