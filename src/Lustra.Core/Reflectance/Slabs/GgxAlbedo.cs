using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Slabs;

/// <summary>The single-scattering albedos of GGX facets, from one table that all materials share.</summary>
/// <param name="Dielectric">Of a non-metal.</param>
/// <param name="MeanDielectric">Its cosine-weighted mean over directions.</param>
/// <param name="White">Of facets that reflect everything.</param>
/// <param name="MeanWhite">Its mean.</param>
internal readonly record struct GgxAlbedo(Wide Dielectric, Wide MeanDielectric, Wide White, Wide MeanWhite)
{
    /// <summary>The nodes are even in the cosine's square root, as the albedo changes fastest at the horizon.</summary>
    public const int Cosines = 32;

    private const int Roughnesses = 24,
        Indices = 24,
        Samples = 512;

    private static readonly Lazy<Volume> Table = new(Tabulate);

    public static GgxAlbedo At(Wide cos, Wide roughness, Wide ior)
    {
        Volume table = Table.Value;
        VolumeCell cell = table.Shape.LocateUnit(new(SafeSqrt(cos), roughness, SafeSqrt((ior - 1) / (ior + 1))));
        RgbWide albedos = table.Sample(ref cell, out Wide meanWhite);
        return new(albedos.R, albedos.G, albedos.B, meanWhite);
    }

    /// <summary>
    /// The factor on a highlight that puts back what is lost between facets (Turquin 2019). It is not reciprocal.
    /// </summary>
    public static RgbWide Compensation(in RgbWide fresnel, Wide white) =>
        new RgbWide(Wide.One) + (fresnel * ((1 / white) - 1));

    public static Vector3 DirectionOf(int node)
    {
        float cos = MathF.Max(MathF.Pow(node / (Cosines - 1f), 2), 1e-4f);
        return new(MathF.Sqrt(1 - (cos * cos)), 0, cos);
    }

    /// <summary>The cosine-weighted mean of values at the nodes, by the trapezoid rule.</summary>
    public static Vector4 Mean(Func<int, Vector4> value)
    {
        var (sum, total) = (Vector4.Zero, 0f);
        for (int node = 1; node < Cosines; node++)
        {
            float weight = node * node * node * (node == Cosines - 1 ? 0.5f : 1);
            (sum, total) = (sum + (value(node) * weight), total + weight);
        }

        return sum / total;
    }

    private static Volume Tabulate()
    {
        var table = new Volume(new(Cosines, Roughnesses, Indices));
        var total = new SchlickFresnel(ColorInput.White);
        for (int y = 0; y < Roughnesses; y++)
        {
            var facets = new PerceptualGgx(new(y / (Roughnesses - 1f)), (float)Common.Alpha.Min);
            Brdf white = Microfacet.From(ColorInput.White, facets, Smith.Correlated, total);
            for (int x = 0; x < Cosines; x++)
            {
                Integrate(white, table, x, y);
            }

            for (int z = 0; z < Indices; z++)
            {
                Vector4 mean = Mean(x => table[x, y, z]);
                for (int x = 0; x < Cosines; x++)
                {
                    (table[x, y, z].Y, table[x, y, z].W) = (mean.X, mean.Z);
                }
            }
        }

        return table;
    }

    // The same samples serve every index.
    private static void Integrate(Brdf white, Volume table, int x, int y)
    {
        Vector3Wide view = new(DirectionOf(x));
        for (int first = 0; first < Samples; first += Lanes)
        {
            BrdfSampleWide sample = white.Sample(view, Sobol.Points(first, seed: 0), default);
            Wide cos = Min(0.5f * (sample.Light + view).Length(), 1),
                weight = sample.Weight.R / Samples;
            for (int z = 0; z < Indices; z++)
            {
                float amplitude = MathF.Min(z * z / ((Indices - 1f) * (Indices - 1f)), 0.999f);
                Wide fresnel = DielectricFresnel.Of(new((1 + amplitude) / (1 - amplitude)), cos);
                table[x, y, z] += new Vector4(Vector.Sum(weight * fresnel), 0, Vector.Sum(weight), 0);
            }
        }
    }
}
