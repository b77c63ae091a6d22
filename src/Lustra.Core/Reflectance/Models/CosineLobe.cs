namespace Lustra.Reflectance.Models;

/// <summary>
/// Lafortune's lobe, <c>(cx lx vx + cy ly vy + cz lz vz)^n</c>: a power of the cosine about an axis that follows the
/// view.
/// </summary>
/// <param name="scale">Multiplies the lobe.</param>
/// <param name="cx">The weight of x.</param>
/// <param name="cy">The weight of y.</param>
/// <param name="cz">The weight of z.</param>
/// <param name="exponent">n.</param>
/// <param name="isNormalized">Whether the largest weight counts as 1 and the lobe is scaled by (n + 2) / 2 pi.</param>
internal sealed class CosineLobe(
    ColorInput scale,
    ScalarInput cx,
    ScalarInput cy,
    ScalarInput cz,
    ScalarInput exponent,
    bool isNormalized
) : Brdf
{
    // An unnormalised lobe with weights above 1 could overflow a float, so its logarithm is capped.
    private const float MaxLog = 40;

    public override bool IsIsotropic => cx == cy;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide weights = Weights(at),
            axis = Axis(view, weights);
        Wide n = exponent.At(at),
            largest = Max(Max(Abs(weights.X), Abs(weights.Y)), Max(Abs(weights.Z), Tiny));

        // A high exponent magnifies rounding errors. So the axis's squared length, relative to the largest weight, is
        // written as 1 - shortfall, and its logarithm is taken with log1p.
        Vector3Wide relative = weights * (1 / largest);
        Wide shortfall =
            ((1 - Square(relative.X)) * Square(view.X))
            + ((1 - Square(relative.Y)) * Square(view.Y))
            + ((1 - Square(relative.Z)) * Square(view.Z));
        Wide logLength =
            Select(shortfall < 0.5f, 0.5f * LogOnePlus(-shortfall), Log(axis.Length() / largest))
            + (isNormalized ? default : Log(largest));
        Wide value = Where(axis.Dot(light) > 0, Exp(Min(n * (logLength + LogCosineTo(axis, light)), MaxLog)));
        return scale.At(at) * (isNormalized ? value * (n + 2) * (0.5f / Pi) : value);
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        Frame
            .About(UnitAxis(view, at))
            .ToWorld(Directions.FromVersine(-ExpMinusOne(LogOnePlus(-random.Y) / (exponent.At(at) + 1)), random.X));

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide axis = UnitAxis(view, at);
        Wide n = exponent.At(at);
        return Where(axis.Dot(light) > 0, (n + 1) * (0.5f / Pi) * Exp(n * LogCosineTo(axis, light)));
    }

    private static Vector3Wide Axis(in Vector3Wide view, in Vector3Wide weights) =>
        new(view.X * weights.X, view.Y * weights.Y, view.Z * weights.Z);

    private static Wide LogCosineTo(in Vector3Wide axis, in Vector3Wide light)
    {
        Vector3Wide across = axis.Cross(light);
        return LogCosine(across.Dot(across), axis.Dot(light));
    }

    private Vector3Wide Weights(in SurfacePoint at) => new(cx.At(at), cy.At(at), cz.At(at));

    // Where the axis vanishes so does the lobe, and any axis will do.
    private Vector3Wide UnitAxis(in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide axis = Axis(view, Weights(at));
        return Vector3Wide.Select(axis.Dot(axis) > 1e-30f, axis.Normalized(), new(Vector3.UnitZ));
    }
}
