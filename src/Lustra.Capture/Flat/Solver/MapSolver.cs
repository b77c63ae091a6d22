using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Solves for the maps, whatever the method of capture, by empirical Bayes. Similar pixels are clustered into classes,
/// each class learns a Gaussian prior from its members, and then every pixel is fitted to its own photographs under
/// that prior.
/// </summary>
internal sealed class MapSolver
{
    private readonly int threads;

    public MapSolver(Rig rig, Shot[] shots, int threads)
    {
        (Rig, Shots, this.threads) = (rig, shots, threads);
        Grid = new(shots[0].Width, shots[0].Height);
        StartAsMatte();
    }

    public Rig Rig { get; private set; }

    public Shot[] Shots { get; set; }

    public TexelGrid Grid { get; }

    /// <summary>Standard deviations for each of a texel's unknowns.</summary>
    public static float[] Deviations(float color, float metallic, float roughness, float slope) =>
        [color, color, color, metallic, roughness, slope, slope];

    /// <summary>Solves photographs that see every pixel under several lights.</summary>
    public void SolveStack(ProgressScope progress)
    {
        float[] loose = Deviations(0.3f, 0.15f, 0.1f, 0.05f),
            usual = Deviations(0.1f, 0.15f, 0.1f, 0.05f);
        int drawn = Math.Clamp(300_000 / (Rig.Count * Rig.Effort), 2048, 32768);

        // The first classes are by colour alone. The second use a first fit, which tells gloss from matte of one
        // colour.
        var classes = new PixelClasses(PixelFeatures.OfColor(Grid), most: 12, drawn / 4);
        SharedFit shared = Calibrate(classes, loose, isFirst: true, progress.Part(0, 0.1));
        shared.LearnSpread(rounds: 2, usual);
        FitPixels(classes, shared.Priors, progress.Part(0.1, 0.3));
        classes = new(PixelFeatures.OfFit(Grid, threads), most: Math.Min(32, drawn / 256), drawn, tolerance: 0.02f);
        shared = Calibrate(classes, loose, isFirst: false, progress.Part(0.3, 0.45));
        shared.LearnSpread(rounds: 5, usual);
        FitSurface(classes, shared.Priors, rounds: 1, progress.Part(0.45, 1));
    }

    /// <summary>Learns the classes' means, and refines the rig.</summary>
    public SharedFit Calibrate(PixelClasses classes, float[] deviations, bool isFirst, ProgressScope progress)
    {
        var shared = new SharedFit(Rig, Shots, classes, Grid, deviations, threads);
        if (isFirst)
        {
            shared.Calibrate(rounds: 5, progress.Part(0, 0.2));
            shared.TryOtherKinds();
        }

        shared.Calibrate(rounds: isFirst ? 15 : 6, progress.Part(0.4, 1));
        Rig = shared.Rig;
        return shared;
    }

    /// <summary>
    /// Fits every pixel, and then again with priors on the slopes from the nearest integrable surface.
    /// </summary>
    public void FitSurface(PixelClasses classes, TexelPrior[] priors, int rounds, ProgressScope progress)
    {
        var surface = new Integrability(Grid.Width, Grid.Height);
        FitPixels(classes, priors, progress.Step(0, rounds + 1), surface);
        for (int round = 1; round <= rounds; round++)
        {
            Raster[] slopes = surface.Project(Grid.Rasters[Texel.SlopeX], Grid.Rasters[Texel.SlopeY]);
            FitPixels(classes, priors, progress.Step(round, rounds + 1), round < rounds ? surface : null, slopes);
        }
    }

    /// <summary>Fits every pixel from where it is and from its class's mean, and keeps the better.</summary>
    /// <param name="classes">Which priors apply to a pixel.</param>
    /// <param name="priors">One for each class.</param>
    /// <param name="progress">Reports the fraction that is done.</param>
    /// <param name="surface">Receives the posterior covariance of the slopes.</param>
    /// <param name="slopes">The prior means of the slopes, in place of the classes'.</param>
    public void FitPixels(
        PixelClasses classes,
        TexelPrior[] priors,
        ProgressScope progress,
        Integrability? surface = null,
        Raster[]? slopes = null
    ) =>
        Grid.ForEach(
            threads,
            progress,
            () => new TexelProblem(Rig, Shots, steps: 6),
            (pixels, fit) =>
            {
                TexelPrior prior = classes.Blend(pixels, priors);
                for (int axis = 0; axis < slopes?.Length; axis++)
                {
                    int i = Texel.SlopeX + axis;

                    // Integrability removes one of the slopes' two degrees of freedom, so their precision doubles.
                    prior.Mean[i] = Gather(slopes[axis].Values, pixels);
                    prior.Precision[TexelMatrix.At(i, i)] *= 2;
                }

                Texel texel = Grid.Read(pixels),
                    fresh = prior.Mean.Clamped();
                fit.Load(pixels);
                Equations best = fit.Descend(ref texel, prior),
                    other = fit.Descend(ref fresh, prior);
                Mask isBetter = other.Cost < best.Cost;
                Texel.Take(isBetter, fresh, texel);
                best.Take(isBetter, other);
                Grid.Write(pixels, texel);
                surface?.SetUncertainty(pixels, best.Factor(texel, default).Inverse());
            }
        );

    // Each pixel starts flat and matte, with the colour that explains its mean brightness.
    private void StartAsMatte()
    {
        Texel white = new([1, 1, 1, 0, 0.5f, 0, 0]);
        RgbWide[] gains = TexelProblem.GainsOf(Rig);
        Grid.ForEach(
            threads,
            default,
            () => new Response[Rig.Count],
            (pixels, responses) =>
            {
                Vector2Wide place = TexelGrid.PlaceOf(pixels, Grid.Width, Grid.Height);
                Rig.Respond(place, white.Normal, white[Texel.Roughness], responses);
                RgbWide seen = new(new Wide(5e-4f)),
                    expected = new(new Wide(1e-3f));
                for (int shot = 0; shot < Shots.Length; shot++)
                {
                    RgbWide value = Shots[shot].Read(pixels);
                    Mask isSeen = IsFinite(value.R);
                    seen += TexelProblem.Compand(value).Where(isSeen);
                    expected += TexelProblem
                        .Compand(responses[shot].Shade(white.Color, default) * gains[shot])
                        .Where(isSeen);
                }

                Texel texel = white;
                (texel[0], texel[1], texel[2]) = (seen.R / expected.R, seen.G / expected.G, seen.B / expected.B);
                Grid.Write(pixels, texel);
            }
        );

        // Without a known scale the sample is taken to be as bright as it was photographed, within reason.
        float bright = Grid.Rasters[..3].Max(raster => raster.Quantile(0.9f)),
            factor = Rig.Unknowns[0].Leeway < Rig.FreeScale.Leeway ? 1 : Math.Clamp(bright, 0.3f, 0.8f) / bright;
        Rig = Rig with { Levels = Array.ConvertAll(Rig.Levels, level => level / (factor * factor)) };
        for (int c = 0; c < 3; c++)
        {
            Grid.Rasters[c] = Grid.Rasters[c].Map(root => Math.Clamp(root * factor, Texel.Least[0], 1));
        }
    }
}
