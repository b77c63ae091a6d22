using System.Text.RegularExpressions;
using Lustra.Analysis;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.SphereSets;

namespace Lustra.Tests.Export;

public class GlslTests : ScratchTest
{
    // Straight ahead, straight behind, a side light and a point light.
    private static readonly Vector4[] Lights = [new(0, 0, 1, 0), new(0, 0, -1, 0), new(-0.8f, 0.5f, -0.2f, 0), new(2, 1, -2, 1)];

    [Theory]
    [InlineData("gold", "--layout aligned")]
    [InlineData("chrome", "--layout aligned")]
    [InlineData("rgl/cc_green_malachite_rgb.bsdf", "--layout aligned")]
    [InlineData("rgl/chm_mint_rgb.bsdf", "--max-bytes 2700")]
    [InlineData("red-lacquer", "--layout classic")]
    [InlineData("copper", "--angles 20,70,120 --size 100 --morph full")]
    [InlineData("copper", "--angles 45 --size 64 --morph half")]
    public void TheExampleProgramMatchesTheLibrary(string material, string options)
    {
        SphereSet set = Export(material.Contains('/') ? Outside.Data(material) : material, options);
        Outside.Glslang("-l", PathTo("out/example.vert"), PathTo("out/example.frag"));
        using var gl = new SoftwareGl();
        gl.Upload(PathTo("out"), unit: 0);
        foreach (var (mesh, isOrthographic) in ((string, bool)[])[("sphere", true), ("knot", false)])
        {
            foreach (Vector4[] lights in Lights.Select(light => new[] { light }).Append(Lights))
            {
                AssertMatches(gl, set, File.ReadAllText(PathTo("out/example.frag")), mesh, isOrthographic, lights);
            }
        }
    }

    [Theory]
    [InlineData(60, 1, 2)]
    [InlineData(150, 3, 3)]
    public void TwoBoundImagesMatchTheLibrary(int phi, int first, int second)
    {
        SphereSet set = Export("copper", "--angles 0,45,90,135 --size 256");
        string call = FormattableString.Invariant($"lustraShadePair(first, second, radians(vec2({45 * first}, {45 * second})), normal");
        string fragment = File.ReadAllText(PathTo("out/example.frag"))
            .Replace("uniform highp sampler2DArray sphereSet;", "uniform highp sampler2D first, second;")
            .Replace("lustraShade(sphereSet, normal", call);
        using var gl = new SoftwareGl();
        gl.Upload(PathTo("out"), unit: 0, first);
        gl.Upload(PathTo("out"), unit: 1, second);
        AssertMatches(gl, set, fragment, "knot", isOrthographic: true, [Directions.FromDegrees(phi, 35).AsVector4()]);
    }

    [Fact]
    public void AFolderOfOtherFilesIsLeftAloneButAnExportIsReplaced()
    {
        string readme = Write("README.md", "My project");
        Refuse("holds other files", "export", "gold", "--target", "glsl", "-o", Folder);
        Assert.Equal("My project", File.ReadAllText(readme));
        Export("chalk", "--angles 0 --size 4");
        Succeed("export", "chalk", "--target", "glsl", "-o", PathTo("out"));
        Assert.Contains("sampler3D", File.ReadAllText(PathTo("out/set.glsl")));
    }

    // The library shades the very points and normals that the rasteriser made, so only the shading is compared.
    private void AssertMatches(SoftwareGl gl, Brdf set, string fragment, string meshName, bool isOrthographic, Vector4[] lights)
    {
        Mesh mesh = Mesh.Load(meshName);
        Matrix4x4 modelView =
            Matrix4x4.CreateRotationY(0.4f) * Matrix4x4.CreateTranslation(isOrthographic ? new(0, 0, -4) : new(1.5f, -0.5f, -4));
        Matrix4x4 projection = isOrthographic
            ? Matrix4x4.CreateOrthographic(2, 2, 1, 9)
            : Matrix4x4.CreatePerspectiveOffCenter(0.1f, 0.65f, -0.4f, 0.15f, 1, 9);
        Image Draw(string source) => gl.Draw(File.ReadAllText(PathTo("out/example.vert")), source, mesh, at =>
            {
                gl.Gl.UniformMatrix4(at("modelView"), false, Floats(modelView));
                gl.Gl.UniformMatrix4(at("projection"), false, Floats(projection));
                gl.Gl.Uniform1(at("isOrthographic"), isOrthographic ? 1 : 0);
                gl.Gl.Uniform1(at("lightCount"), lights.Length);
                gl.Gl.Uniform1(at("second"), 1);
                foreach (var (i, light) in lights.Index())
                {
                    gl.Gl.Uniform4(at($"lights[{i}]"), light);
                    gl.Gl.Uniform3(at($"intensities[{i}]"), new Vector3(light.W > 0 ? 4 : 1));
                }
            });
        Image Read(string value) => Draw(Regex.Replace(fragment, @"\}\s*$", $"color = vec4({value}, 1.0); }}"));

        Image shaded = Draw(fragment),
            normals = Read("normal"),
            positions = Read("viewPosition");
        Image spreads = Read(set is ClassicSet ? "vec3(spread)" : "vec3(0.0)"),
            expected = new(shaded.Width, shaded.Height, hasAlpha: true);
        Assert.All(shaded.Pixels, pixel => Assert.InRange(pixel.X + pixel.Y + pixel.Z, 0, float.MaxValue));
        for (int i = 0; i < shaded.Pixels.Length; i++)
        {
            Vector3 position = positions.Pixels[i].AsVector3(),
                view = isOrthographic ? Vector3.UnitZ : Vector3.Normalize(-position);
            if (Vector3.Dot(normals.Pixels[i].AsVector3(), view) > 0)
            {
                expected.Pixels[i] = Shade(set, position, normals.Pixels[i].AsVector3(), view, spreads.Pixels[i].X, lights).ToVector4(1);
            }
            else
            {
                // A smoothed normal that faces away has no defined colour.
                shaded.Pixels[i] = default;
            }
        }

        Assert.InRange(expected.Pixels.Count(pixel => pixel.W > 0), 8000, 25_600);
        Assert.InRange(ImageScore.Measure(expected, shaded), 50, 200);
    }

    private static float[] Floats(Matrix4x4 matrix) => [.. Enumerable.Range(0, 16).Select(i => matrix[i / 4, i % 4])];

    private static Rgb Shade(Brdf set, Vector3 position, Vector3 normal, Vector3 view, float spread, Vector4[] lights)
    {
        Frame frame = Frame.About(new(normal));
        return lights.Aggregate(default(Rgb), (sum, light) =>
        {
            Vector3 toLight = light.AsVector3() - (position * light.W);
            Rgb value = set.Shade(
                frame.ToLocal(new(Vector3.Normalize(toLight))),
                frame.ToLocal(new(view)),
                new() { NormalSpread = new(spread) }
            )[0];
            return sum + (value * (MathF.PI * (light.W > 0 ? 4 / toLight.LengthSquared() : 1)));
        });
    }

    private SphereSet Export(string material, string options)
    {
        Succeed(["bake", material, "-o", PathTo("set.ktx2"), .. options.Split(' ')]);
        Succeed("export", PathTo("set.ktx2"), "--target", "glsl", "-o", PathTo("out"));
        return SphereSet.Load(PathTo("set.ktx2"));
    }
}
