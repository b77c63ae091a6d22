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
        : this(rig, shots, new(shots[0].Width, shots[0].Height), threads) => StartAsMatte();

    public MapSolver(Rig rig, Shot[] shots, TexelGrid start, int threads) =>
        (Rig, Shots, Grid, this.threads) = (rig, shots, start, threads);

    public Rig Rig { get; private set; }

    public Shot[] Shots { get; set; }

    public TexelGrid Grid { get; }

    public Findings Findings { get; set; } = new();

    /// <summary>Standard deviations for a texel's unknowns. Metallic has none, as it is decided apart.</summary>
    public static float[] Deviations(float color, float roughness, float slope) =>
        [color, color, color, 0, roughness, slope, slope];

    /// <summary>Learns the classes' means, and refines the rig.</summary>
    public SharedFit Calibrate(PixelClasses classes, float[] deviations, bool isFirst, ProgressScope progress)
    {
        var shared = new SharedFit(Rig, Shots, classes, Grid, deviations, threads);
        if (Rig is not TwoShotRig)
        {
            // Two shots must have their flash refined first, as they are tried at its scale.
            shared.ChooseKinds(isFresh: isFirst);
        }

        if (isFirst)
        {
            shared.Calibrate(rounds: 5, progress.Part(0.1, 0.2));
            shared.ChooseKinds(isFresh: true);
        }

        shared.Calibrate(rounds: isFirst ? 15 : 6, progress.Part(0.4, 1));
        Adopt(shared);
        return shared;
    }

    /// <summary>Takes the rig of a fit, what it found, and any factor by which it brightened a metal.</summary>
    public void Adopt(SharedFit shared, float factor = 1)
    {
        ScaleSource scale =
            factor != 1 ? ScaleSource.Metal
            : shared.Brightness.IsMeasured ? ScaleSource.Highlight
            : ScaleSource.Exposure;
        (Rig, Findings) = (shared.Rig, new() { Scale = scale, OpenMetallic = shared.OpenMetallic });
        for (int c = 0; c < 3 && factor != 1; c++)
        {
            Grid.Rasters[c] = Grid.Rasters[c].Map(root => MathF.Min(root * MathF.Sqrt(factor), 1));
        }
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
    )
    {
        Raster metal = MetalMask.Of(classes, priors, Grid, threads);
        TexelPrior PriorOf(WideInt pixels)
        {
            Wide metallic = Gather(metal.Values, pixels);
            TexelPrior prior = classes.Blend(pixels, priors, metallic);
            prior.SetMetallic(metallic);
            for (int axis = 0; axis < slopes?.Length; axis++)
            {
                int i = Texel.SlopeX + axis;

                // Integrability removes one of the slopes' two degrees of freedom, so their precision doubles.
                prior.Mean[i] = Gather(slopes[axis].Values, pixels);
                prior.Precision[TexelMatrix.At(i, i)] *= 2;
            }

            return prior;
        }

        FitPixels(PriorOf, progress, triesMean: true, surface);
    }

    /// <summary>
    /// The same under any prior. Without <paramref name="triesMean"/>, a pixel only starts where it is.
    /// </summary>
    public void FitPixels(
        Func<WideInt, TexelPrior> priorOf,
        ProgressScope progress,
        bool triesMean = true,
        Integrability? surface = null
    ) =>
        Grid.ForEach(
            threads,
            progress,
            () => new TexelProblem(Rig, Shots, steps: 6),
            (pixels, fit) =>
            {
                TexelPrior prior = priorOf(pixels);
                Texel texel = Grid.Read(pixels),
                    fresh = prior.Mean.Clamped();
                texel[Texel.Metallic] = fresh[Texel.Metallic];
                fit.Load(pixels);
                Equations best = fit.Descend(ref texel, prior);
                if (triesMean)
                {
                    Equations other = fit.Descend(ref fresh, prior);
                    Mask isBetter = other.Cost < best.Cost;
                    Texel.Take(isBetter, fresh, texel);
                    best.Take(isBetter, other);
                }

                surface?.SetUncertainty(pixels, best.Factor(texel, default).Inverse());
                Grid.Write(pixels, prior.WithKind(texel));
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
            factor = Rig.IsScaleKnown ? 1 : Math.Clamp(bright, 0.3f, 0.8f) / bright;
        Rig = Rig with { Levels = Array.ConvertAll(Rig.Levels, level => level / (factor * factor)) };
        for (int c = 0; c < 3; c++)
        {
            Grid.Rasters[c] = Grid.Rasters[c].Map(root => Math.Clamp(root * factor, Texel.Least[0], 1));
        }
    }
}
