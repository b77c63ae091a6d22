using System.Text.Json.Nodes;
using Lustra.Fabrication;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Statistics;

namespace Lustra.Tests.Fabrication;

public class MicrogeometryTests(ITestOutputHelper log) : ScratchTest
{
    private string Paint(string name) => Paint(Paintings.All[name]);

    private string Paint(Func<float, float, bool> isWhite, int width = 128)
    {
        Paintings.Draw(isWhite, width).Save(PathTo("painting.png"));
        return PathTo("painting.png");
    }

    public static TheoryData<string, string> Meshes =>
        [("letter", "tile.obj"), .. Sweep.Over([("ring", "tile.stl"), ("star", "tile.stl")])];

    // Nothing here knows the design. The saved mesh is a mirror under a lamp 5 degrees wide, which is moved over the
    // sky; the painting, as the 'image' distribution, says how bright each place should be.
    [Theory]
    [MemberData(nameof(Meshes))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void TheMeshAsAMirrorThrowsThePicture(string name, string file)
    {
        const int Side = 28;
        const float LampRadius = 2.5f * MathF.PI / 180;
        string painting = Paint(name);
        JsonNode report = JsonNode.Parse(Succeed("microgeometry", painting, "-o", PathTo(file), "--json"))!;
        var (mesh, mirror) = (Mesh.Load(PathTo(file)), Material.Load("mirror"));
        Brdf painted = Material.Load($"microfacet:distribution=image,image={painting},visibility=none").Brdf;

        Vector3[] lamps =
        [
            .. from y in Enumerable.Range(0, Side)
            from x in Enumerable.Range(0, Side)
            let lean = (new Vector2(x + 0.5f, y + 0.5f) / Side) - new Vector2(0.5f)
            select Vector3.Reflect(-Vector3.UnitZ, new(lean, MathF.Sqrt(1 - lean.LengthSquared()))),
        ];
        double[] thrown = lamps
            .AsParallel()
            .AsOrdered()
            .Select(lamp =>
                Renderer
                    .Render(
                        mirror,
                        new()
                        {
                            Mesh = mesh,
                            Width = 47,
                            Height = 47,
                            FieldOfView = 0,
                            Samples = 1,
                            Threads = 1,
                            Lamps = [Lamp.Area(1000 * lamp, 1000 * LampRadius, new(1e6f))],
                        }
                    )
                    .Data.Sum(pixel => (double)pixel.Y)
            )
            .ToArray();
        double[] wanted = Array.ConvertAll(lamps, lamp =>
        {
            Vector3 across = Vector3.Normalize(Vector3.Cross(lamp, Vector3.UnitY));
            return Enumerable
                .Range(0, 64)
                .Select(i => Complex.FromPolarCoordinates(LampRadius * Math.Sqrt((i + 0.5) / 64), 2.4 * i))
                .Select(offset =>
                    Vector3.Normalize(
                        lamp + (across * (float)offset.Real) + (Vector3.Cross(lamp, across) * (float)offset.Imaginary)
                    )
                )
                .Sum(light => (double)painted.Evaluate(light, Vector3.UnitZ).G);
        });

        double correlation = Correlation.Pearson(thrown, wanted);
        log.WriteLine($"{correlation:F3}; {report}");
        Assert.InRange(correlation, 0.85, 1);
        Assert.InRange((double)report["correlation"]!, 0.85, 1);
        Assert.InRange((double)report["sharpValleys"]!, 0, 0.03);
        if (name == "letter")
        {
            IEnumerable<double[]> rows = wanted.Chunk(Side);
            Assert.All(
                (IEnumerable<double>[])
                    [wanted.Reverse(), rows.Reverse().SelectMany(row => row), rows.SelectMany(row => row.Reverse())],
                flipped => Assert.InRange(Correlation.Pearson(thrown, flipped), -1, 0.6)
            );
        }
    }

    // Measured on the height image, and across its seams, so that it holds for the repeated tile.
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheStepsAreAThirdOfARandomOrdersAtMost()
    {
        JsonNode report = JsonNode.Parse(
            Succeed("microgeometry", Paint("letter"), "-o", PathTo("heights.exr"), "--json")
        )!;
        Image heights = Image.Load(PathTo("heights.exr"));
        Assert.Equal((480, 480), (heights.Width, heights.Height));
        Vector3[] facets = Facets(heights, 30),
            shuffled = [.. facets];
        new Random(5).Shuffle(shuffled);
        var (step, randomStep) = (Step(facets, 30), Step(AtBestHeights(shuffled, 30), 30));
        Assert.InRange(step, 0, randomStep / 3);
        Close.To(step, (double)report["step"]!, 0.01);
        Close.To(randomStep, (double)report["randomStep"]!, 0.1);
        Close.To(Step(AtBestHeights(facets, 30), 30), step, 0.01);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ALopsidedPictureIsCentredWithAWarningAndKeepsItsShape(bool isForWall)
    {
        // A large spot, and a small one above it and to its right.
        Image picture = Paintings.Draw(
            (x, y) => float.Hypot(x - 0.2f, y) < 0.1f || float.Hypot(x - 0.6f, y - 0.2f) < 0.05f
        );
        var surface = Microgeometry.Design(
            picture,
            new()
            {
                Facets = 5,
                IsForWall = isForWall,
                LampAngle = 1,
            }
        );
        LustraWarning warning = Assert.Single(surface.Warnings);
        Assert.Equal("picture-centred", warning.Code);
        Assert.Matches(@"moved 14\.\d% of its width left and 2\.\d% down", warning.Message);

        Vector3[] facets = Facets(surface.ToHeights(), 5),
            small = Array.FindAll(facets, facet => facet.X > 0.1);
        Close.To(0, facets.Sum(facet => facet.X), 0, 1e-3);
        Close.To(0, facets.Sum(facet => facet.Y), 0, 1e-3);
        Assert.InRange(small.Length, 4, 6);
        Close.To(0.16, small.Average(facet => facet.X), 0.1);
        Close.To(isForWall ? -0.08 : 0.08, small.Average(facet => facet.Y), 0.15);
    }

    [Theory]
    [InlineData("--seed", "1")]
    [InlineData("--tool-radius", "1")]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheSolidIsClosedAndOfTheSizeAskedFor(string flag, string value)
    {
        string[] common =
        [
            "microgeometry",
            Paint("star"),
            "--facets",
            "5",
            "--facet-width",
            "2",
            "--tiles",
            "2",
            "--base",
            "3",
            "--max-depth",
            "1.2",
            flag,
            value,
        ];
        Succeed([.. common, "-o", PathTo("tile.stl")]);
        Succeed([.. common, "-o", PathTo("tile.pfm")]);
        Vector3[][] triangles =
        [
            .. File.ReadAllBytes(PathTo("tile.stl"))[84..]
                .Chunk(50)
                .Select(record =>
                    System.Runtime.InteropServices.MemoryMarshal.Cast<byte, Vector3>(record.AsSpan(12, 36)).ToArray()
                ),
        ];
        var edges = triangles.SelectMany(t => new[] { (t[0], t[1]), (t[1], t[2]), (t[2], t[0]) }).ToHashSet();
        Assert.Equal(3 * triangles.Length, edges.Count);
        Assert.Empty(edges.Select(edge => (edge.Item2, edge.Item1)).Except(edges));

        Vector3[] points = [.. triangles.SelectMany(t => t).Distinct()];
        Assert.Equal(
            (Vector3.Zero, new Vector2(20)),
            (points.Aggregate(Vector3.Min), points.Aggregate(Vector3.Max).AsVector2())
        );
        Assert.All(points.Where(point => point.Z > 0), point => Assert.InRange(point.Z, 3 - 1e-4, 4.2 + 1e-4));
        Assert.Equal(
            points.Where(p => p.X == 0).Select(p => (p.Y, p.Z)).Order(),
            points.Where(p => p.X == 20).Select(p => (p.Y, p.Z)).Order()
        );
        Close.To(
            400 * (3 + (2 * Image.Load(PathTo("tile.pfm")).Data.Average(pixel => pixel.X))),
            triangles.Sum(t => Vector3.Dot(t[0], Vector3.Cross(t[1], t[2])) / 6.0),
            1e-3
        );
    }

    [Fact]
    public void AToolRoundsAValleyToItsRadiusAndLeavesTheRest()
    {
        const float Slope = 0.5f,
            Radius = 1.5f;
        Raster groove = Raster.Of(128, 128, i => Slope * Math.Abs((i % 128) - 64) / 16),
            milled = HeightField.Milled(groove, Radius, 16, threads: 0);
        for (int x = 0; x < 128; x++)
        {
            float offset = Math.Abs(x - 64) / 16f,
                secant = float.Hypot(1, Slope);
            Close.To(
                offset < Radius * Slope / secant
                    ? (Radius * secant) - MathF.Sqrt((Radius * Radius) - (offset * offset))
                    : Slope * offset,
                milled[x, 7],
                0,
                0.002
            );
        }
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ALargeLampDrawsTheFacetsInward()
    {
        Image bar = Paintings.Draw((x, y) => Math.Abs(x) < 0.75f && Math.Abs(y) < 0.125f);
        float MeanSlope(float lamp) =>
            Facets(Microgeometry.Design(bar, new() { Facets = 8, LampAngle = lamp }).ToHeights(), 8)
                .Average(facet => Math.Abs(facet.Y));

        // Halfway from the bar's middle to its edge is a sine of 0.031.
        Close.To(0.032, MeanSlope(0), 0.1);
        Assert.InRange(MeanSlope(20), 0, 0.022);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void OneSeedGivesOneSurfaceAndAPreviewOnAnyNumberOfThreads()
    {
        string[] common = ["microgeometry", Paint("ring"), "--facets", "6", "--tool-radius", "0.3"];
        Succeed([.. common, "-o", PathTo("a.pfm"), "--threads", "1"]);
        Succeed([.. common, "-o", PathTo("b.pfm"), "--threads", "3", "--preview", PathTo("preview.png")]);
        Assert.Equal(File.ReadAllBytes(PathTo("a.pfm")), File.ReadAllBytes(PathTo("b.pfm")));

        // Both the painting and the highlight are dark in the middle, and lit on the ring.
        Image preview = Image.Load(PathTo("preview.png"));
        Assert.All((int[])[240, 1200], center =>
            Assert.InRange(
                Enumerable
                    .Range(0, 100)
                    .Average(i => preview[center + (int)(144 * Math.Cos(i)), 240 + (int)(144 * Math.Sin(i))].G),
                0.05 + (3 * preview[center, 240].G),
                1
            )
        );
    }

    [Fact]
    public void WhatIsStretchedOrTooSteepIsSaid() =>
        Assert.Equal(
            ["picture-stretched", "picture-cropped"],
            Microgeometry
                .Design(Paintings.Draw((_, _) => true, 40, 20), new() { Facets = 3, Spread = 60 })
                .Warnings.Select(warning => warning.Code)
        );

    [Theory]
    [InlineData("use .stl or .obj", "tile.png")]
    [InlineData("from 2 to 128", "tile.stl", "--facets", "100000")]
    [InlineData("the spread is 0", "tile.stl", "--spread", "0")]
    [InlineData("the tool's radius", "tile.stl", "--tool-radius", "5")]
    [InlineData("with a tool", "tile.stl", "--tool-radius", "1", "--tiles", "4")]
    [InlineData("--max-depth is 0.1 mm, but the steepest facet", "tile.stl", "--max-depth", "0.1", "--facets", "4")]
    public void WhatCannotBeMadeIsRefusedAndNothingIsWritten(string words, string file, params string[] flags)
    {
        Refuse(words, ["microgeometry", Paint("ring"), "-o", PathTo(file), .. flags]);
        Assert.False(File.Exists(PathTo(file)));
    }

    [Fact]
    public void ABlackPictureAndAnOutputOverThePictureAreRefused()
    {
        Refuse("black", "microgeometry", Paint((_, _) => false), "-o", PathTo("tile.stl"));
        Refuse(
            "would replace it",
            "microgeometry",
            Paint("ring"),
            "-o",
            PathTo("tile.stl"),
            "--preview",
            PathTo("painting.png")
        );
    }

    // The slopes and the central height of each facet, bottom row first.
    private static Vector3[] Facets(Image heights, int side) =>
        [
            .. from y in Enumerable.Range(0, side).Select(row => 16 * (side - 1 - row))
            from x in Enumerable.Range(0, side).Select(column => 16 * column)
            select new Vector3(
                (heights[x + 15, y].R - heights[x, y].R) * 16 / 15,
                (heights[x, y].R - heights[x, y + 15].R) * 16 / 15,
                (heights[x, y].R + heights[x + 15, y + 15].R) / 2
            ),
        ];

    private static IEnumerable<(int From, int To, Vector2 Across)> Edges(int side) =>
        Enumerable
            .Range(0, side * side)
            .SelectMany(i =>
                new[]
                {
                    (i, (i / side * side) + ((i + 1) % side), Vector2.UnitX),
                    (i, (i + side) % (side * side), Vector2.UnitY),
                }
            );

    private static double Step(Vector3[] facets, int side) =>
        (
            from edge in Edges(side)
            from i in Enumerable.Range(0, 20)
            let along = (Vector2.One - edge.Across) * (((i + 0.5f) / 20) - 0.5f)
            select (double)Vector3.Dot(facets[edge.From], new(along + (edge.Across / 2), 1))
                - Vector3.Dot(facets[edge.To], new(along - (edge.Across / 2), 1))
        ).RootMeanSquare();

    private static Vector3[] AtBestHeights(Vector3[] facets, int side)
    {
        var (matrix, known) = (
            DenseMatrix.CreateDiagonal(facets.Length, facets.Length, 1e-9),
            new DenseVector(facets.Length)
        );
        foreach (var (from, to, across) in Edges(side))
        {
            double rise = Vector2.Dot((facets[from] + facets[to]).AsVector2(), across) / 2;
            (matrix[from, from], matrix[to, to], matrix[from, to], matrix[to, from]) = (
                matrix[from, from] + 1,
                matrix[to, to] + 1,
                -1,
                -1
            );
            (known[to], known[from]) = (known[to] + rise, known[from] - rise);
        }

        return [.. facets.Zip(matrix.Cholesky().Solve(known), (facet, height) => facet with { Z = (float)height })];
    }
}
