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
    public Brdf Under(Brdf layer, Arguments a)
    {
        if (!a.Has(Picture))
        {
            return layer;
        }

        var normals = new Texture(a[Picture], 3, a[Repeat].Mean, NormalImage.Decoder(a[Picture]));
        a.NoteMap(normals);
        return new NormalMapped(layer, normals, a[Strength]);
    }
}
