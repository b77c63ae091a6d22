namespace Lustra.Reflectance;

/// <summary>
/// Importance sampling for any BRDF: for each of a few views, a histogram of <c>f cos</c> over half vectors. The
/// highlight barely moves in half-vector space as the view changes, so the nearest tabulated view is enough. A
/// retroreflection peak does move, and is sampled by a separate lobe.
/// </summary>
internal sealed class TabulatedSampler
{
    private const int PolarBins = 96,
        AzimuthBins = 32,
        Elevations = 24,
        AnisotropicViewAzimuths = 12;

    // Defensive sampling: a few cosine samples bound the weights wherever the histogram missed some energy.
    private const float CosineShare = 0.03f;

    private const float RetroShare = 0.4f;

    private readonly bool isIsotropic;

    // 1 - cos of the retroreflection peak's radius, or 0 if there is none.
    private readonly float retroSpread;
    private readonly Histogram2D histograms;

    public TabulatedSampler(Brdf brdf)
    {
        isIsotropic = brdf.IsIsotropic;
        retroSpread = Peaks.RetroRadius(brdf) is { } radius ? radius * radius / 2 : 0;
        const int Cells = PolarBins * AzimuthBins;
        float[] weights = new float[Cells * Elevations * (isIsotropic ? 1 : AnisotropicViewAzimuths)];
        for (int layer = 0; layer < weights.Length / Cells; layer++)
        {
            var (azimuth, elevation) = Math.DivRem(layer, Elevations);
            double phi = isIsotropic ? 0 : (360 * (azimuth + 0.5) / AnisotropicViewAzimuths) - 180;
            Tabulate(
                brdf,
                new(Directions.FromDegrees(90 * (elevation + 0.5) / Elevations, phi)),
                weights.AsSpan(layer * Cells, Cells)
            );
        }

        histograms = new(weights, PolarBins, AzimuthBins);
    }

    public Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random)
    {
        if (retroSpread == 0)
        {
            return SampleHistogram(view, random);
        }

        Mask isRetro = Directions.Choose(new(RetroShare), ref random.Y);
        Wide versine = 2 * retroSpread * random.Y / (retroSpread + (2 * (1 - random.Y)));
        return Vector3Wide.Select(
            isRetro,
            Frame.About(view).ToWorld(Directions.FromVersine(versine, random.X)),
            SampleHistogram(view, random)
        );
    }

    public Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view)
    {
        Wide density = HistogramPdf(light, view);
        if (retroSpread == 0)
        {
            return density;
        }

        // The retroreflection lobe is proportional to 1 / (spread + 1 - cos)^2, whose heavy tail covers any peak's.
        Vector3Wide chord = light - view;
        Wide retro = retroSpread * (retroSpread + 2) / (4 * Pi) / Square(retroSpread + (0.5f * chord.Dot(chord)));
        return Lerp(density, retro, new(RetroShare));
    }

    private Vector3Wide SampleHistogram(in Vector3Wide view, Vector2Wide random)
    {
        Mask useCosine = Directions.Choose(new(CosineShare), ref random.Y);
        Vector3Wide half = ToHalfVector(histograms.Sample(random, out _, HistogramFor(view)));
        if (isIsotropic)
        {
            var (sin, cos) = view.Azimuth();
            half = half.TurnedAboutZ(sin, cos);
        }

        Vector3Wide light = view.ReflectedAbout(half);
        return Any(useCosine) ? Vector3Wide.Select(useCosine, Directions.SampleCosine(random), light) : light;
    }

    private Wide HistogramPdf(in Vector3Wide light, in Vector3Wide view)
    {
        Vector3Wide half = (light + view).Normalized();
        Wide cosDifference = view.Dot(half);
        if (isIsotropic)
        {
            var (sin, cos) = view.Azimuth();
            half = half.TurnedAboutZ(-sin, cos);
        }

        Vector2Wide point = new(Sqrt(Sqrt(Sqrt(half.SinSquared / (1 + half.Z)))), (half.Phi * (0.5f / Pi)) + 0.5f);
        Wide density = histograms.Pdf(point, HistogramFor(view));
        return Lerp(
            density / Max(SolidAngle(point.X, cosDifference), Tiny),
            Directions.CosinePdf(light),
            new(CosineShare)
        );
    }

    // x is the eighth root of 1 - cos(theta_h), so the innermost bins are thousandths of a degree wide.
    private static Vector3Wide ToHalfVector(in Vector2Wide point) =>
        Directions.FromVersine(Square(Square(Square(point.X))), point.Y - 0.5f);

    // The Jacobian from the histogram's unit square to the solid angle of light directions.
    private static Wide SolidAngle(Wide x, Wide cosDifference) =>
        8 * Square(x * x * x) * x * (2 * Pi * 4) * cosDifference;

    private static void Tabulate(Brdf brdf, in Vector3Wide view, Span<float> weights)
    {
        SurfacePoint at = default;
        for (int cell = 0; cell < weights.Length; cell += Lanes)
        {
            var (row, column) = Math.DivRem(cell, PolarBins);
            Wide sum = default;
            for (float offset = 0.25f; offset < 1; offset += 0.5f)
            {
                Vector2Wide point = new(Counting(column + offset) / PolarBins, new((row + offset) / AzimuthBins));
                Vector3Wide half = ToHalfVector(point),
                    light = view.ReflectedAbout(half);
                Wide value = brdf.Evaluate(light, view, at).Mean * light.Z * SolidAngle(point.X, view.Dot(half));
                sum += Where((value > 0) & (value < float.MaxValue), value);
            }

            sum.CopyTo(weights[cell..]);
        }
    }

    private WideInt HistogramFor(in Vector3Wide view)
    {
        WideInt elevation = ToIndex(view.Theta * (Elevations * 2 / Pi), Elevations - 1);
        return isIsotropic
            ? elevation
            : elevation
                + (
                    ToIndex((view.Phi + Pi) * (AnisotropicViewAzimuths / (2 * Pi)), AnisotropicViewAzimuths - 1)
                    * Elevations
                );
    }
}
