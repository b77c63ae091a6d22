namespace Lustra.Analysis;

/// <summary>
/// Evaluates a material at many pairs of directions, swapped and turned, and weighs each difference by the light that
/// it carries.
/// </summary>
internal sealed class SymmetrySurvey
{
    private const int Pairs = 1 << 16;

    private readonly Brdf brdf;

    public SymmetrySurvey(Brdf brdf)
    {
        this.brdf = brdf;
        double total = 0,
            swapped = 0,
            turned = 0;
        for (int first = 0; first < Pairs; first += Lanes)
        {
            // Defensive sampling: half the lights come from the material's sampler, which finds its peaks, and half
            // from the cosine.
            Vector3Wide view = Directions.SampleCosine(Sobol.Points(first, seed: 1));
            Vector2Wide random = Sobol.Points(first, seed: 2);
            Mask isOwn = Directions.Choose(new(0.5f), ref random.X);
            Vector3Wide light = Vector3Wide.Select(
                isOwn,
                brdf.SampleDirection(view, random, default),
                Directions.SampleCosine(random)
            );
            Wide weight = Where(
                light.Z > 0,
                light.Z / (Directions.CosinePdf(light) + brdf.DirectionPdf(light, view, default))
            );
            var (sin, cos) = SinCos(2 * Pi * Sobol.Points(first, seed: 3).X);
            RgbWide value = Evaluate(light, view);
            total += Size(value, weight);
            swapped += Size(value - Evaluate(view, light), weight);
            turned += Size(value - Evaluate(light.TurnedAboutZ(sin, cos), view.TurnedAboutZ(sin, cos)), weight);

            // Formulas break at the edges: along the horizon, at the normal, in the mirror direction and straight back.
            Vector3Wide grazing = new Vector3Wide(view.X, view.Y, Exp(-16 * random.Y)).Normalized();
            Evaluate(grazing, light);
            Evaluate(light, grazing);
            Evaluate(grazing, grazing);
            Evaluate(new(-grazing.X, -grazing.Y, grazing.Z), grazing);
            Evaluate(new(Vector3.UnitZ), first == 0 ? new(Vector3.UnitZ) : view);
        }

        (NonReciprocity, Anisotropy) = total > 0 ? (swapped / total, turned / total) : (0, 0);
    }

    public int Values { get; private set; }

    /// <summary>How many of the values were negative, infinite or NaN.</summary>
    public int BadValues { get; private set; }

    /// <summary>The mean change on swapping light and view, over the mean value.</summary>
    public double NonReciprocity { get; }

    /// <summary>The mean change on turning the surface at random, over the mean value.</summary>
    public double Anisotropy { get; }

    private static float Size(in RgbWide value, Wide weight)
    {
        Wide size = (Abs(value.R) + Abs(value.G) + Abs(value.B)) * weight;
        return Vector.Sum(Where(IsFinite(size), size));
    }

    private RgbWide Evaluate(in Vector3Wide light, in Vector3Wide view)
    {
        static Mask IsBad(Wide x) => ~IsFinite(x) | (x < 0);

        RgbWide value = brdf.Evaluate(light, view, default(SurfacePoint));
        Values += Lanes;
        BadValues += Vector.CountWhereAllBitsSet(IsBad(value.R) | IsBad(value.G) | IsBad(value.B));
        return value;
    }
}
