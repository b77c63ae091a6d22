using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Runtime;
using Lustra.Runtime.Levels;
using Lustra.SphereSets;
using Lustra.SphereSets.Levels;

namespace Lustra.Tests.SphereSets;

public class LevelFileTests(ITestOutputHelper log) : ScratchTest
{
    private const string Source = "ashikhmin-shirley:rd=0.5/0.2/0.1,rs=0.1,nu=40",
        Stored = "aligned-v2-lobes-v2.ktx2";

    [Fact]
    public void VersionTwoOpensWithItsLevels()
    {
        SphereSet set = SphereSet.Load(StoredFiles.PathOf(Stored));
        Brdf source = Material.Load(Source).Brdf;
        Vector3 light = Directions.FromDegrees(50, 0);
        var truth = TrueBlur.Render(24, frame => TrueBlur.Sum(source, frame, light, 0.125f, side: 24));
        Assert.InRange(Training.ScoreCurve.Decibels(TrueBlur.Error(truth, set, light, 0.125f)), 42, 100);
        Assert.Contains("5 levels, for slopes of 0.029 to 0.3", Succeed("info", StoredFiles.PathOf(Stored)));
        Assert.Contains("no levels in the file", Succeed("info", StoredFiles.PathOf("aligned-v1.ktx2")));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ADefaultSetAddsLevelsToItsSharpTexelsAndABudgetDoesNot()
    {
        const string Name = "cc_green_malachite";
        SphereSet plain = Prepared.Set(Name, 32768),
            set = SphereSet.Bake(Outside.Rgl(Name), new() { Origin = plain.Origin, Threads = 3 });
        Assert.Equal(plain.Texture.Levels[0], set.Texture.Levels[0]);
        Assert.Empty(plain.StoredSlopes);
        Assert.InRange(set.ToBytes().Length, 44 * 1024, 48 * 1024);
        Assert.Equal(set.BlurredTexture.Levels[0], StoredSet.Load(set.ToBytes()).BlurredTexture.Levels[0]);
        Assert.Equal(
            set.Stored.FileLevels!.File,
            LevelBaker.Bake(Outside.Rgl(Name), plain.Stored, (48 * 1024) - plain.FileBytes, threads: 1)!.File
        );
    }

    [Theory]
    [InlineData(100_000, 0.004)]
    [InlineData(4000, 0.03)]
    public void LevelsComeBackAsCloselyAsTheirRoomAllows(int room, double error)
    {
        BlurredLevels levels = StoredSet.Load(StoredFiles.Read("aligned-v1.ktx2")).Levels;
        byte[] file = LevelWriter.Write(levels, room)!;
        Assert.InRange(file.Length, 1, room);
        double meanSquare = levels.Roots.Zip(LevelFile.Read(file).Roots, (a, b) => (a - b) * (a - b)).Average();
        Assert.InRange(Math.Sqrt(meanSquare), 0, error / 3);
    }

    [Fact]
    public void DamagedLevelsAreRefused()
    {
        Assert.All(Damaged(), file => Refuse("its blurred levels", "info", Write("damaged.ktx2", file)));
        byte[] whole = StoredSet.Load(StoredFiles.Read(Stored)).FileLevels!.File!;
        Assert.All([0, 1, 20, 35, whole.Length - 1], length =>
            Assert.Throws<InvalidDataException>(() => LevelFile.Read(whole[..length]))
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ThePackagesMakeAndReadTheSameLevels()
    {
        byte[][] files =
        [
            .. ((string[])[Stored, "aligned-v1.ktx2", "classic-v1.ktx2", "anisotropic-v1-taps-v1.ktx2"]).Select(
                StoredFiles.Read
            ),
            SphereSet.Tabulate(Material.Load("ggx:alpha=0.004+lambert:albedo=0.1/0.2/0.3").Brdf).ToBytes(),
            AnisotropicFileTests.Noise(new(quadrants: 1, isReciprocal: true, isHanded: true)).ToBytes(),
            AnisotropicFileTests.Noise(new(quadrants: 4, isReciprocal: false, isHanded: true)).ToBytes(),
        ];
        JsonArray opened = OpenInNode([.. files, .. Damaged()]);
        foreach (var (index, file) in files.Index())
        {
            StoredSet set = StoredSet.Load(file);
            PackedTexture ours = set.BlurredTexture;
            Assert.Equal([ours.Width, ours.Height, ours.Slices], opened[index]!["size"].Deserialize<int[]>()!);
            uint[] theirs = [.. MemoryMarshal.Cast<byte, uint>(File.ReadAllBytes(PathTo($"{index}.ktx2.texels")))];
            double difference = ours.Levels[0]
                .Zip(theirs, (a, b) => (PackedTexture.Unpack(a), PackedTexture.Unpack(b)))
                .Max(pair => Vector4.Distance(pair.Item1, pair.Item2) / (pair.Item1.Length() + 0.05));
            log.WriteLine($"file {index}: at most {difference:F4}");
            Assert.InRange(difference, 0, 0.02);
            Assert.All(set.Levels.ShaderFields, field =>
                Assert.All(((string)field.Value).Split(", ").Index(), number =>
                    Close.To(Outside.Number(number.Item), (double)opened[index]![field.Name]![number.Index]!, 1e-3)
                )
            );
        }

        Assert.All(opened.Skip(files.Length), fault => Assert.Contains("blurred levels are damaged", (string?)fault));
    }

    // The count, the step's exponent, a slope's exponent, and three places in the stream.
    private static byte[][] Damaged()
    {
        byte[] whole = StoredFiles.Read(Stored),
            levels = StoredSet.Load(whole).FileLevels!.File!;
        int start = whole.AsSpan().IndexOf(levels);
        return Array.ConvertAll([0, 4, 20, 40, levels.Length / 2, levels.Length - 1], at =>
        {
            byte[] changed = [.. whole];
            changed[start + at] ^= 0x48;
            return changed;
        });
    }

    // Each file's size and fields, or its fault. Its texels are left beside it.
    private JsonArray OpenInNode(byte[][] files)
    {
        Outside.RequireWebBuild();
        string web = Path.Combine(Outside.Repository, "web"),
            script = Write(
                "open.ts",
                $$"""
                import { readFileSync, writeFileSync } from 'node:fs';
                import { StoredSet } from '{{web}}/src/core/StoredSet.ts';
                const open = (path) => {
                    try {
                        const { texels, source } = new StoredSet(readFileSync(path));
                        writeFileSync(`${path}.texels`, texels.data);
                        return { size: texels.size, ...source.fields };
                    } catch (error) {
                        return error.message;
                    }
                };
                const plain = (_, value) => (value instanceof Float32Array ? [...value] : value);
                console.log(JSON.stringify(process.argv.slice(2).map(open), plain));
                """
            );
        string[] flags = ["--bundle", "--platform=node", "--loader:.glsl=text", "--loader:.frag=text"];
        string bundle = Outside.Run($"{web}/node_modules/.bin/esbuild", "esbuild", [script, .. flags]);
        string[] paths = [.. files.Select((file, index) => Write($"{index}.ktx2", file))];
        return JsonNode.Parse(Outside.Run("node", "Node.js", [Write("open.js", bundle), .. paths]))!.AsArray();
    }
}
