using System.Collections.Concurrent;
using Lustra.SphereSets;

namespace Lustra.Tests.Support;

/// <summary>Anisotropic materials that several tests need, with their default sets, each made once.</summary>
internal static class Grained
{
    public const string Brushed = "brushed-metal";

    /// <summary>A GGX whose masking turns with its grain, which lies 31 degrees from the tangent.</summary>
    public const string Slanted = "slanted";

    /// <summary>A highlight in the shape of an F, which has no symmetry.</summary>
    public const string Letter = "letter";

    public static readonly string[] Five =
    [
        "ashikhmin-shirley:rd=0,rs=0.9,nu=10,nv=100",
        "ashikhmin-shirley:rd=0.3,rs=0.05,nu=10,nv=1000",
        Brushed,
        "satin",
        "ward:rd=0.1,rs=0.3,alpha=0.05,alpha-y=0.3+ward:rd=0,rs=0.3,alpha=0.3,alpha-y=0.05",
    ];

    private static readonly ConcurrentDictionary<string, Lazy<Brdf>> Sources = new();
    private static readonly ConcurrentDictionary<string, Lazy<SphereSet>> Sets = new();

    public static Brdf Source(string name) => Sources.GetOrAdd(name, _ => new(() => Load(name))).Value;

    public static SphereSet Set(string name) => Sets.GetOrAdd(name, _ => new(() => SphereSet.Bake(Source(name)))).Value;

    /// <summary>Whether a point of the image, from its top left, is in the letter.</summary>
    public static bool IsInLetter(float x, float y) =>
        x > 0.28f
        && y > 0.15f
        && ((x < 0.42f && y < 0.85f) || (x < 0.75f && y < 0.29f) || (x < 0.63f && y is > 0.43f and < 0.57f));

    /// <summary>A material turned counter-clockwise, by no code of the library's.</summary>
    public static Brdf Turned(Brdf brdf, float degrees)
    {
        var back = Matrix4x4.CreateRotationZ(-degrees * MathF.PI / 180);
        return Brdf.FromFunction(
            (light, view) => brdf.Evaluate(Vector3.Transform(light, back), Vector3.Transform(view, back)),
            isIsotropic: false
        );
    }

    private static Brdf Load(string name)
    {
        if (name != Letter)
        {
            return name == Slanted
                ? Grain.Turn(Material.Load("ggx:rd=0.1/0.03/0.02,f0=0.8/0.55/0.3,alpha=0.07,alpha-y=0.4").Brdf, 31)
                : Material.Load(name).Brdf;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("lustra-letter-");
        string image = Pictures.Paint(Path.Combine(folder.FullName, "f.png"), 64, 64, (x, y) =>
            new(IsInLetter(x, y) ? 1 : 0)
        );
        Brdf letter = Material.Load($"microfacet:rs=0.8,distribution=image,spread=25,image={image}").Brdf;
        folder.Delete(recursive: true);
        return letter;
    }
}
