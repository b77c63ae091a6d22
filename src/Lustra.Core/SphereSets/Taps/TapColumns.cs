using Lustra.SphereSets.Lobes.Fitting;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// Scratch space for one view at a time: columns with a number for each light. Each tap has its response and the
/// derivatives of that by its facet, lean and level, and the three residuals follow. After the lights, one more vector
/// holds a uniform sky in its first lane.
/// </summary>
internal sealed class TapColumns(int taps)
{
    public const int PerTap = 5;

    /// <summary>
    /// As in <see cref="ViewJacobian"/>, the loss for a light is residual^2 + HoleWeight min(model, 0)^2.
    /// </summary>
    public const float HoleWeight = 10;

    public static readonly int Length = TapView.Packets + 1;

    private readonly Wide[] values = new Wide[((taps * PerTap) + 3) * Length];

    /// <summary>How many columns come before the residuals.</summary>
    public int Width => taps * PerTap;

    public Span<Wide> this[int column] => values.AsSpan(column * Length, Length);

    public Span<Wide> Response(int tap) => this[tap * PerTap];

    public Span<Wide> Residual(int channel) => this[Width + channel];

    public Vector3 DotResiduals(ReadOnlySpan<Wide> column) =>
        new(Columns.Dot(column, Residual(0)), Columns.Dot(column, Residual(1)), Columns.Dot(column, Residual(2)));

    /// <summary>How far the model is below zero under one vector of lights.</summary>
    public RgbWide HoleDepth(TapView view, int packet)
    {
        int first = (Width * Length) + packet;
        Wide[] wanted = view.Target.Responses;
        return new RgbWide(
            values[first] - wanted[packet],
            values[first + Length] - wanted[Length - 1 + packet],
            values[first + (2 * Length)] - wanted[(2 * (Length - 1)) + packet]
        ).NonNegative();
    }

    public void Differentiate(TapView view, Tap[] all, KernelResponse[] kernels)
    {
        for (int i = 0; i < all.Length; i++)
        {
            Differentiate(view, all[i], kernels[i], values.AsSpan(i * PerTap * Length));
        }
    }

    /// <summary>
    /// Scales the columns where there is a hole, so that they give the whole loss's gradient and a bound on its
    /// curvature.
    /// </summary>
    public void StiffenHoles(TapView view)
    {
        for (int i = 0; i < Length - 1; i++)
        {
            RgbWide depth = HoleDepth(view, i);
            Wide stiffening = Select(depth.Largest > 0, new(MathF.Sqrt(1 + HoleWeight)), Wide.One);
            Residual(0)[i] = (Residual(0)[i] + (depth.R * HoleWeight)) / stiffening;
            Residual(1)[i] = (Residual(1)[i] + (depth.G * HoleWeight)) / stiffening;
            Residual(2)[i] = (Residual(2)[i] + (depth.B * HoleWeight)) / stiffening;
            for (int at = i; at < Width * Length; at += Length)
            {
                values[at] *= stiffening;
            }
        }
    }

    private static void Differentiate(TapView view, Tap tap, KernelResponse kernel, Span<Wide> columns)
    {
        const float Step = 1e-3f;
        Vector3Wide Slope(Vector2 facet, float lean) =>
            new(
                (
                    (tap with { Facet = tap.Facet + facet, Lean = tap.Lean + lean }).Direction(view.View)
                    - (tap with { Facet = tap.Facet - facet, Lean = tap.Lean - lean }).Direction(view.View)
                ) / (2 * Step)
            );

        Vector3Wide axis = new(tap.Direction(view.View)),
            byX = Slope(new(Step, 0), 0),
            byY = Slope(new(0, Step), 0),
            byLean = Slope(default, Step);
        int length = Length;
        for (int i = 0; i < length - 1; i++)
        {
            ref readonly LightPacket light = ref view.Lights[i];
            Wide scale = view.Target.Scales[i];
            columns[i] = kernel.At(light, axis, out Wide byLevel, out Wide byCosine) * scale;
            columns[length + i] = byCosine * scale * light.Direction.Dot(byX);
            columns[(2 * length) + i] = byCosine * scale * light.Direction.Dot(byY);
            columns[(3 * length) + i] = byCosine * scale * light.Direction.Dot(byLean);
            columns[(4 * length) + i] = byLevel * scale;
        }

        for (int column = 1; column <= PerTap; column++)
        {
            columns[(column * length) - 1] = Vector.CreateScalar(column == 1 ? 1f : 0);
        }
    }
}
