using Lustra.Imaging;
using Lustra.SphereSets;
using Lustra.Training;
using static Lustra.Numerics.WideMath;
using Wide = System.Numerics.Vector<float>;

namespace Lustra.Tests.Support;

/// <summary>Compares blurred levels with the mean of a material over the visible normals of a Gaussian.</summary>
internal static class TrueBlur
{
    /// <summary>What a set draws on the probe once each slope has this variance, with its soft terminator.</summary>
    public static RgbWide Shade(SphereSet set, in Frame frame, Vector3 toLight, Wide variance)
    {
        Vector3Wide light = frame.ToLocal(new(toLight)),
            view = frame.ToLocal(new(Vector3.UnitZ));
        return set.ShadeBlurred(light, view, variance, SoftCosine.Of(light.Z, variance)) * MathF.PI;
    }

    /// <summary>
    /// The true blur on the probe, by the midpoint rule on a square of slopes, whose side must resolve the highlight.
    /// Each tilted normal takes the tangent along by the shortest turn. <see cref="BlurredProbe"/> is quicker for a
    /// sharp material that has no grain.
    /// </summary>
    public static RgbWide Sum(Brdf source, in Frame frame, Vector3 toLight, float slope, int side)
    {
        Vector3Wide light = frame.ToLocal(new(toLight)),
            view = frame.ToLocal(new(Vector3.UnitZ));
        RgbWide sum = default;
        Wide area = new(1e-30f);
        for (int i = 0; i < side * side; i++)
        {
            Vector2 z = (new Vector2((i % side) + 0.5f, (i / side) + 0.5f) * (9f / side)) - new Vector2(4.5f);
            if (z.Length() < 4.5f)
            {
                Vector3 m = Vector3.Normalize(new(z * slope, 1)),
                    tangent = Vector3.UnitX - ((m + Vector3.UnitZ) * (m.X / (1 + m.Z)));
                var tilted = new Frame(new(tangent), new(Vector3.Cross(m, tangent)), new(m));
                Wide seen = Max(view.Dot(tilted.Normal), 0) * (MathF.Exp(-0.5f * z.LengthSquared()) / m.Z);
                sum += source.Shade(tilted.ToLocal(light), tilted.ToLocal(view), default) * seen;
                area += seen;
            }
        }

        return sum * MathF.PI / area;
    }

    /// <summary>The true blur on the probe, from a million normals.</summary>
    public static Image Render(int size, BlurredProbe probe, float slope) =>
        Render(size, frame =>
        {
            RgbWide pixels = default;
            for (int lane = 0; lane < Lanes; lane++)
            {
                pixels[lane] = frame.Normal.Z[lane] > 0 ? probe.At(frame.Normal[lane], slope) : default;
            }

            return pixels;
        });

    /// <summary>The probe, as a function shades its frames, whose tangents are turned by so many radians.</summary>
    public static Image Render(int size, Func<Frame, RgbWide> shade, float turn = 0)
    {
        var image = new Image(size, size, hasAlpha: true);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column += Lanes)
            {
                Frame plain = Probe.FrameAt(Probe.Normals(size, column, row, out Vector<int> inside));
                Vector3Wide tangent = plain.ToWorld(new(new Vector3(MathF.Cos(turn), MathF.Sin(turn), 0)));
                RgbWide pixels = Any(inside) ? shade(new(tangent, plain.Normal.Cross(tangent), plain.Normal)) : default;
                for (int lane = 0; lane < Math.Min(Lanes, size - column); lane++)
                {
                    image.Row(row)[column + lane] = inside[lane] != 0 ? pixels[lane].ToVector4(1) : default;
                }
            }
        }

        return image;
    }

    /// <summary>The probe score's mean squared error between a true blur and a set's at this slope.</summary>
    public static double Error(Image truth, SphereSet set, Vector3 light, float slope, float turn = 0)
    {
        Image drawn = Render(truth.Width, frame => Shade(set, frame, light, new(slope * slope)), turn);
        return truth
            .Data.Zip(drawn.Data)
            .Where(pair => pair.First.W > 0)
            .Average(pair =>
            {
                RgbWide error = Mapped(pair.First) - Mapped(pair.Second);
                return (double)(error * error).Mean[0];
            });
    }

    /// <summary>A copy whose file has no levels, so that they are made from its texels.</summary>
    public static SphereSet WithoutLevels(SphereSet set)
    {
        SphereSet copy = SphereSet.Load(new MemoryStream(set.ToBytes()));
        copy.Stored.FileLevels = null;
        return copy;
    }

    private static RgbWide Mapped(Vector4 pixel) => ScoreCurve.Apply(new RgbWide(Rgb.From(pixel)));
}
