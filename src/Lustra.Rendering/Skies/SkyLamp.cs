using Lustra.SphereSets;

namespace Lustra.Rendering.Skies;

/// <summary>A bright source of a sky, whose radiance falls as <c>1 - r^2</c> from its centre to its rim.</summary>
/// <param name="Direction">Toward its centre.</param>
/// <param name="Intensity">Radiance times solid angle, over pi.</param>
/// <param name="Radius">The chord of the unit sphere from its centre to its rim.</param>
internal sealed record SkyLamp(Vector3 Direction, Rgb Intensity, float Radius)
{
    private const int Pieces = 12;
    private const float Narrow = 0.024f,
        GoldenAngle = 2.3999632f;

    /// <summary>
    /// The radiance toward a view in the surface's frame. This is shaders/lamps.glsl, which explains the steps, for a
    /// pixel that has no variance of its own.
    /// </summary>
    public RgbWide Shade(SphereSet set, in Frame frame, Vector3Wide view)
    {
        Vector3Wide center = frame.ToLocal(new(Direction)),
            mirror = new(-view.X, -view.Y, view.Z);
        float square = Radius * Radius,
            spread = square / 6;
        Wide outline = Smoothstep(1, 2, new(square / (Narrow * Narrow))),
            gap = (mirror - center).Length(),
            nearness = outline * (1 - Smoothstep(1.5f, 2.1f, gap / Radius)),
            stretch = 1 / Sqrt(Max(0.5f + (0.5f * center.Dot(view)), 0.01f)),
            total = 1 - nearness;
        RgbWide sum =
            Piece(set, center, view, spread, Lerp(spread * stretch, Min(0.04f * gap * gap, spread), outline))
            * (total * (1 - spread));

        float inner = MathF.Min(Narrow / Radius, 0.3f);
        Vector3Wide focus =
            (mirror - (center * mirror.Dot(center))).Normalized() * Min(gap / Radius, 1 - (0.7f * inner));
        Vector3 side = Vector3.Normalize(
            Vector3.Cross(MathF.Abs(Direction.Y) < 0.9f ? Vector3.UnitY : Vector3.UnitX, Direction)
        );
        for (int i = 0; i <= Pieces && Any(nearness > 0); i++)
        {
            var (sin, cos) = MathF.SinCos(i * GoldenAngle);
            Vector3Wide rim = frame.ToLocal(new((side * cos) + (Vector3.Cross(Direction, side) * sin)));
            float along = MathF.Max(i - 0.5f, 0) / Pieces,
                away = i == 0 ? 0 : float.Lerp(inner, 1, along * MathF.Sqrt(along));
            Wide ring = 3 * away * (1 - inner) * MathF.Sqrt(along) / Pieces * (1 - focus.Dot(rim)),
                area = i == 0 ? new(inner * inner) : ring;
            Vector3Wide place = focus + ((rim - focus) * new Wide(away));
            Wide chord = place.Dot(place) * square,
                weight = 2 * nearness * area * (1 - place.Dot(place));
            Vector3Wide light = (center * (1 - (0.5f * chord))) + (place * (Radius * Sqrt(1 - (0.25f * chord))));
            spread = i == 0 ? 0.5f * inner * inner * square : 0.25f * square / Pieces;
            sum += Piece(set, light, view, spread, i == 0 ? spread * stretch : default) * weight;
            total += weight;
        }

        return sum * new RgbWide(Intensity * Pi) / total;
    }

    private static RgbWide Piece(SphereSet set, in Vector3Wide light, in Vector3Wide view, float spread, Wide blur) =>
        set.ShadeBlurred(light, view, 0.25f * blur, SoftCosine.Of(light.Z, new(spread)));
}
