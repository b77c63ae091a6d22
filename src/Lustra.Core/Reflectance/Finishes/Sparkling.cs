namespace Lustra.Reflectance.Finishes;

/// <summary>
/// A material whose light comes from flakes that each glint in one direction. A flake sits at each node of a simplex
/// grid in space, with a random Gaussian tilt. Its factor is its narrow Gaussian about that tilt over the mean of all
/// such, so the mean is the material. Where a sample covers N flakes, a coarser grid's flake is N times as wide in
/// angle, and so glints N times as often and as faintly, as the count of Deliot and Belcour (2023) does.
/// shaders/sparkle.glsl is the same in GLSL.
/// </summary>
internal sealed class Sparkling(Brdf source, ScalarInput strength, float size) : WrappedBrdf(source)
{
    // The deviations of the flakes' slopes, and of those within a flake.
    private const float Spread = 0.2f,
        Sharpness = 0.035f;

    // Cubing permutes the remainders of this prime, and their squares are exact in floats.
    private const float Prime = 2039;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide value = base.Eval(light, view, at);
        if (!Any(at.Footprint > 0))
        {
            return value;
        }

        Vector3Wide half = light + view;
        Vector2Wide slope = new(half.X / Max(half.Z, 1e-3f), half.Y / Max(half.Z, 1e-3f));
        Wide covered = Clamp(at.Footprint * (1.5f / size), 1e-3f, 32),
            level = Max(Log(covered) * (1 / MathF.Log(2)), 0),
            lower = Vector.Floor(level),
            kernel = Square(Sharpness * Max(covered, 1)),
            whole = kernel + (Spread * Spread),
            square = Square(slope.X) + Square(slope.Y),
            glints = Lerp(
                Glints(at.Position, lower, covered, slope, kernel),
                Glints(at.Position, lower + 1, covered, slope, kernel),
                level - lower
            ),
            mean = Exp(Max(-0.5f * square / whole, -80));

        // A coat's sharp highlight stays whole, and so does light from tilts that hardly any flake has.
        Wide share = strength.At(at) * (1 - Smoothstep(2, 4, level)) * square / (square + 0.0016f);
        return value * (1 + (share * ((glints * whole / kernel) - mean) / (mean + 0.05f)));
    }

    private static Wide Remainder(Wide x) => x - (Prime * Vector.Floor((x + 0.5f) * (1 / Prime)));

    private static Wide Permuted(Wide x) => Remainder(Remainder(Square(Remainder(x))) * Remainder(x));

    private static Vector2Wide Tilt(in Vector3Wide node, Wide level)
    {
        Wide first = Permuted(Permuted(Permuted(node.X + (97 * level) + 411) + node.Y) + node.Z),
            second = Permuted(Permuted(Permuted(node.Z + (61 * level) + 1307) + node.X) + node.Y),
            radius = Spread * Sqrt(-2 * Log((first + 0.5f) * (1 / Prime)));
        var (sin, cos) = SinCos(second * (2 * Pi / Prime));
        return new(radius * cos, radius * sin);
    }

    // The weighted mean over the four nearest flakes. The weights are steeper up close, which gives a flake its edges.
    private Wide Glints(in Vector3Wide position, Wide level, Wide covered, in Vector2Wide slope, Wide kernel)
    {
        Vector3Wide place = position * (Exp(-MathF.Log(2) * level) * (1 / size));
        Wide skew = (place.X + place.Y + place.Z) * (1f / 3);
        place += new Vector3Wide(skew, skew, skew);
        Vector3Wide cell = new(Vector.Floor(place.X), Vector.Floor(place.Y), Vector.Floor(place.Z)),
            part = place - cell;
        Wide most = Max(part.X, Max(part.Y, part.Z)),
            least = Min(part.X, Min(part.Y, part.Z)),
            middle = Max(Min(part.X, part.Y), Min(Max(part.X, part.Y), part.Z)),
            power = Clamp(1 / covered, 1, 12),
            sum = default,
            total = default;
        ReadOnlySpan<Wide> edges = [Wide.One, most, middle, least, Wide.Zero];
        for (int corner = 0; corner < 4; corner++)
        {
            Wide edge = edges[corner],
                weight = Pow(edge - edges[corner + 1], power);
            Wide Step(Wide x) => Where(x >= edge, Wide.One);
            Vector2Wide tilt = Tilt(cell + new Vector3Wide(Step(part.X), Step(part.Y), Step(part.Z)), level);
            sum += weight * Exp(Max(-0.5f * (Square(slope.X - tilt.X) + Square(slope.Y - tilt.Y)) / kernel, -80));
            total += weight;
        }

        return sum / total;
    }
}
