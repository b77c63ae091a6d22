using System.Text;
using System.Text.Json.Nodes;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>The .glb of tests/judges/pages/writeBalls.mjs, which uses every part of the glTF extension.</summary>
internal static class BallsFile
{
    public const string Extension = "LUSTRA_materials_sphere_set";

    private static readonly Lazy<SphereSet> PaintSet = new(() =>
        SphereSet.Bake(Material.Load("ggx:rd=0.5/0.05/0.03,f0=0.04,alpha=0.15").Brdf, new() { MaxBytes = 16384 })
    );

    private static readonly Lock Writing = new();
    private static byte[]? written;

    public static SphereSet Paint => PaintSet.Value;

    public static SphereSet Grain => Grained.Set(Grained.Slanted);

    public static string[] Sets => [Paint.Base64(), Grain.Base64()];

    public static byte[] Bytes(WebProject project, string folder)
    {
        lock (Writing)
        {
            if (written is null)
            {
                string[] paths = [.. "balls.glb paint.ktx2 grain.ktx2".Split(' ').Select(n => Path.Combine(folder, n))];
                File.WriteAllBytes(paths[1], Paint.ToBytes());
                File.WriteAllBytes(paths[2], Grain.ToBytes());
                project.RunInNode("writeBalls.mjs", paths);
                written = File.ReadAllBytes(paths[0]);
            }

            return written;
        }
    }

    public static JsonNode JsonOf(byte[] glb) => JsonNode.Parse(glb.AsSpan(20, BitConverter.ToInt32(glb, 12)))!;

    /// <summary>The same file with a piece of its text replaced by one as long.</summary>
    public static byte[] With(this byte[] glb, string old, string changed)
    {
        byte[] copy = [.. glb];
        Encoding.UTF8.GetBytes(changed).CopyTo(copy, glb.AsSpan().IndexOf(Encoding.UTF8.GetBytes(old)));
        return copy;
    }

    /// <summary>A frame of each object that has one of the names, under <see cref="EngineChecks.Lamp"/>.</summary>
    public static Task<Image[]> DrawFile(
        this EnginePage page,
        byte[] glb,
        string[] names,
        double ambient = 0,
        string? variant = null,
        bool isPlain = false
    ) =>
        page.DrawObjects(
            new
            {
                glb = Convert.ToBase64String(glb),
                names,
                ambient,
                variant,
                isPlain,
                light = EngineChecks.Lamp.ToJs(),
            }
        );

    /// <summary>The same of balls whose materials are built by hand.</summary>
    public static Task<Image[]> DrawBuilt(this EnginePage page, string[] names, double ambient = 0) =>
        page.DrawObjects(
            new
            {
                sets = Sets,
                names,
                ambient,
                light = EngineChecks.Lamp.ToJs(),
            }
        );

    public static void AssertAlike(Image[] expected, Image[] frames, double leastScore)
    {
        double[] scores = [.. expected.Zip(frames, (a, b) => EnvironmentScore.Measure(a, b))];
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join(", ", scores.Select(score => $"{score:F1} dB")));
        Assert.Equal(expected.Length, frames.Length);
        Assert.All(expected, frame => Assert.Contains(frame.Data, pixel => pixel.X + pixel.Z > 0.1));
        Assert.All(scores, score => Assert.InRange(score, leastScore, double.PositiveInfinity));
    }

    /// <summary>Khronos's validator may only warn that a ball with a normal map has no tangents.</summary>
    public static void AssertValid(string path) =>
        Assert.All(
            Outside.Judge("validate-gltf.js", path).Split('\n', StringSplitOptions.RemoveEmptyEntries),
            line => Assert.StartsWith("MESH_PRIMITIVE_GENERATED_TANGENT_SPACE", line)
        );

    /// <summary>Any job that the page's <c>drawObjects</c> takes.</summary>
    public static async Task<Image[]> DrawObjects(this EnginePage page, object job) =>
        Array.ConvertAll(await page.Page.EvaluateAsync<string[]>("job => drawObjects(job)", job), Pictures.FromGl);
}
