using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Imaging;
using static System.FormattableString;

namespace Lustra.Tests.Geometry;

public class MeshVariantTests : ScratchTest
{
    private const string Scene = """
        {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
         "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}]}
        """;

    [Theory]
    [InlineData("skin.gltf", "skin.expected.gltf")]
    [InlineData("instancing.gltf", "instancing.expected.gltf")]
    [InlineData("quantised.gltf")]
    [InlineData("gltfpack-default.glb")]
    [InlineData("gltfpack-meshopt.glb")]
    [InlineData("unpadded.glb")]
    [InlineData("end-loop.stl")]
    [InlineData("tristrips.ply")]
    [InlineData("nan-normals.obj")]
    [InlineData("extra-values.ply")]
    public void TheCasesAreTheirTwins(string name, string twin = "octa.obj") =>
        AssertSame(Mesh.Load(Case(twin)), Mesh.Load(Case(name)), 1e-3f);

    [Theory]
    [InlineData("extra-values.ply", "8 lines, from line 16 on, have more values")]
    [InlineData("nan-normals.obj", "are not numbers, and are made anew")]
    [InlineData("version1.gltf", "glTF 1.0 is unsupported")]
    public void WhatIsDroppedOrRefusedIsSaid(string name, string words) =>
        Assert.Contains(
            words,
            Run("render", "lambert", "--mesh", Case(name), "--size", "2", "--light", "0", "-o", PathTo("a.png")).Error
        );

    [Theory]
    [InlineData(true, 2, true)]
    [InlineData(false, 1, false)]
    public void FacetsPastAnStlsCountAreReadAndPaddingIsNot(bool isFacet, int triangles, bool isDecision)
    {
        static byte[] Facet(float z) =>
            [.. ((float[])[0, 0, 1, 0, 0, z, 1, 0, z, 0, 1, z]).SelectMany(BitConverter.GetBytes), 0, 0];

        Mesh mesh = Mesh.Load(
            Write("a.stl", [.. new byte[80], 1, 0, 0, 0, .. Facet(0), .. isFacet ? Facet(1) : new byte[50]])
        );
        Assert.Equal((triangles, isDecision), (mesh.TriangleCount, Assert.Single(mesh.Warnings).IsDecision));
    }

    [Theory]
    [InlineData("Avocado.gltf", "-vt 12")]
    [InlineData("Avocado.gltf", "-cc")]
    [InlineData("Avocado.gltf", "-c -noq")]
    [InlineData("Avocado.gltf", "-cf -vn 12")]
    [InlineData("spot_quadrangulated.obj", "-cc")]
    [Trait(Tier.Name, Tier.Slow)]
    public void WhatGltfpackMakesOfAMeshIsThatMesh(string name, string options)
    {
        string source = Outside.Data($"meshes/{name}");
        Outside.Run("gltfpack", "gltfpack", ["-i", source, "-o", PathTo("packed.gltf"), .. options.Split(' ')]);
        AssertSame(Mesh.Load(source), Mesh.Load(PathTo("packed.gltf")), 1e-3f, hasAttributes: name == "Avocado.gltf");
    }

    // gltfpack 1.3 packed one sheet in each version of the stream.
    [Fact]
    public void BothVersionsOfMeshoptAgree()
    {
        static Mesh Sample(int version) =>
            Mesh.Load(Path.Combine(Outside.Repository, "tests", "samples", "gltf", $"meshopt-{version}.glb"));

        Assert.Equal(72, Sample(1).TriangleCount);
        AssertSame(Sample(0), Sample(1), 1e-3f, hasAttributes: true);
    }

    [Fact]
    public void DefaultMorphWeightsApplyAndANodesOverruleThem()
    {
        JsonObject gltf = Triangle();
        gltf["meshes"]![0]!["primitives"]![0]!["targets"] = JsonNode.Parse("""[{"POSITION": 1}]""");
        gltf["meshes"]![0]!["weights"] = new JsonArray(0.5);
        AssertSame(Obj("0 0 0", "1 0 0", "0 1 1"), Load(gltf), 1e-5f);
        gltf["nodes"]![0]!["weights"] = new JsonArray(1);
        AssertSame(Obj("0 0 0", "1 0 0", "0 1 2"), Load(gltf), 1e-5f);
    }

    [Fact]
    public void JointsPlaceASkinnedMeshAndItsNodeDoesNot()
    {
        // The first joint stands where it was bound; the second, which has half of the last vertex, has moved by 4.
        JsonObject gltf = Triangle();
        gltf["nodes"] = JsonNode.Parse(
            """
            [{"mesh": 0, "skin": 0, "scale": [1, 5, 1]},
             {"translation": [3, 0, 0], "children": [2]}, {"translation": [0, 0, 4]}]
            """
        );
        gltf["skins"] = JsonNode.Parse("""[{"joints": [1, 2], "inverseBindMatrices": 4}]""");
        gltf["meshes"]![0]!["primitives"]![0]!["attributes"] = JsonNode.Parse(
            """{"POSITION": 0, "JOINTS_0": 2, "WEIGHTS_0": 3}"""
        );
        AssertSame(Obj("0 0 0", "1 0 0", "0 1 2"), Load(gltf), 1e-5f);
    }

    [Fact]
    public void ARequiredExtensionIsRefusedByNameUnlessItIsOnlyOfTheLook()
    {
        JsonObject gltf = Triangle();
        gltf["extensionsRequired"] = new JsonArray("KHR_texture_basisu", "KHR_materials_unlit");
        Assert.Equal(1, Load(gltf).TriangleCount);
        gltf["extensionsRequired"] = new JsonArray("VENDOR_packing", "VENDOR_curves");
        Assert.Contains(
            "requires VENDOR_packing and VENDOR_curves is unsupported",
            Assert.Throws<LustraException>(() => Load(gltf)).Message
        );
    }

    [Fact]
    public void AnStlThatCountsNoFacetsHasAsManyAsFit()
    {
        float[] facet = [0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0];
        byte[] file = [.. "solid"u8, .. new byte[79], .. facet.SelectMany(BitConverter.GetBytes), 0, 0];
        AssertSame(Obj("0 0 0", "1 0 0", "0 1 0"), Mesh.Load(Write("a.stl", file)), 1e-6f);
    }

    [Fact]
    public void APlyLineThatIsTooShortIsNamed()
    {
        string path = Write(
            "a.ply",
            "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float "
                + "z\nend_header\n0 0\n1 1 1 1\n"
        );
        Assert.Contains(
            "line 8 has nothing where a number belongs",
            Assert.Throws<LustraException>(() => Mesh.Load(path)).Message
        );
    }

    [Fact]
    public void WindowsNotANumberIsANormalToo() =>
        Assert.Equal(
            Vector3.UnitZ,
            Mesh.Load(Write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvn -1.#IND00 1.#QNAN0 NaN\nf 1//1 2//1 3//1")).Normals[
                0
            ]
        );

    [Fact]
    public void TheChamferedTopIsFlatUnlessACreaseAngleSaysOtherwise()
    {
        float Spread(params string[] flags)
        {
            Succeed([
                "render",
                "lambert:albedo=1",
                "--mesh",
                Case("chamfer.stl"),
                "--light",
                "60,0",
                "--orthographic",
                "--size",
                "32",
                "-o",
                PathTo("a.pfm"),
                .. flags,
            ]);
            Image image = Image.Load(PathTo("a.pfm"));
            return Enumerable.Range(12, 8).Max(x => MathF.Abs(image[x, 16].G - 0.5f));
        }

        Assert.InRange(Spread(), 0, 1e-3);
        Assert.InRange(Spread("--crease", "30"), 0, 1e-3);
        Assert.InRange(Spread("--crease", "60"), 0.02, 1);
        Refuse("--crease is 200", "render", "lambert", "--crease", "200", "-o", PathTo("a.png"));
    }

    [Fact]
    public void AFilletIsRoundAndTheFacesBesideItFlat()
    {
        // A profile in x and z: a top, a quarter circle in six steps, and a wall.
        Vector2[] profile =
        [
            new(-5, 1),
            .. Enumerable.Range(0, 7).Select(i => new Vector2(float.SinPi(i / 12f), float.CosPi(i / 12f))),
            new(1, -5),
        ];
        Mesh mesh = Mesh.Load(
            Write(
                "a.obj",
                string.Concat(profile.Select(p => Invariant($"v {p.X} 0 {p.Y}\nv {p.X} 4 {p.Y}\n")))
                    + string.Concat(
                        Enumerable
                            .Range(0, 8)
                            .Select(i => $"f {(2 * i) + 1} {(2 * i) + 3} {(2 * i) + 4} {(2 * i) + 2}\n")
                    )
            )
        );
        Assert.All(Enumerable.Range(0, 48), corner =>
        {
            int step = Math.Clamp((mesh.Positions.Indices[corner] / 2) - 1, 0, 6);
            Assert.InRange(
                Vector3.Distance(new(float.SinPi(step / 12f), 0, float.CosPi(step / 12f)), mesh.Normals[corner]),
                0,
                1e-3
            );
        });
    }

    private static string Case(string name) => Outside.Data($"cases/meshes/{name}");

    // Every triangle has its like, with the same corners in the same turn.
    private static void AssertSame(Mesh expected, Mesh actual, float tolerance, bool hasAttributes = false)
    {
        Assert.Equal(expected.TriangleCount, actual.TriangleCount);
        int[] corners = [.. Enumerable.Range(0, 3 * actual.TriangleCount)];
        bool IsLike(int ours, int theirs) =>
            Vector3.Distance(expected.Positions[theirs], actual.Positions[ours]) < tolerance
            && (
                !hasAttributes
                || (
                    Vector3.Distance(expected.Normals[theirs], actual.Normals[ours]) < 0.03f
                    && Vector2.Distance(expected.Uvs![theirs], actual.Uvs![ours]) < 1e-3f
                )
            );

        Assert.All(Enumerable.Range(0, expected.TriangleCount), triangle =>
            Assert.True(
                Array.Exists(corners, first =>
                    IsLike(first, 3 * triangle)
                    && Enumerable.Range(1, 2).All(i => IsLike((first / 3 * 3) + ((first + i) % 3), (3 * triangle) + i))
                )
            )
        );
    }

    // Its accessors are positions, a morph target, joints, weights and inverse bind matrices.
    private static JsonObject Triangle()
    {
        static byte[] Floats(params float[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

        byte[] bind = Floats(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -3, 0, 0, 1);
        (string Type, int Count, byte[] Bytes)[] lists =
        [
            ("VEC3", 3, Floats(0, 0, 0, 1, 0, 0, 0, 1, 0)),
            ("VEC3", 3, Floats(0, 0, 0, 0, 0, 0, 0, 0, 2)),
            ("VEC4", 3, [0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0]),
            ("VEC4", 3, Floats(1, 0, 0, 0, 1, 0, 0, 0, 0.5f, 0.5f, 0, 0)),
            ("MAT4", 2, [.. bind, .. bind]),
        ];
        JsonObject gltf = JsonNode.Parse(Scene)!.AsObject();
        gltf["buffers"] = new JsonArray([
            .. lists.Select(list => new JsonObject
            {
                ["byteLength"] = list.Bytes.Length,
                ["uri"] = $"data:application/octet-stream;base64,{Convert.ToBase64String(list.Bytes)}",
            }),
        ]);
        gltf["bufferViews"] = new JsonArray([
            .. lists.Select((list, i) => new JsonObject { ["buffer"] = i, ["byteLength"] = list.Bytes.Length }),
        ]);
        gltf["accessors"] = new JsonArray([
            .. lists.Select(
                (list, i) =>
                    new JsonObject
                    {
                        ["bufferView"] = i,
                        ["componentType"] = i == 2 ? 5121 : 5126,
                        ["count"] = list.Count,
                        ["type"] = list.Type,
                    }
            ),
        ]);
        return gltf;
    }

    private Mesh Load(JsonObject gltf) => Mesh.Load(Write("a.gltf", gltf.ToJsonString()));

    private Mesh Obj(string a, string b, string c) => Mesh.Load(Write("a.obj", $"v {a}\nv {b}\nv {c}\nf 1 2 3\n"));
}
