namespace Lustra.Rendering.Denoising;

/// <summary>One pass of the denoiser.</summary>
/// <param name="Radius">Of the disc of taps about a pixel.</param>
/// <param name="Spacing">Pixels from tap to tap.</param>
/// <param name="Falloff">A tap on the rim counts e to the minus this.</param>
/// <param name="Slack">The squared difference, in variances, that is put down to noise.</param>
/// <param name="Tolerance">Each further difference of this size divides a tap's weight by e.</param>
internal sealed record FilterPass(int Radius, int Spacing, float Falloff, float Slack, float Tolerance);

/// <summary>
/// One thread's filter. For each pixel p, and a pixel to a lane, it finds the a and b that minimise
/// <code>
///   sum over taps q of  w_q (colour_q - a - b . x_q)^2  +  ridge |b|^2,
/// </code>
/// where x holds the tap's offset and its features less the pixel's, and keeps a. With X the rows (1, x), that is the
/// sum of <c>w_q (z . X_q) colour_q</c>, for z the first column of the inverse of the normal matrix.
/// </summary>
internal sealed class Regression
{
    // The ridge, as a share of the pixel's variance over its squared colour.
    private const float Ridge = 0.1f,
        MinRidge = 1e-4f;

    // A squared colour counts as at least this share of the typical one, and a variance as at least this share of that.
    private const float Dark = 5e-4f,
        MinVariance = 1e-6f;

    private readonly FilterPass pass;
    private readonly Planes features,
        guide,
        source;
    private readonly Neighbour[] taps;
    private readonly int terms;
    private readonly float dark;

    // A row of taps for each term of X, and the same times the weights.
    private readonly Wide[] design,
        weighted;
    private readonly Wide[] matrix,
        solution;
    private readonly int[] rowStarts;

    /// <summary>
    /// The weights come from <paramref name="guide"/>. Its last plane, like the source's, is a variance.
    /// </summary>
    public Regression(FilterPass pass, Planes features, Planes guide, Planes source, float typical)
    {
        dark = MathF.Max(Dark * typical * typical, Tiny);
        (this.pass, this.features, this.guide, this.source) = (pass, features, guide, source);
        List<Neighbour> disc = [];
        for (int y = -pass.Radius; y <= pass.Radius; y++)
        {
            for (int x = -pass.Radius; x <= pass.Radius; x++)
            {
                if ((x * x) + (y * y) <= pass.Radius * (pass.Radius + 1))
                {
                    disc.Add(new(x * pass.Spacing, y * pass.Spacing, new Vector2(x, y) / pass.Radius));
                }
            }
        }

        (taps, terms) = ([.. disc], features.Count + 2);
        (design, weighted) = (new Wide[terms * taps.Length], new Wide[terms * taps.Length]);
        rowStarts = SkylineSystem.Outline(terms, _ => 0);
        (matrix, solution) = (new Wide[rowStarts[^1]], new Wide[terms]);
        for (int i = 0; i < taps.Length; i++)
        {
            (design[i], design[taps.Length + i], design[(2 * taps.Length) + i]) = (
                Wide.One,
                new(taps[i].Offset.X),
                new(taps[i].Offset.Y)
            );
        }
    }

    public void FilterLine(int y, Planes target)
    {
        for (int x = 0; x < source.Width; x += Lanes)
        {
            Wide square = new(dark);
            for (int channel = 0; channel < source.Count - 1; channel++)
            {
                square += Square(Load(ref guide[x, y, channel]));
            }

            Wide variance = Load(ref source[x, y, source.Count - 1]) / square;
            if (!Any(variance > MinVariance))
            {
                for (int plane = 0; plane < source.Count; plane++)
                {
                    Load(ref source[x, y, plane]).StoreUnsafe(ref target[x, y, plane]);
                }

                continue;
            }

            Weigh(x, y, square * MinVariance);
            Linearize(x, y, MultiplyAdd(variance, new(Ridge), MinRidge));
            Solve();
            Apply(x, y, target);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide Load(ref float first, nint offset = 0) => Vector.LoadUnsafe(ref Unsafe.Add(ref first, offset));

    // The squared difference of two colours, in variances.
    [MethodImpl(AggressiveInlining)]
    private static Wide Distance(ref float p, ref float q, nint shift, nint row, bool hasAlpha, Wide floor)
    {
        p = ref Unsafe.Add(ref p, shift);
        q = ref Unsafe.Add(ref q, shift);
        Vector3Wide difference = new(
            Load(ref q) - Load(ref p),
            Load(ref q, row) - Load(ref p, row),
            Load(ref q, 2 * row) - Load(ref p, 2 * row)
        );
        Wide sum = difference.Dot(difference);
        nint last = 3 * row;
        if (hasAlpha)
        {
            (sum, last) = (sum + Square(Load(ref q, last) - Load(ref p, last)), last + row);
        }

        return sum / (Load(ref q, last) + Load(ref p, last) + floor);
    }

    // The non-local means weights: compares the five-pixel cross about each tap with the one about the centre.
    private void Weigh(int x, int y, Wide floor)
    {
        nint row = guide.Row,
            line = guide.Line;
        bool hasAlpha = guide.Count > 4;
        ref float p = ref guide[x, y];
        for (int i = 0; i < taps.Length; i++)
        {
            ref float q = ref Unsafe.Add(ref p, (taps[i].Y * line) + taps[i].X);
            weighted[i] =
                Distance(ref p, ref q, 0, row, hasAlpha, floor)
                + Distance(ref p, ref q, -1, row, hasAlpha, floor)
                + Distance(ref p, ref q, 1, row, hasAlpha, floor)
                + Distance(ref p, ref q, -line, row, hasAlpha, floor)
                + Distance(ref p, ref q, line, row, hasAlpha, floor);
        }

        ref float inside = ref features[x, y];
        Wide scale = new(-1 / pass.Tolerance);
        for (int i = 0; i < taps.Length; i++)
        {
            // The cut at -20 keeps denormals out of the sums.
            Wide excess = Max((weighted[i] * 0.2f) - pass.Slack, 0),
                exponent = MultiplyAdd(excess, scale, -pass.Falloff * taps[i].Offset.LengthSquared());
            weighted[i] = Where(
                exponent > -20,
                Exp(exponent) * Load(ref inside, (taps[i].Y * features.Line) + taps[i].X)
            );
        }
    }

    // Builds the lower triangle of the normal matrix, X^T W X plus the ridge.
    private void Linearize(int x, int y, Wide ridge)
    {
        int count = taps.Length;
        nint line = features.Line;
        ReadOnlySpan<Wide> weights = weighted.AsSpan(0, count);
        for (int a = 0; a < terms; a++)
        {
            Span<Wide> term = design.AsSpan(a * count, count),
                scaled = weighted.AsSpan(a * count, count);
            if (a >= 3)
            {
                ref float feature = ref features[x, y, a - 2];
                Wide own = Load(ref feature);
                for (int i = 0; i < count; i++)
                {
                    term[i] = Load(ref feature, (taps[i].Y * line) + taps[i].X) - own;
                }
            }

            for (int i = 0; i < count; i++)
            {
                scaled[i] = term[i] * weights[i];
            }

            for (int b = 0; b <= a; b++)
            {
                matrix[rowStarts[a] + b] = Dot(scaled, design.AsSpan(b * count, count));
            }

            matrix[rowStarts[a] + a] += a == 0 ? new(Tiny) : ridge;
        }
    }

    private void Solve()
    {
        Array.Clear(solution);
        solution[0] = Wide.One;
        Cholesky<Wide, Wides>.Factor(matrix, rowStarts, least: MinRidge / 2);
        Cholesky<Wide, Wides>.Solve(matrix, rowStarts, solution);
    }

    private void Apply(int x, int y, Planes target)
    {
        int count = taps.Length;
        Span<Wide> shares = weighted.AsSpan(0, count);
        for (int a = 0; a < terms; a++)
        {
            ReadOnlySpan<Wide> scaled = weighted.AsSpan(a * count, count);
            Wide factor = solution[a];
            for (int i = 0; i < count; i++)
            {
                shares[i] = MultiplyAdd(scaled[i], factor, a == 0 ? default : shares[i]);
            }
        }

        // The estimate is a weighted sum of the taps, so its variance sums theirs with the squared weights.
        nint row = source.Row,
            line = source.Line,
            last = (source.Count - 1) * row;
        ref float center = ref source[x, y];
        QuadWide sum = default;
        Wide variance = default;
        for (int i = 0; i < count; i++)
        {
            ref float q = ref Unsafe.Add(ref center, (taps[i].Y * line) + taps[i].X);
            Wide share = shares[i];
            (sum.X, sum.Y) = (MultiplyAdd(share, Load(ref q), sum.X), MultiplyAdd(share, Load(ref q, row), sum.Y));
            (sum.Z, sum.W) = (
                MultiplyAdd(share, Load(ref q, 2 * row), sum.Z),
                MultiplyAdd(share, Load(ref q, 3 * row), sum.W)
            );
            variance = MultiplyAdd(share * share, Load(ref q, last), variance);
        }

        // A pixel with less variance than its estimate, such as the sky beside a floor, mostly keeps its own value.
        Wide own = Load(ref center, last),
            trust = Min(own / Max(variance, Tiny), 1);
        ReadOnlySpan<Wide> estimate = [sum.X, sum.Y, sum.Z, sum.W];
        for (int channel = 0; channel < target.Count - 1; channel++)
        {
            Wide color = Lerp(Load(ref center, channel * row), Max(estimate[channel], 0), trust);
            color.StoreUnsafe(ref target[x, y, channel]);
        }

        Min(variance, own).StoreUnsafe(ref target[x, y, target.Count - 1]);
    }

    private readonly record struct Neighbour(int X, int Y, Vector2 Offset);
}
