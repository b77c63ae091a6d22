using Lustra.SphereSets.Lobes.Fitting;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// The columns for taps. Each tap has its response, and the derivatives of that by its facet's x and y, its lean and
/// its level. After the lights, one more vector holds a uniform sky in its first lane, which fits the albedo.
/// </summary>
internal sealed class TapColumns(int taps) : JacobianColumns(taps * PerTap, Length, NegativeWeight)
{
    public const int PerTap = 5;
    public const float NegativeWeight = 10;

    public static readonly int Length = TapView.Packets + 1;

    public Span<Wide> Response(int tap) => this[tap * PerTap];

    public Vector3 DotResiduals(ReadOnlySpan<Wide> column) =>
        new(Columns.Dot(column, Residual(0)), Columns.Dot(column, Residual(1)), Columns.Dot(column, Residual(2)));

    public void Differentiate(TapView view, Tap[] all, KernelResponse[] kernels)
    {
        for (int i = 0; i < all.Length; i++)
        {
            Differentiate(view, all[i], kernels[i], From(i * PerTap));
        }
    }

    protected override RgbWide Divide(in RgbWide residual, Wide scale) =>
        new(residual.R / scale, residual.G / scale, residual.B / scale);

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
