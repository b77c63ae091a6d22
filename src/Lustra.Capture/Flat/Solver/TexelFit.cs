using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Levenberg-Marquardt for one packet of pixels: each lane fits glTF's model to its photographs, under its prior. It
/// holds its scratch space, so each thread has its own.
/// </summary>
internal sealed class TexelFit(Rig rig, Shot[] shots)
{
    /// <summary>The step of the finite differences.</summary>
    public const float Delta = 2e-3f;

    // A residual of more standard errors than this weighs less, as it is likely a shadow or a glint (pseudo-Huber).
    private const float Knee = 3;

    private readonly RgbWide[] gains = GainsOf(rig),
        seen = new RgbWide[rig.Count],
        stored = new RgbWide[rig.Count];
    private readonly Response[] responses = new Response[4 * rig.Count];
    private Vector2Wide place;

    /// <summary>For each channel of each photograph, as <see cref="Linearize"/> left it.</summary>
    public Row[] Rows { get; } = new Row[3 * rig.Count];

    public static RgbWide[] GainsOf(Rig rig) =>
        [.. Enumerable.Range(0, rig.Count).Select(i => new RgbWide(rig.Gain(i)))];

    /// <summary>The scale on which errors are weighed. It is close to sRGB's, and far cheaper.</summary>
    [MethodImpl(AggressiveInlining)]
    public static RgbWide Compand(in RgbWide linear)
    {
        const float Toe = 0.002f;
        return new(Sqrt(Abs(linear.R) + Toe), Sqrt(Abs(linear.G) + Toe), Sqrt(Abs(linear.B) + Toe));
    }

    /// <summary>Takes the pixels with these indices.</summary>
    public void Load(WideInt pixels)
    {
        place = TexelGrid.PlaceOf(pixels, shots[0].Width, shots[0].Height);
        for (int shot = 0; shot < shots.Length; shot++)
        {
            stored[shot] = shots[shot].Read(pixels);
            seen[shot] = Compand(stored[shot]);
        }
    }

    /// <summary>What another rig would show of the pixels, companded, row by row.</summary>
    public void Predict(Rig other, RgbWide[] otherGains, in Texel texel, Span<Wide> rows)
    {
        other.Respond(place, texel.Normal, texel[Texel.Roughness], responses);
        for (int shot = 0; shot < shots.Length; shot++)
        {
            RgbWide value = Compand(responses[shot].Shade(texel.Color, texel[Texel.Metallic]) * otherGains[shot]);
            (rows[3 * shot], rows[(3 * shot) + 1], rows[(3 * shot) + 2]) = (value.R, value.G, value.B);
        }
    }

    /// <summary>Moves the texel downhill, and gives the equations at the place that it comes to.</summary>
    public Equations Descend(ref Texel texel, in TexelPrior prior, int steps)
    {
        Equations here = Linearize(texel, prior);
        Wide damping = new(0.01f);
        for (int step = 0; step < steps; step++)
        {
            Texel move = here.Factor(texel, damping).Solve(here.Downhill);
            if (!Any(move.Dot(here.Downhill) > 0.02f))
            {
                break;
            }

            Texel trial = (texel + move).Clamped();
            Equations there = Linearize(trial, prior);
            Mask isBetter = there.Cost < here.Cost;
            Texel.Take(isBetter, trial, texel);
            here.Take(isBetter, there);
            damping = Select(isBetter, damping * 0.3f, Max(damping * 6, 0.05f));
        }

        return here;
    }

    /// <summary>The Gauss-Newton equations at a texel. It also fills in <see cref="Rows"/>.</summary>
    public Equations Linearize(in Texel texel, in TexelPrior prior)
    {
        int count = shots.Length;
        for (int i = 0; i < 4; i++)
        {
            // First as it is, then with roughness and each slope moved.
            Texel moved = texel;
            moved[Texel.Metallic + i] += new Wide(Delta);
            rig.Respond(place, moved.Normal, moved[Texel.Roughness], responses.AsSpan(i * count, count));
        }

        Texel offset = prior.Mean - texel;
        Equations sums = new() { Curvature = prior.Precision, Downhill = prior.Precision.Times(offset) };
        sums.Cost = sums.Downhill.Dot(offset);
        RgbWide color = texel.Color,
            brighter = new(Square(texel[0] + Delta), Square(texel[1] + Delta), Square(texel[2] + Delta));
        Wide metallic = texel[Texel.Metallic];
        Span<RgbWide> changes = stackalloc RgbWide[5];
        for (int shot = 0; shot < count; shot++)
        {
            RgbWide linear = responses[shot].Shade(color, metallic),
                value = Compand(linear * gains[shot]),
                rate = gains[shot] * new RgbWide(1 / value.R, 1 / value.G, 1 / value.B) * (0.5f / Delta);
            changes[0] = (responses[shot].Shade(brighter, metallic) - linear) * rate;
            changes[1] = (responses[shot].Shade(color, metallic + Delta) - linear) * rate;
            for (int i = 1; i < 4; i++)
            {
                changes[1 + i] = (responses[(i * count) + shot].Shade(color, metallic) - linear) * rate;
            }

            AddShot(ref sums, shot, value, changes, prior.Trust);
        }

        return sums;
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide Channel(in RgbWide color, int channel) => Unsafe.Add(ref Unsafe.AsRef(in color.R), channel);

    private void AddShot(ref Equations sums, int shot, in RgbWide value, ReadOnlySpan<RgbWide> changes, Wide trust)
    {
        Span<Row> rows = Rows.AsSpan(3 * shot, 3);
        Wide squares = default;
        for (int c = 0; c < 3; c++)
        {
            // A clipped channel says nothing against a brighter value.
            Wide kept = Channel(stored[shot], c),
                residual = Channel(seen[shot], c) - Channel(value, c);
            Mask counts = IsFinite(kept) & ~((kept < 0) & (residual < 0));
            rows[c].Residual = Where(counts, residual);
            rows[c].Weight = Where(counts, trust);
            squares = MultiplyAdd(rows[c].Residual, rows[c].Residual, squares);
        }

        Wide root = Sqrt(1 + (squares * trust * (1 / (Knee * Knee)))),
            share = 1 / root;
        sums.Cost += (root - 1) * (2 * Knee * Knee);
        for (int c = 0; c < 3; c++)
        {
            ref Row row = ref rows[c];
            row.Weight *= share;
            row.OfColor = Channel(changes[0], c);
            Wide weighted = row.OfColor * row.Weight;
            sums.Curvature[TexelMatrix.At(c, c)] += weighted * row.OfColor;
            sums.Downhill[c] += weighted * row.Residual;
            for (int i = Texel.Metallic; i < Texel.Count; i++)
            {
                int start = TexelMatrix.At(i, 0);
                row.OfOthers[i] = Channel(changes[i - 2], c);
                weighted = row.OfOthers[i] * row.Weight;
                sums.Downhill[i] += weighted * row.Residual;
                sums.Curvature[start + c] += weighted * row.OfColor;
                for (int j = Texel.Metallic; j <= i; j++)
                {
                    sums.Curvature[start + j] += weighted * row.OfOthers[j];
                }
            }
        }
    }

    /// <summary>One residual, with its derivatives by its own colour channel and by what is not colour.</summary>
    public struct Row
    {
        public Wide Residual,
            Weight,
            OfColor;
        public Texel OfOthers;
    }
}
