using Lustra.Runtime.Classic;
using Lustra.SphereSets.Levels;
using static Lustra.Runtime.Classic.StoredClassicSet;

namespace Lustra.SphereSets.Classic;

/// <summary>Mihalik and Durikovic's images of a lit ball, and their morph between the two nearest.</summary>
internal sealed class ClassicSet(StoredClassicSet stored) : SphereSet(stored)
{
    private readonly float[] radians = stored.Radians;

    public override SphereSetLayout Layout => SphereSetLayout.Classic;

    internal override (Image Image, float Phi) Picture(int slice, int side)
    {
        float phi = stored.Degrees[slice];
        return (Probe.Render(this, 2 * side, Directions.FromDegrees(phi, 0), threads: 1).Halved(), phi);
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Shade(light, view, at) / Max(light.Z, Tiny);

    // The paper's shader never asks whether the light is above the horizon, so its morph smears light past the
    // terminator.
    internal override RgbWide Shade(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        // The paper's turn by -gamma: the normal in a frame with the view along z and the light in the plane y = 0.
        Vector3Wide up = view.Cross(light);
        Wide sinPhi = up.Length(),
            phi = Atan2(sinPhi, view.Dot(light));
        Mask hasPlane = sinPhi > MinSinPhi;
        Vector3Wide normal = new(
            Select(hasPlane, up.Cross(view).Z / sinPhi, Sqrt(view.SinSquared)),
            Where(hasPlane, up.Z / sinPhi),
            view.Z
        );

        WideInt passed = default;
        foreach (float angle in radians)
        {
            passed -= ~(phi < angle);
        }

        WideInt first = Vector.Max(passed - WideInt.One, WideInt.Zero),
            second = Vector.Min(passed, new(radians.Length - 1));
        Wide toFirst = Gather(radians, first) - phi,
            toSecond = Gather(radians, second) - phi;
        Mask between = Vector.LessThan(first, second);
        Wide share = Select(between, TurnShare(normal, phi), new(OutsideTurn));
        Wide level = Clamp(
            Log(at.NormalSpread * (Texture.Width / 2f)) * (1 / MathF.Log(2)),
            0,
            Texture.Levels.Length - 1
        );
        Mask active = view.Z > 0;
        RgbWide pixel = RgbWide.Lerp(
            Fetch(first, normal, share * toFirst, level, active),
            Fetch(second, normal, share * toSecond, level, active & between),
            Where(between, toFirst / (toFirst - toSecond))
        );
        return pixel.Where(active) * (1 / Pi);
    }

    // The images have a smeared terminator of their own, so they take neither the lit normal nor the soft cosine.
    internal override RgbWide ShadeZoomed(in LitFrame lit, Vector2Wide zoom)
    {
        Vector3Wide half = (lit.Light + lit.View).Normalized(),
            upright = half * half.Z;
        Frame frame = Frame.About((upright + ((new Vector3Wide(Vector3.UnitZ) - upright) * zoom.X)).Normalized());
        return Shade(frame.ToLocal(lit.Light), frame.ToLocal(lit.View), default);
    }

    // The paper's k: the fraction of the angle to a stored image by which the normal is turned.
    private Wide TurnShare(in Vector3Wide normal, Wide phi)
    {
        var (sin, cos) = SinCos(phi * 0.5f);
        Wide length = Max(Sqrt(Square(normal.X) + Square(normal.Z)), Tiny);
        Wide sinAlpha = Select(
            (normal.X * sin) + (normal.Z * cos) < 0,
            Wide.One,
            Abs((normal.X * cos) - (normal.Z * sin)) / length
        );
        return Lerp(new(stored.NearTurn), new(stored.FarTurn), sinAlpha);
    }

    private RgbWide Fetch(WideInt image, in Vector3Wide normal, Wide turn, Wide level, Mask active)
    {
        var (sin, cos) = SinCos(turn);
        Vector2Wide point = new(
            0.5f + (normal.TurnedAboutY(sin, cos).X * (Shrink / 2)),
            0.5f - (normal.Y * (Shrink / 2))
        );
        WideInt fine = ToIndex(level, Texture.Levels.Length - 1);
        LaneTexels values = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            if (active[lane] != 0)
            {
                float blend = level[lane] - fine[lane];
                Vector4 value = stored.Bilinear(fine[lane], image[lane], point[lane]);
                values[lane] =
                    blend > 0
                        ? Vector4.Lerp(value, stored.Bilinear(fine[lane] + 1, image[lane], point[lane]), blend)
                        : value;
            }
        }

        return Transpose.Load(ref values, out _);
    }
}
