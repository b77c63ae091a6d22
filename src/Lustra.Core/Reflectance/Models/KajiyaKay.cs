namespace Lustra.Reflectance.Models;

/// <summary>
/// Kajiya and Kay's fibre shading, for any isotropic lobe, with the fibres along the tangent. The lobe is evaluated
/// about the fibre's normal that is nearest the half vector, which stretches its highlight into a cone. The result is
/// scaled to the lobe's albedo at normal incidence. At grazing angles it reflects up to 1.5 times that, so a bright
/// lobe is scaled down further to conserve energy.
/// </summary>
internal sealed class KajiyaKay : Brdf
{
    private const int Bins = 256,
        Views = 33;
    private const float CosineShare = 0.05f;

    public static readonly FlagParameter Raw = new(
        "raw",
        "Keep the lobe's albedo head-on, even if the streak then gains energy from the side"
    );

    private static readonly TermParameter Lobe = new(
        "lobe",
        ModelCatalog.All,
        "microfacet",
        "The isotropic lobe to draw out"
    );

    public static readonly Definition Definition = new(
        "kajiya-kay",
        "Any isotropic lobe, drawn out into a streak as on hair or satin",
        "Kajiya and Kay 1989",
        [Lobe, Raw],
        From
    )
    {
        Roughness = "That of its lobe, which sets the streak's width.",
    };

    private readonly Brdf lobe;

    // The sampler: for each tilt of the view along the fibres, a histogram of the light's angle from the specular cone.
    private readonly Histogram2D offsets;
    private readonly float scale = 1;

    private KajiyaKay(Brdf lobe, bool isRaw)
    {
        this.lobe = lobe;
        float[] weights = new float[Views * Bins];
        for (int first = 0; first < weights.Length; first += Lanes)
        {
            float tilt = (first / Bins / (Views - 1f) * 2) - 1;
            Vector3Wide view = new(Directions.FromDegrees(tilt * 89, 0));
            Wide place = Counting((first % Bins) + 0.5f) / Bins;
            Vector3Wide light = OnCone(view, place, Wide.Zero);
            (Evaluate(light, view, default(SurfacePoint)).Mean * Square(light.Z) * OffsetJacobian(place)).CopyTo(
                weights,
                first
            );
        }

        offsets = new(weights, Bins, 1);
        float headOn = lobe.Albedo(Vector3.UnitZ).Max,
            kept = headOn / MathF.Max(SampledAlbedo(Vector3.UnitZ, 1 << 14).Max, Tiny);
        scale = isRaw ? kept : MathF.Min(kept, MathF.Max(headOn, 1) / MathF.Max(HighestAlbedo(), Tiny));
    }

    public override bool IsIsotropic => false;

    internal override bool IsMeasured => lobe.IsMeasured;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide sum = light + view;
        var (sin, cos) = new Vector3Wide(sum.Z, sum.Y, Wide.Zero).Azimuth();
        Vector3Wide Turned(in Vector3Wide v) => new(v.X, (v.Y * cos) - (v.Z * sin), (v.Y * sin) + (v.Z * cos));

        return lobe.Evaluate(Turned(light), Turned(view), at) * scale;
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isCosine = Directions.Choose(new(CosineShare), ref random.Y);
        Vector3Wide light = OnCone(view, offsets.Sample(random, out _, Layer(view)).X, (2 * random.Y) - 1);
        return Vector3Wide.Select(isCosine, Directions.SampleCosine(random), light);
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Wide offset = (Tilt(light) + Tilt(view)) * (1 / Pi),
            place = 0.5f + (0.5f * Vector.CopySign(Pow(Abs(offset), 1f / 3), offset));
        Wide radiusSquared = Square(light.Y) + Square(light.Z);
        Wide cone =
            offsets.Pdf(new(place, Wide.Zero), Layer(view))
            * light.Z
            / Max(2 * OffsetJacobian(place) * radiusSquared, Tiny);
        return Lerp(cone, Directions.CosinePdf(light), new(CosineShare));
    }

    private float HighestAlbedo() =>
        (
            from angle in (int[])[45, 75, 89]
            from azimuth in (int[])[0, 45, 90]
            select SampledAlbedo(Directions.FromDegrees(angle, azimuth), 1 << 11).Max
        ).Max();

    private static KajiyaKay From(Arguments a) =>
        a.Term<Brdf>(Lobe) is { IsIsotropic: true } lobe
            ? new(lobe.BlurMirror(), a[Raw])
            : throw a.Error("the lobe is anisotropic already. Give kajiya-kay an isotropic one.");

    // The angle out of the plane across the fibres.
    private static Wide Tilt(in Vector3Wide direction) =>
        Atan2(direction.X, Sqrt(Square(direction.Y) + Square(direction.Z)));

    private static WideInt Layer(in Vector3Wide view) =>
        ToIndex((((Tilt(view) * (1 / Pi)) + 0.5f) * (Views - 1)) + 0.5f, Views - 1);

    // Maps a place in the histogram to a direction. The angle from the cone is cubic in the place, so the bins are
    // finest on the cone. A tilt past the fibre's axis gives a direction below the horizon, which is discarded.
    private static Vector3Wide OnCone(in Vector3Wide view, Wide place, Wide sinAround)
    {
        Wide t = (2 * place) - 1;
        var (sin, cos) = SinCos((Pi * t * t * t) - Tilt(view));
        return new(sin, cos * sinAround, cos * SafeSqrt(1 - Square(sinAround)));
    }

    private static Wide OffsetJacobian(Wide place) => 6 * Pi * Max(Square((2 * place) - 1), 1e-5f);
}
