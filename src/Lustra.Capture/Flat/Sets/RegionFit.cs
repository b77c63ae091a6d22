using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat.Sets;

/// <summary>
/// A <see cref="LobeSum"/> for each region, fitted to all of them at once by reweighted, non-negative least squares:
/// <c>pixel = irradiance * sum over regions and terms of share * weight * shape * (colour, if the term is body)</c>.
/// Errors are of square roots, which is near to sRGB. The gloss of a non-metal is colourless.
/// </summary>
internal sealed class RegionFit
{
    private const int Terms = LobeSum.Terms,
        Sweeps = 200,
        LeastPixels = 32;

    private const float LeastRange = 0.03f;

    // Added to a pixel before its root is taken.
    private const float Dark = 0.003f;

    // The errors from which a pixel counts as an outlier: one that is too dark is most often in a cast shadow.
    private const float Shadow = 0.2f,
        Glint = 0.3f;

    private readonly int steps;
    private readonly Texel[] texels;
    private readonly RegionSample[] samples;
    private readonly Wide[][] shares;
    private readonly bool[] isMetal,
        hasSheen;
    private readonly RgbWide[] predictions;
    private readonly Rgb[] weights;

    /// <param name="regions">How the sample is divided.</param>
    /// <param name="texels">Those of the samples' packets.</param>
    /// <param name="samples">What is fitted.</param>
    /// <param name="steps">Of Gauss-Newton, from the samples' starts.</param>
    /// <param name="plain">The regions whose body is diffuse light alone, with no sheen.</param>
    public RegionFit(Regions regions, Texel[] texels, RegionSample[] samples, int steps, params int[] plain)
    {
        (Regions, this.texels, this.samples, this.steps) = (regions, texels, samples, steps);
        shares = Array.ConvertAll(texels, texel =>
        {
            var own = new Wide[regions.Count];
            regions.Shares(texel, own);
            return own;
        });
        isMetal = [.. Enumerable.Range(0, regions.Count).Select(k => Mean(k, texel => texel[Texel.Metallic]) > 0.5f)];
        hasSheen = [.. isMetal.Select((metal, region) => !metal && !plain.Contains(region))];
        (predictions, weights) = (Array.ConvertAll(samples, sample => sample.Start), new Rgb[regions.Count * Terms]);
        Wide[][] columns = Array.ConvertAll(weights, _ => new Wide[samples.Length]);
        for (int step = 0; step < steps; step++)
        {
            Solve(columns);
            Predict();
        }

        Loss = samples.Select((one, i) => one.Shot is null ? 0.0 : Vector.Sum(LossOf(one, predictions[i]))).Sum();
    }

    public Regions Regions { get; }

    /// <summary>On the photographs alone.</summary>
    public double Loss { get; }

    public bool HasSheen(int region) => hasSheen[region];

    public RegionFit WithoutSheen(int[] regions) => new(Regions, texels, samples, steps, regions);

    /// <summary>
    /// The samples, with each photograph's light scaled to suit this fit, as the maps' highlight has bent the solved
    /// exposures. Their geometric mean stays. Each sample starts from this fit's prediction.
    /// </summary>
    public RegionSample[] Reexposed()
    {
        int shots = samples.Max(sample => sample.Shot ?? 0) + 1;
        double[] slopes = new double[shots],
            curvatures = new double[shots];
        for (int i = 0; i < samples.Length; i++)
        {
            for (int c = 0; c < 3 && samples[i].Shot is { } shot; c++)
            {
                Wide prediction = predictions[i].Channel(c),
                    slope = 0.5f * prediction / Sqrt(prediction + Dark);
                var (error, counts, scale) = ErrorOf(samples[i].Value.Channel(c), prediction);
                Wide weighted = Where(counts, slope * samples[i].Weight / (1 + Square(error / scale)));
                slopes[shot] -= Vector.Sum(weighted * error);
                curvatures[shot] += Vector.Sum(weighted * slope);
            }
        }

        double[] logs = [.. slopes.Select((slope, i) => Math.Clamp(slope / (curvatures[i] + 1e-6), -1, 1))];
        double mean = logs.Average();
        return
        [
            .. samples.Select((sample, i) =>
            {
                float gain = sample.Shot is { } shot ? (float)Math.Exp(logs[shot] - mean) : 1;
                return sample with { Irradiance = sample.Irradiance * gain, Start = predictions[i] * gain };
            }),
        ];
    }

    /// <summary>The standard deviation of a region's grey level in the maps, over its mean.</summary>
    public float ContrastOf(int region)
    {
        float mean = Mean(region, texel => texel.Color.Mean);
        return MathF.Sqrt(Mean(region, texel => Square(texel.Color.Mean - mean))) / (mean + 1e-4f);
    }

    /// <summary>The mean base colour of a region, in the maps.</summary>
    public Rgb ColorOf(int region)
    {
        float Channel(int c) => Mean(region, texel => Square(texel[c]));
        return new(Channel(0), Channel(1), Channel(2));
    }

    /// <summary>A region's material where the maps have this base colour; without its gloss, if asked.</summary>
    public LobeSum MaterialOf(int region, Rgb color, bool hasGloss = true) =>
        new([
            .. weights[(region * Terms)..((region + 1) * Terms)]
                .Select((weight, term) => IsBody(region, term) ? weight * color : weight * (hasGloss ? 1 : 0)),
        ]);

    /// <summary>A split over the range that a trait has in a region; null if it has next to none.</summary>
    public Split? SplitOf(int region, Trait trait)
    {
        float[] values =
        [
            .. texels
                .SelectMany((texel, i) =>
                    Enumerable
                        .Range(0, Lanes)
                        .Where(lane => shares[i][region][lane] > 0.5f)
                        .Select(lane => Split.ValueOf(trait, texel)[lane])
                )
                .Order(),
        ];
        int tail = values.Length / 12;
        return values.Length >= LeastPixels && values[^(tail + 1)] - values[tail] > LeastRange
            ? new(region, trait, values[tail], values[^(tail + 1)])
            : null;
    }

    // Positive where the prediction is too bright. A clipped pixel is only a lower bound.
    [MethodImpl(AggressiveInlining)]
    private static (Wide Error, Mask Counts, Wide Scale) ErrorOf(Wide value, Wide prediction)
    {
        Wide error = Sqrt(prediction + Dark) - Sqrt(Abs(value) + Dark);
        Mask counts = ~((value < 0) & (error > 0));
        return (Where(counts, error), counts, Select(error > 0, new Wide(Shadow), new Wide(Glint)));
    }

    // Cauchy's loss.
    private static Wide LossOf(RegionSample sample, in RgbWide prediction)
    {
        Wide sum = default;
        for (int c = 0; c < 3; c++)
        {
            var (error, _, scale) = ErrorOf(sample.Value.Channel(c), prediction.Channel(c));
            sum += Square(scale) * Log(1 + Square(error * sample.Weight / scale));
        }

        return sum;
    }

    private bool IsBody(int region, int term) => term < LobeSum.BodyTerms || isMetal[region];

    private float Mean(int region, Func<Texel, Wide> value)
    {
        Wide sum = default,
            count = default;
        for (int i = 0; i < texels.Length; i++)
        {
            (sum, count) = (sum + (shares[i][region] * value(texels[i])), count + shares[i][region]);
        }

        return Vector.Sum(sum) / (Vector.Sum(count) + 1e-9f);
    }

    private void Solve(Wide[][] columns)
    {
        // The three channels of a body's term have an unknown each, and those of a gloss share one.
        int count = 0;
        int[][] unknowns =
        [
            .. weights.Select((_, i) => IsBody(i / Terms, i % Terms) ? [count++, count++, count++] : Tied(count++)),
        ];
        static int[] Tied(int unknown) => [unknown, unknown, unknown];

        double[][] gram = [.. Enumerable.Range(0, count).Select(_ => new double[count])];
        double[] slopes = new double[count];
        var target = new Wide[samples.Length];
        for (int c = 0; c < 3; c++)
        {
            Linearize(c, columns, target);
            for (int i = 0; i < columns.Length; i++)
            {
                slopes[unknowns[i][c]] += Vector.Sum(Dot(columns[i], target));
                for (int j = 0; j <= i; j++)
                {
                    gram[unknowns[j][c]][unknowns[i][c]] = gram[unknowns[i][c]][unknowns[j][c]] += Vector.Sum(
                        Dot(columns[i], columns[j])
                    );
                }
            }
        }

        double[] found = NonNegativeLeastSquares.Solve(gram, slopes, Sweeps).Weights;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = new((float)found[unknowns[i][0]], (float)found[unknowns[i][1]], (float)found[unknowns[i][2]]);
        }
    }

    private void Linearize(int channel, Wide[][] columns, Wide[] target)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            RegionSample sample = samples[i];
            Wide prediction = predictions[i].Channel(channel),
                color = Square(texels[sample.Packet][channel]),
                slope = 0.5f / Sqrt(prediction + Dark);
            var (error, counts, scale) = ErrorOf(sample.Value.Channel(channel), prediction);
            Wide weight = Where(counts, sample.Weight / Sqrt(1 + Square(error * sample.Weight / scale))),
                light = weight * slope * sample.Irradiance.Channel(channel);
            target[i] = weight * ((slope * prediction) - error);
            for (int region = 0; region < isMetal.Length; region++)
            {
                Wide gloss = light * shares[sample.Packet][region],
                    body = gloss * color,
                    sheen = hasSheen[region] ? body : Wide.Zero;
                for (int term = 0; term < Terms; term++)
                {
                    Wide factor =
                        term is >= LobeSum.DiffuseTerms and < LobeSum.BodyTerms ? sheen
                        : IsBody(region, term) ? body
                        : gloss;
                    columns[(region * Terms) + term][i] = sample.Shapes[term] * factor;
                }
            }
        }
    }

    private void Predict()
    {
        for (int i = 0; i < samples.Length; i++)
        {
            RegionSample sample = samples[i];
            RgbWide body = default,
                gloss = default;
            for (int region = 0; region < isMetal.Length; region++)
            {
                for (int term = 0; term < Terms; term++)
                {
                    (IsBody(region, term) ? ref body : ref gloss) +=
                        new RgbWide(weights[(region * Terms) + term])
                        * (sample.Shapes[term] * shares[sample.Packet][region]);
                }
            }

            predictions[i] = ((body * texels[sample.Packet].Color) + gloss) * sample.Irradiance;
        }
    }
}
