using System.Text;
using Lustra.Analysis;
using Lustra.Runtime;
using Lustra.Runtime.Anisotropic;
using Lustra.SphereSets;
using Lustra.SphereSets.Anisotropic;
using Lustra.SphereSets.Solving;

namespace Lustra.Tests.SphereSets;

public class AnisotropicFileTests
{
    private static readonly string Stored = StoredFiles.PathOf("anisotropic-v1-taps-v1.ktx2");

    public static TheoryData<int, bool, bool> Symmetries =>
        [
            .. from quadrants in (int[])[1, 2, 4]
            from kind in Enumerable.Range(0, 4)
            select (quadrants, kind % 2 == 1, kind > 1),
        ];

    [Fact]
    public void VersionOneOpensWhole()
    {
        SphereSet set = SphereSet.Load(Stored);
        Assert.Equal((SphereSetLayout.Anisotropic, false, "satin"), (set.Layout, set.IsIsotropic, set.Origin));
        Assert.Equal([8, 16], set.EnvironmentLookUps);
        Assert.Equal(File.ReadAllBytes(Stored), set.ToBytes());
        Assert.InRange(ProbeScore.MeasureTurned(Material.Load("satin").Brdf, set), 46, 100);
        Assert.Contains("tangent", StoredSet.Load(File.ReadAllBytes(Stored)).GetEnvironmentShader());
    }

    [Theory]
    [InlineData("\"folds\":[2", "\"folds\":[7", "folds")]
    [InlineData("\"axes\":[0,", "\"axes\":[", "axes")]
    [InlineData("lustraTaps\0\u0001", "lustraTaps\0\u0003", "Update Lustra")]
    [InlineData("lustraTaps\0\u0001\u0002\b", "lustraTaps\0\u0001\u0002\u0007", "environment table")]
    public void DamageIsNamed(string sound, string damaged, string words)
    {
        string text = Encoding.Latin1.GetString(File.ReadAllBytes(Stored));
        int at = text.IndexOf(sound, StringComparison.Ordinal);
        string changed = damaged.PadRight(sound.Length);
        byte[] bytes = Encoding.Latin1.GetBytes(text[..at] + changed + text[(at + changed.Length)..]);
        Assert.Contains(words, Assert.Throws<InvalidDataException>(() => StoredSet.Load(bytes)).Message);
    }

    [Theory]
    [MemberData(nameof(Symmetries))]
    public void OneValueAgreesWithManyAndNoFoldLeavesASeam(int quadrants, bool isReciprocal, bool isHanded)
    {
        SphereSet set = Noise(new(quadrants, isReciprocal, isHanded));
        var random = new Random(2);
        Vector3 Any() => Directions.FromDegrees(89 * random.NextDouble(), 360 * random.NextDouble());

        Vector3[] lights = [.. Enumerable.Range(0, 2000).Select(_ => Any())],
            views = Array.ConvertAll(lights, _ => Any());
        var values = new Rgb[lights.Length];
        set.Evaluate(lights, views, values);
        Assert.All(values.Index(), value =>
            Close.To(value.Item, set.Evaluate(lights[value.Index], views[value.Index]), 0.003)
        );

        // Once round the view, the light crosses every fold. No step is far larger than those beside it.
        float[] ring =

            [
                .. Enumerable
                    .Range(0, 7203)
                    .Select(i => set.Evaluate(Directions.FromDegrees(50, i / 20.0), Directions.FromDegrees(20, 77)).G),
            ],
            steps = [.. ring.Zip(ring[1..], (a, b) => MathF.Abs(MathF.Log(a / b)))];
        Assert.InRange(steps.Max(), 1e-4, 0.03);
    }

    /// <summary>Random texels, equal only where the layout says that they must be.</summary>
    internal static SphereSet Noise(Symmetry symmetry)
    {
        AnisotropicAxes axes = new(new(0.4f, 1.3f), 0.5f, new(0.6f, 2.5f), 0.3f, 1.2f, 0.4f, 1.1f, 0.6f, symmetry);
        SlabShape grid = new(new(5, (2 * symmetry.Quadrants) + 1, 4), Slabs: 5);
        var (texels, random) = (new Volume(grid.Stack), new Random(1));
        for (int i = 0; i < texels.Nodes.Length; i++)
        {
            texels.Nodes[i] =
                new Vector4(0.4f)
                + (0.3f * new Vector4(random.NextSingle(), random.NextSingle(), random.NextSingle(), 0));
        }

        TexelStep.Join(axes.Ties(grid), texels.Nodes);
        return AnisotropicSet.FromTexels(texels, grid.Slabs, axes, grain: 25, origin: "");
    }
}
