using Lustra.Cli.Viewer;
using Lustra.Export;
using Lustra.Geometry;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.Export;

/// <summary>The GLSL export's example program, set up as its README says. The benchmarks use it too.</summary>
internal static class ExampleProgram
{
    private static readonly IndexedMesh Ball = Mesh.Load("sphere").ToIndexed();

    /// <summary>The probe at the default detail.</summary>
    public static DrawCall UnderSky(SphereSet set, EnvironmentMap sky)
    {
        var entry = new ShaderRace(set, threads: 0).UnderEnvironment(sky);
        return UnderSky(entry.Fragment, entry.Texture!, entry.Sky!);
    }

    /// <summary>The probe under a cube map alone.</summary>
    public static DrawCall UnderSky(
        string fragment,
        PackedTexture set,
        PackedTexture sky,
        Matrix4x4? viewToWorld = null
    ) =>
        new(
            GlslExport.Vertex(isIsotropic: true),
            fragment,
            Ball,
            [set, sky],
            [
                Uniform.Of("modelView", Matrix4x4.CreateTranslation(0, 0, -4)),
                Uniform.Of("projection", Matrix4x4.CreateOrthographic(2, 2, 1, 9)),
                Uniform.Of("viewToWorld", viewToWorld ?? Matrix4x4.Identity),
                new("isOrthographic", 0, 1),
                new("lustraSky", 0, 1),
            ]
        );
}
