using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Solver;
using Lustra.Imaging;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class SeamlessTests
{
    private const int Size = 160;

    [Fact]
    public void ADriftingReliefTilesWithoutAStepARampOrACurl()
    {
        // Fine bumps on a sheet that is askew and bowed, and whose colour and roughness drift.
        Raster[] tile = Seamless
            .Of(
                Draw(at =>
                {
                    Vector3 normal = FlashShot.Bumps(at, 0.08f, 0.05f);
                    float color = 0.5f + (0.01f * FlashShot.Waves(at, 0.1f)) + (0.2f * (at.X + at.Y));
                    return
                    [
                        color,
                        color,
                        color,
                        0,
                        0.5f + (0.2f * at.Y),
                        (normal.X / normal.Z) + 0.05f + (0.3f * at.X),
                        (normal.Y / normal.Z) + (0.3f * at.Y),
                    ];
                })
            )
            .Rasters;
        var (color, x, y) = (tile[0], tile[Texel.SlopeX], tile[Texel.SlopeY]);
        Assert.All([x, y], slope => Assert.Equal(0, slope.Mean(), 1e-3));
        Assert.InRange(tile[Texel.Roughness].Values.Max() - tile[Texel.Roughness].Values.Min(), 0, 0.01);

        // The waves alone change by up to 0.011 from one pixel to the next.
        Assert.All([Change(color, 1, 0), Change(color, 0, 1)], change =>
            Assert.InRange(change.Values.Max(MathF.Abs), 0, 0.012)
        );
        Raster curl = Change(y, 1, 0).Zip(Change(x, 0, 1), (a, b) => a + b),
            divergence = Change(x, 1, 0).Zip(Change(y, 0, 1), (a, b) => a - b);
        Assert.InRange(Strips(curl.Map(MathF.Abs)).Max(), 0, 0.15 * divergence.Map(MathF.Abs).Mean());

        // Under a grazing light, no strip is brighter, or has less contrast.
        Raster lit = x.Zip(y, (a, b) => 0.25f + (0.8f * a) + (0.55f * b));
        Assert.All(Strips(lit), mean => Assert.Equal(0.25, mean, 0.025));
        Assert.All(Strips(lit.Map(value => MathF.Abs(value - 0.25f))), contrast =>
            Assert.InRange(contrast, 0.028, 0.052)
        );
    }

    [Fact]
    public void TilesOfManyColoursStayWholeAndTheShareIsTheirNumber()
    {
        // Staggered bricks in dark mortar, each of its own colour, and some of metal.
        var (tile, share) = Seamless.Of(
            Draw(at =>
            {
                float row = MathF.Floor(at.Y / 0.15f);
                Vector2 cell = new((at.X / 0.275f) + (row / 2), at.Y / 0.15f);
                int kind = (((int)MathF.Floor(cell.X) * 7) + (int)(row * row * 3) + 100) % 4;
                bool isMortar = cell.X - MathF.Floor(cell.X) < 0.15f || cell.Y - row < 0.25f;
                float color = isMortar ? 0.1f : 0.4f + (0.15f * kind);
                return [color, color, color, !isMortar && kind == 3 ? 1 : 0, 0.5f, 0, 0];
            })
        );
        Assert.Equal(Math.Round(share.X / 0.275), share.X / 0.275, 0.03);
        Assert.Equal(4 * 0.15, share.Y, 0.01);

        // Away from the mortar nothing changes, as it would where a cut crossed a brick.
        Raster color = tile[0];
        for (int i = 0; i < Size * Size; i++)
        {
            float[] near = [.. Enumerable.Range(0, 81).Select(k => At(color, i, (k % 9) - 4, (k / 9) - 4))];
            if (near.Min() > 0.35f)
            {
                Assert.Equal(color.Values[i], At(color, i, 1, 1), 0.02f);
                Assert.Equal(color.Values[i] > 0.78f ? 1 : 0, tile[Texel.Metallic].Values[i], 0.02f);
            }
        }

        Assert.All(Enumerable.Range(0, Texel.Count), k =>
            Assert.All(tile[k].Values, value => Assert.InRange(value, Texel.Least[k], Texel.Most[k]))
        );
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(8, 64)]
    [InlineData(700, 7)]
    public void AnyShapeKeepsItsSizeAndAPlainColour(int width, int height)
    {
        var (tile, share) = Seamless.Of([
            .. Enumerable.Range(0, Texel.Count).Select(k => Raster.Of(width, height, _ => k < Texel.SlopeX ? 0.5f : 0)),
        ]);
        Assert.Equal((width, height), (tile[0].Width, tile[0].Height));
        Assert.All(tile[0].Values, value => Assert.Equal(0.5f, value, 1e-4f));
        Assert.All([share.X, share.Y], part => Assert.InRange(part, 0.5, 1));
    }

    private static Raster[] Draw(Func<Vector2, float[]> texel)
    {
        float[][] texels = [.. new Picture(Size, Size, new Vector3[Size * Size]).Places.Select(texel)];
        return [.. Enumerable.Range(0, Texel.Count).Select(k => Raster.Of(Size, Size, i => texels[i][k]))];
    }

    private static float At(Raster raster, int i, int right, int down) =>
        raster[((i % Size) + right + Size) % Size, ((i / Size) + down + Size) % Size];

    private static Raster Change(Raster raster, int right, int down) =>
        Raster.Of(Size, Size, i => (At(raster, i, right, down) - At(raster, i, -right, -down)) / 2);

    // The means of strips down and across.
    private static IEnumerable<float> Strips(Raster raster) =>
        ((Raster[])[raster, raster.Transposed()]).SelectMany(one =>
            one.Values.Chunk(10 * Size).Select(strip => strip.Average())
        );
}
