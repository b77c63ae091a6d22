using Lustra.Reflectance.Parameters;

namespace Lustra.Materials;

/// <summary>A material that needs no file: an inline model with a name.</summary>
internal sealed record Preset(string Name, string Summary, string Model, string Credit = "Chosen by eye");

internal static class Presets
{
    public static readonly Preset[] All =
    [
        new("gold", "Polished gold", "ashikhmin-shirley:rd=0,rs=1/0.72/0.29,nu=300"),
        new("copper", "Satin copper", "ashikhmin-shirley:rd=0,rs=0.95/0.55/0.4,nu=60"),
        new("red-lacquer", "Deep red under a hard gloss", "ashikhmin-shirley:rd=0.55/0.015/0.02,rs=0.05,nu=2000"),
        new("brushed-metal", "Steel with a grain along the tangent", "ashikhmin-shirley:rd=0,rs=0.75/0.76/0.78,nu=1000,nv=20"),
        new("chalk", "Matte white", "lambert:albedo=0.85/0.84/0.8"),
    ];

    public static Preset? Find(string name) => Array.Find(All, preset => Names.Match(preset.Name, name));
}
