using Lustra.SphereSets.Lobes.Fitting;
using static Lustra.SphereSets.Taps.TapColumns;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// One view's normal equations for the parameters that all views share. The <see cref="TapShares"/> belong to that view
/// alone, so a Schur complement eliminates them (variable projection; Golub and Pereyra 1973).
/// </summary>
internal sealed class TapEquations(int taps)
{
    /// <summary>A tap's parameters: the facet's x and y, the lean, the level, and red, green and blue.</summary>
    public const int Parts = 7;

    // The lower triangle, with the shares last. Each row is padded, so that a vector may run past the diagonal.
    private readonly float[][] rows =
    [
        .. Enumerable.Range(1, taps * (Parts + 1)).Select(length => new float[length + Lanes]),
    ];
    private readonly float[] right = new float[taps * Parts],
        products = new float[((taps * PerTap) + 3) * ((taps * PerTap) + 3)];

    /// <summary>Takes the columns as <see cref="TapShares"/> left them.</summary>
    public void Linearize(TapView view, Tap[] all, TapShares shares, TapColumns columns)
    {
        columns.FoldInPenalty(view.Target);
        columns.WriteProducts(products);
        int width = (taps * PerTap) + 3;

        // Each unknown's derivative is one column, times a factor in each channel.
        Span<(int Column, Vector3 Factor)> derivatives = stackalloc (int, Vector3)[rows.Length];
        for (int a = 0; a < rows.Length; a++)
        {
            derivatives[a] = (a < right.Length ? Math.DivRem(a, Parts) : (a - right.Length, -1)) switch
            {
                (var tap, < 0) => (tap * PerTap, all[tap].Color),
                (var tap, < 4 and var part) => ((tap * PerTap) + 1 + part, shares.Values[tap] * all[tap].Color),
                var (tap, part) => (tap * PerTap, shares.Values[tap] * JacobianColumns.OnlyIn[part - 4]),
            };
            Vector3 factor = derivatives[a].Factor * view.ChannelWeights;
            ReadOnlySpan<float> dots = products.AsSpan(derivatives[a].Column * width, width);
            float[] row = rows[a];
            for (int b = 0; b <= a; b++)
            {
                row[b] = dots[derivatives[b].Column] * Vector3.Dot(factor, derivatives[b].Factor);
            }

            if (a < right.Length)
            {
                right[a] = Vector3.Dot(factor, new(dots[^3..]));
            }
            else
            {
                row[a] += shares.Ridges[a - right.Length];
            }
        }

        EliminateShares();
    }

    public void AddTo(SkylineSystem system)
    {
        for (int a = 0; a < right.Length; a++)
        {
            system.Right[a] += right[a];
            for (int b = 0; b <= a; b++)
            {
                system[a, b] += rows[a][b];
            }
        }
    }

    // The shares are optimal already, so their gradient is zero and the right side does not change.
    private void EliminateShares()
    {
        for (int pivot = rows.Length - 1; pivot >= right.Length; pivot--)
        {
            float[] row = rows[pivot];
            for (int a = 0; a < pivot && row[pivot] > 0; a++)
            {
                Wide factor = new(-row[a] / row[pivot]);
                float[] target = rows[a];
                for (int b = 0; b <= a; b += Lanes)
                {
                    MultiplyAdd(new Wide(row, b), factor, new Wide(target, b)).CopyTo(target, b);
                }
            }
        }
    }
}
