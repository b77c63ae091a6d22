namespace Lustra.Reflectance.Terms;

/// <summary>
/// OpenPBR's sheen, a linearly transformed cosine (Zeltner, Burley and Chiang 2022). The coefficients are the MaterialX
/// project's fits to the authors' tables. That lobe is not reciprocal, so this is its mean with its transpose.
/// </summary>
internal readonly struct FuzzLobe(Wide roughness)
{
    private const int TableSide = 32,
        Heights = 32,
        Azimuths = 16;

    // As in MaterialX. The fits divide by the roughness.
    private const float LeastRoughness = 0.01f;

    private static readonly Lazy<Volume> Albedos = new(() => Volume.TabulateWide(TableSide, TableSide, AlbedosAt));

    private readonly Wide r = Max(roughness, LeastRoughness);

    /// <summary>The transpose can reflect more than it gets from the horizon, and is dimmed there.</summary>
    public Wide Value(in Vector3Wide light, in Vector3Wide view) =>
        Unlimited(light, view) / Max(Max(Tabulated(light.Z), Tabulated(view.Z)), 1);

    public Wide Albedo(Wide cos) => Min(Tabulated(cos), 1);

    /// <summary>The authors' lobe, which follows the view.</summary>
    public Wide Published(in Vector3Wide light, in Vector3Wide view) => FittedAlbedo(view.Z) * Shape(light, view);

    // The midpoint rule, crowded toward the horizon, over half of the azimuths.
    private static RgbWide AlbedosAt(Wide column, int row)
    {
        Wide cos = Max(Square(column / (TableSide - 1)), 1e-4f),
            sum = default;
        Vector3Wide view = new(SafeSqrt(1 - (cos * cos)), Wide.Zero, cos);
        var lobe = new FuzzLobe(Square(new(row / (TableSide - 1f))));
        for (int i = 0; i < Heights * Azimuths; i++)
        {
            float t = ((i / Azimuths) + 0.5f) / Heights,
                z = t * t,
                sin = MathF.Sqrt(1 - (z * z));
            var (y, x) = MathF.SinCos(Pi * ((i % Azimuths) + 0.5f) / Azimuths);
            sum += lobe.Unlimited(new(new Vector3(sin * x, sin * y, z)), view) * (z * 2 * t);
        }

        return new(sum * (2 * Pi / (Heights * Azimuths)));
    }

    private Wide Tabulated(Wide cos) => Albedos.Value.At(SafeSqrt(cos), Sqrt(r)).R;

    private Wide Unlimited(in Vector3Wide light, in Vector3Wide view) =>
        0.5f * (Published(light, view) + Published(view, light));

    private Wide FittedAlbedo(Wide cos)
    {
        Wide width = r * (0.0206607f + (1.58491f * r)) / (0.0379424f + (r * (1.32227f + r))),
            peak = r * (-0.193854f + (r * (-1.14885f + (r * (1.7932f - (0.95943f * r * r)))))) / (0.046391f + r),
            floor = r * (0.000654023f + (r * (-0.0207818f + (0.119681f * r)))) / (1.26264f + (r * (r - 1.92021f)));
        return Clamp((Exp(-0.5f * Square((cos - peak) / width)) / (width * MathF.Sqrt(2 * Pi))) + floor, 0, 1);
    }

    // The BRDF at an albedo of 1.
    private Wide Shape(in Vector3Wide light, in Vector3Wide view)
    {
        Wide c = view.Z,
            scale = ((2.58126f * c) + (0.813703f * r)) * r / (1 + (0.310327f * c * c) + (2.60994f * r * c)),
            skew =
                SafeSqrt(1 - c)
                * ((r - 1) * r * r * r)
                / (2.54053e-5f + ((1.71228f - (1.71506f * r)) * c) + (1.34174f * r * r));
        var (sin, cos) = view.Azimuth();
        Vector3Wide local = light.TurnedAboutZ(-sin, cos),
            original = new((scale * local.X) + (skew * local.Z), scale * local.Y, local.Z);
        return Square(scale / original.Dot(original)) / Pi;
    }
}
