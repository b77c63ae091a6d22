using Lustra.Reflectance.Models;

namespace Lustra.Reflectance.Slabs;

/// <summary>The parameters of one layer's own normal map.</summary>
internal sealed class SlabNormals(string name, string summary)
{
    public ImageParameter Picture { get; } = new(name, IsColor: false, summary) { IsOptional = true };

    public NumberParameter Strength { get; } =
        NormalMapped.Strength with { Name = $"{name}-strength", InFits = FitRole.Held };

    public NumberParameter Repeat { get; } =
        NormalMapped.Repeat with { Name = $"{name}-repeat", InFits = FitRole.Held };

    public Parameter[] Parameters => [Picture, Strength, Repeat];

    /// <summary>The layer under the map, if one is given.</summary>
    public Brdf Under(Brdf layer, Arguments a) =>
        a.Has(Picture) ? new NormalMapped(layer, a.Normals(Picture, a[Repeat].Mean), a[Strength]) : layer;
}
