using Lustra.Fitting;
using Lustra.Measured.Lab;
using Lustra.Reflectance.Models;
using Lustra.Training;

namespace Lustra.Capture;

/// <summary>
/// A material from photographs: a fitted model, times a smooth correction that makes it meet them. The correction fades
/// out past the last light, and there the model carries on alone.
/// </summary>
internal sealed class CapturedBrdf : Brdf
{
    private const float FadeAngle = 20 * Directions.Degree,
        Bending = 1,
        MinOutlier = 0.08f;

    private static readonly AngleAxes Axes = new(IsIsotropic: true, Knee: 0.02f);
    private static readonly int[][] Levels =
    [
        [5, 2, 2, 1],
        [9, 2, 3, 1],
        [17, 3, 5, 1],
        [33, 5, 9, 1],
        [65, 9, 17, 1],
        [129, 17, 33, 1],
    ];

    private readonly Brdf model;
    private readonly AngleGrid correction;

    // Added before taking ratios, so that they mean something where the model is black.
    private readonly float floor;
    private readonly float lastThetaDifference;

    /// <summary>
    /// A draft, for refining lights, is coarser and reciprocal, so it cannot hide a misplaced light by shifting its
    /// highlight.
    /// </summary>
    public CapturedBrdf(Brdf model, Observation[] observations, bool isDraft)
    {
        this.model = model;
        lastThetaDifference = observations.Max(observation => observation.Phi) / 2 * Directions.Degree;
        TrainingPacket[] samples = Sample(observations, isDraft ? 50_000 : 200_000);
        floor = MathF.Max(
            0.1f / Pi * samples.Select(sample => sample.Pixel.Mean[0] / sample.Light.Z[0]).Median(),
            1e-5f
        );

        int[][] levels = isDraft ? Levels[..^1] : Levels;
        correction = Linearize(samples, null, isDraft).Refine(new(levels[0]), levels[..^1]).Refined(levels[^1]);
        for (int step = 0; step < (isDraft ? 1 : 3); step++)
        {
            correction = Linearize(samples, correction, isDraft).Refine(correction, [levels[^1]]);
        }
    }

    internal override bool IsMeasured => true;

    public static Brdf FitModel(Observation[] observations, int threads)
    {
        // Only light from behind shows how far Fresnel reflectance rises, so without it the rise is fixed at the
        // physical one.
        bool seesGrazing = observations.Max(observation => observation.Phi) > 110;
        var search = new MultiStart(count => Sample(observations, count), new() { Threads = threads });
        (Brdf Model, double[] Point) fit = (null!, []);
        for (int lobes = 1; lobes <= (seesGrazing ? 2 : 1); lobes++)
        {
            var space = new ModelSpace(
                ModelCatalog.All,
                Templates.Create(seesGrazing ? "ggx" : "ggx:rs=1", lobes),
                isIsotropic: true
            );
            double[] point = search.Search(space, fit.Point).Point;
            fit = (space.Build(point), point);
        }

        return fit.Model;
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        var point = Axes.Locate(light, view);
        Wide beyond = Clamp(((point.Place.Z * (Pi / 2)) - lastThetaDifference) / FadeAngle, 0, 1);
        RgbWide log = correction.At(point) * (1 - (beyond * beyond * (3 - (2 * beyond))));
        return Corrected(model.Eval(light, view, at), log).NonNegative();
    }

    private static TrainingPacket[] Sample(Observation[] observations, int count)
    {
        // Each observation needs a full vector of pixels, so a small draw takes only some observations.
        int stride = ((observations.Length - 1) / Math.Max(count / 64, 1)) + 1;
        Observation[] used = [.. observations.OrderBy(observation => observation.Phi).Where((_, i) => i % stride == 0)];
        return
        [
            .. used.SelectMany((observation, i) =>
                observation.SamplePixels(count / used.Length, seed: i).Select(observation.ToSample)
            ),
        ];
    }

    private static RgbWide Each(in RgbWide value, Func<Wide, Wide> function) =>
        new(function(value.R), function(value.G), function(value.B));

    private RgbWide Corrected(in RgbWide modelled, in RgbWide log)
    {
        RgbWide lift = new(new Rgb(floor));
        return ((modelled + lift) * new RgbWide(Exp(log.R), Exp(log.G), Exp(log.B))) - lift;
    }

    // A Gauss-Newton step on the tone-mapped error: a target for the log correction at each sample, weighted by the
    // squared derivative of the tone curve.
    private MultilevelFit Linearize(TrainingPacket[] samples, AngleGrid? current, bool isReciprocal)
    {
        var points = Array.ConvertAll(samples, sample => Axes.Locate(sample.Light, sample.View));
        RgbWide[] wanted = new RgbWide[samples.Length],
            weights = new RgbWide[samples.Length];
        var residuals = new Wide[samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            ref readonly TrainingPacket sample = ref samples[i];
            RgbWide log = current?.At(points[i]) ?? default,
                lift = new(floor * Pi * sample.Light.Z);
            RgbWide pixel =
                Corrected(model.Eval(sample.Light, sample.View, default), log).NonNegative() * (Pi * sample.Light.Z);
            RgbWide residual = sample.Mapped - ScoreCurve.Apply(pixel),
                ratio = Each(sample.Pixel + lift, Log) - Each(pixel + lift, Log);

            // The first step takes the secant between prediction and photograph, which cannot overshoot.
            RgbWide derivative = Each(
                current is null ? Each((sample.Pixel + lift) * (pixel + lift), Sqrt) : pixel + lift,
                x => ScoreCurve.LogDerivative(x, ScoreCurve.Apply(x))
            );
            wanted[i] =
                log + (current is null ? ratio : Each(residual * Each(derivative, x => 1 / x), x => Clamp(x, -1, 1)));
            weights[i] = (derivative * derivative).Where(
                (sample.Weight > 0) & ~(sample.IsClipped & (residual.Largest < 0))
            );
            wanted[i] = log - (log - wanted[i]).OnlyBelow(sample.IsClipped);
            residuals[i] = Where(points[i].Place.X > 0.15f, Abs(residual.Mean));
        }

        // Outliers such as dust, scratches and cast shadows get no weight. The highlight is exempt, since large
        // residuals are normal there.
        float limit = current is null
            ? float.MaxValue
            : MathF.Max(MinOutlier, 12 * residuals.Select(residual => residual[0]).Median());
        float mean = (weights.Sum(weight => Vector.Sum(weight.Mean)) / (weights.Length * Lanes)) + Tiny;
        weights = [.. weights.Zip(residuals, (weight, residual) => (weight * (1 / mean)).Where(residual < limit))];
        var mirrored = points.Select(point => point with { Place = point.Place with { Y = 1 - point.Place.Y } });
        return isReciprocal
            ? new([.. points, .. mirrored], [.. wanted, .. wanted], [.. weights, .. weights], Bending)
            : new(points, wanted, weights, Bending);
    }
}
