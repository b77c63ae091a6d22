using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Fits glTF's model to the photographs of one packet of pixels, a pixel to a lane. The <see cref="Texel"/> x minimises
/// <code>
///   E(x) = (x - mean)^T P (x - mean)  +  sum over photographs of 2 k^2 (sqrt(1 + t |r|^2 / k^2) - 1),
/// </code>
/// which is a Gaussian prior and a pseudo-Huber loss. r is the photograph less the prediction, both encoded about as
/// sRGB is, t is one over its variance, and J is the prediction's Jacobian by forward differences. With the weight
/// <c>w = t / sqrt(1 + t |r|^2 / k^2)</c>, the normal equations are
/// <c>(P + sum w J^T J) step = P (mean - x) + sum w J^T r</c>. An instance holds scratch space, for one thread.
/// </summary>
internal sealed class TexelProblem(Rig rig, Shot[] shots, int steps) : ILeastSquares<Texel, Wide>
{
    /// <summary>The step of the finite differences.</summary>
    public const float Delta = 2e-3f;

    // k: a residual of more standard errors than this weighs less, since it is likely a shadow or a glint.
    private const float Knee = 3;

    private readonly LevenbergMarquardt solver = new(steps, FirstDamping: 0.01, Shrink: 0.3)
    {
        MinDampingAfterRejection = 0.05,
        MinGain = 0,
    };
    private readonly RgbWide[] gains = GainsOf(rig),
        seen = new RgbWide[rig.Count],
        stored = new RgbWide[rig.Count];
    private readonly Response[] responses = new Response[4 * rig.Count];
    private Vector2Wide place;
    private TexelPrior activePrior;
    private Equations accepted,
        tried;

    public bool HasConverged { get; private set; }

    /// <summary>For each channel of each photograph, as <see cref="Linearize"/> left it.</summary>
    public Row[] Rows { get; } = new Row[3 * rig.Count];

    public static RgbWide[] GainsOf(Rig rig) =>
        [.. Enumerable.Range(0, rig.Count).Select(i => new RgbWide(rig.Gain(i)))];

    /// <summary>For finite differences: the rig with each of its first unknowns moved, and last as it is.</summary>
    public static (Rig, RgbWide[])[] VariantsOf(Rig rig, int unknowns) =>
        [
            .. Enumerable
                .Range(0, unknowns)
                .Select(i => rig.Moved(i, Delta))
                .Append(rig)
                .Select(one => (one, GainsOf(one))),
        ];

    /// <summary>A square root with a toe, which evens out how visible a difference is.</summary>
    [MethodImpl(AggressiveInlining)]
    public static RgbWide Compand(in RgbWide linear)
    {
        const float Toe = 0.002f;
        return new(Sqrt(Abs(linear.R) + Toe), Sqrt(Abs(linear.G) + Toe), Sqrt(Abs(linear.B) + Toe));
    }

    /// <summary>Loads the photographs' values at the pixels with these indices.</summary>
    public void Load(WideInt pixels)
    {
        place = TexelGrid.PlaceOf(pixels, shots[0].Width, shots[0].Height);
        for (int shot = 0; shot < shots.Length; shot++)
        {
            stored[shot] = shots[shot].Read(pixels);
            seen[shot] = Encode(stored[shot], out _);
        }
    }

    /// <summary>What another rig would show of the pixels, encoded, in the order of <see cref="Rows"/>.</summary>
    public void Predict(Rig other, RgbWide[] otherGains, in Texel texel, Span<Wide> rows)
    {
        other.Respond(place, texel.Normal, texel[Texel.Roughness], responses);
        for (int shot = 0; shot < shots.Length; shot++)
        {
            PredictAgain(shot, otherGains[shot], texel, rows);
        }
    }

    /// <summary>One photograph of the rig that was last predicted, under another gain.</summary>
    public void PredictAgain(int shot, in RgbWide gain, in Texel texel, Span<Wide> rows)
    {
        RgbWide value = Encode(responses[shot].Shade(texel.Color, texel[Texel.Metallic]) * gain, out _);
        (rows[3 * shot], rows[(3 * shot) + 1], rows[(3 * shot) + 2]) = (value.R, value.G, value.B);
    }

    /// <summary>Minimises the cost from a first guess, and gives the equations at the result.</summary>
    public Equations Descend(ref Texel texel, in TexelPrior prior)
    {
        activePrior = prior;
        accepted = Linearize(texel, prior);
        texel = solver.Minimize<Texel, Wide, Wides>(this, texel, accepted.Cost);
        return accepted;
    }

    public Wide Loss(Texel texel) => (tried = Linearize(texel, activePrior)).Cost;

    public Texel Step(Texel texel, Wide damping)
    {
        // The product is the fall in cost that the equations predict.
        Texel move = accepted.Factor(texel, damping).Solve(accepted.Right);
        HasConverged = !Any(move.Dot(accepted.Right) > 0.02f);
        return (texel + move).Clamped();
    }

    public void Accept(ref Texel texel, Texel trial)
    {
        Mask isBetter = tried.Cost < accepted.Cost;
        Texel.Take(isBetter, trial, texel);
        accepted.Take(isBetter, tried);
    }

    /// <summary>The Gauss-Newton equations at a texel. It also fills in <see cref="Rows"/>.</summary>
    public Equations Linearize(in Texel texel, in TexelPrior prior)
    {
        int count = shots.Length;
        for (int i = 0; i < 4; i++)
        {
            // The texel as it is (metallic does not affect a response), and then with roughness and each slope moved.
            Texel moved = texel;
            moved[Texel.Metallic + i] += new Wide(Delta);
            rig.Respond(place, moved.Normal, moved[Texel.Roughness], responses.AsSpan(i * count, count));
        }

        Texel offset = prior.Mean - texel;
        Equations sums = new() { Hessian = prior.Precision, Right = prior.Precision.Times(offset) };
        sums.Cost = sums.Right.Dot(offset);
        RgbWide color = texel.Color,
            brighter = new(Square(texel[0] + Delta), Square(texel[1] + Delta), Square(texel[2] + Delta));
        Wide metallic = texel[Texel.Metallic];
        Span<RgbWide> changes = stackalloc RgbWide[5];
        for (int shot = 0; shot < count; shot++)
        {
            RgbWide linear = responses[shot].Shade(color, metallic),
                value = Encode(linear * gains[shot], out RgbWide slope),
                rate = gains[shot] * slope * (1 / Delta);
            changes[0] = (responses[shot].Shade(brighter, metallic) - linear) * rate;
            changes[1] = (responses[shot].Shade(color, metallic + Delta) - linear) * rate;
            for (int i = 1; i < 4; i++)
            {
                changes[1 + i] = (responses[(i * count) + shot].Shade(color, metallic) - linear) * rate;
            }

            AddShot(ref sums, shot, value, changes, prior.NoisePrecision);
        }

        return sums;
    }

    [MethodImpl(AggressiveInlining)]
    private static RgbWide Encode(in RgbWide linear, out RgbWide slope)
    {
        var (r, g, b) = (Encode(linear.R), Encode(linear.G), Encode(linear.B));
        slope = new(r.Slope, g.Slope, b.Slope);
        return new(r.Value, g.Value, b.Value);
    }

    // Within a few per cent of sRGB's slope at every level, and far cheaper.
    [MethodImpl(AggressiveInlining)]
    private static (Wide Value, Wide Slope) Encode(Wide linear)
    {
        Wide lifted = Abs(linear) + 0.003f,
            root = Sqrt(lifted),
            fourth = Sqrt(root);
        return ((0.66f * root) + (0.48f * fourth), ((0.33f * root) + (0.12f * fourth)) / lifted);
    }

    private void AddShot(ref Equations sums, int shot, in RgbWide value, ReadOnlySpan<RgbWide> changes, Wide precision)
    {
        Span<Row> rows = Rows.AsSpan(3 * shot, 3);
        Wide squares = default;
        for (int c = 0; c < 3; c++)
        {
            // A clipped channel, which is stored as negative, is only a lower bound.
            Wide kept = stored[shot].Channel(c),
                residual = seen[shot].Channel(c) - value.Channel(c);
            Mask counts = IsFinite(kept) & ~((kept < 0) & (residual < 0));
            rows[c].Residual = Where(counts, residual);
            rows[c].Weight = Where(counts, precision);
            squares = MultiplyAdd(rows[c].Residual, rows[c].Residual, squares);
        }

        Wide root = Sqrt(1 + (squares * precision * (1 / (Knee * Knee)))),
            share = 1 / root;
        sums.Cost += (root - 1) * (2 * Knee * Knee);
        for (int c = 0; c < 3; c++)
        {
            ref Row row = ref rows[c];
            row.Weight *= share;
            row.OfColor = changes[0].Channel(c);
            Wide weighted = row.OfColor * row.Weight;
            sums.Hessian[TexelMatrix.At(c, c)] += weighted * row.OfColor;
            sums.Right[c] += weighted * row.Residual;
            for (int i = Texel.Metallic; i < Texel.Count; i++)
            {
                int start = TexelMatrix.At(i, 0);
                row.OfOthers[i] = changes[i - 2].Channel(c);
                weighted = row.OfOthers[i] * row.Weight;
                sums.Right[i] += weighted * row.Residual;
                sums.Hessian[start + c] += weighted * row.OfColor;
                for (int j = Texel.Metallic; j <= i; j++)
                {
                    sums.Hessian[start + j] += weighted * row.OfOthers[j];
                }
            }
        }
    }

    /// <summary>
    /// A row of the Jacobian: one residual, with its derivatives by its own colour channel and by the unknowns that are
    /// not colours.
    /// </summary>
    public struct Row
    {
        public Wide Residual,
            Weight,
            OfColor;
        public Texel OfOthers;
    }
}
