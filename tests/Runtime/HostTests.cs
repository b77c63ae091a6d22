using Lustra.Imaging;
using Lustra.Runtime;
using Lustra.SphereSets;
using static System.FormattableString;

namespace Lustra.Tests.Runtime;

/// <summary>The runtime in other people's programs.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class HostTests : ScratchTest
{
    public static TheoryData<string> Sets => [.. StoredFiles.Sets];

    [Theory]
    [InlineData(SphereSetLayout.Aligned)]
    [InlineData(SphereSetLayout.Classic)]
    public void TheRaylibExampleDrawsWhatTheLibraryDoes(SphereSetLayout layout)
    {
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Name;
        string example = Path.Combine(
            AppContext.BaseDirectory,
            "..",
            "..",
            "RaylibExample",
            configuration,
            "RaylibExample.dll"
        );
        SphereSet set = SphereSet.Bake(
            Material.Load("ggx:rd=0.5/0.1/0.02,f0=0.1,alpha=0.15").Brdf,
            new() { Layout = layout, MaxBytes = 4000 }
        );
        set.Save(PathTo("set.ktx2"));
        Outside.Run(
            "xvfb-run",
            "Xvfb",
            "-a",
            "timeout",
            "100",
            "dotnet",
            example,
            PathTo("set.ktx2"),
            PathTo("ball.png")
        );

        // The example shows the score's own tone curve, so its levels are compared as they are.
        Image shown = Image.Load(PathTo("ball.png"), isData: true),
            expected = Probe.Render(set, shown.Width, Vector3.Normalize(new(-1, 1, 2)), threads: 0);
        double Error(Vector4 level, Vector4 radiance) =>
            Vector3.DistanceSquared(
                level.AsVector3(),
                Rgb.From(radiance).Map(x => MathF.Pow(x / (1 + x), 1 / 2.2f)).ToVector3()
            ) / 3;
        double[] errors =
        [
            .. shown
                .Data.Zip(expected.Data, Error)
                .Where((_, i) => Probe.Normals(shown.Width, i % shown.Width, i / shown.Width, out var _).Z[0] > 0.15f),
        ];
        Assert.InRange(-10 * Math.Log10(errors.Average()), 50, 100);
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void MonoOpensAndEvaluatesEveryStoredSet(string name)
    {
        string runtime = PathTo("Lustra.Runtime.dll"),
            host = Path.Combine(Outside.Repository, "tests", "judges", "mono", "Host.cs");
        File.Copy(typeof(StoredSet).Assembly.Location, runtime);
        Outside.Run(
            "mcs",
            "Mono's compiler",
            host,
            $"-out:{PathTo("host.exe")}",
            $"-r:{runtime}",
            "-r:System.Numerics",
            "-r:Facades/netstandard"
        );

        SphereSet set = SphereSet.Load(StoredFiles.PathOf(name));
        set.Save(PathTo("set.ktx2.gz"));
        var pairs = Seeded.Pairs(200);
        string Words(Vector3 v) => Invariant($"{v.X} {v.Y} {v.Z}");
        File.WriteAllLines(PathTo("pairs"), pairs.Select(pair => $"{Words(pair.Light)} {Words(pair.View)}"));

        // With this flag Mono does the arithmetic of floats in doubles, as some of its hosts have it.
        string[] lines = Outside
            .Run("mono", "Mono", "-O=-float32", PathTo("host.exe"), PathTo("set.ktx2.gz"), PathTo("pairs"))
            .Split('\n');

        Assert.Equal(
            $"{set.Layout.ToString().ToLowerInvariant()} {set.Texture.Levels[0].Sum(texel => (long)texel)}",
            lines[0]
        );
        Assert.All(pairs.Zip(lines[1..]), row =>
        {
            float[] f = Array.ConvertAll(row.Second.Split(' '), word => (float)Outside.Number(word));
            Close.To(set.Evaluate(row.First.Light, row.First.View), new(f[0], f[1], f[2]), 1e-4, 1e-6);
        });
        double green = set.BlurredTexture.DecodeLevel(0).Sum(texel => texel.Y);
        Close.To(green, Outside.Number(lines[pairs.Length + 1]), 1e-3);
        Assert.Equal(
            set.GetShader(ShaderLanguage.Hlsl) + (set.EnvironmentLookUps is [] ? "" : set.GetEnvironmentShader()),
            string.Join('\n', lines[(pairs.Length + 2)..])
        );
    }
}
