using Lustra.Rendering.Skies;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Rendering;

/// <summary>
/// Shades a sphere set under an environment as the exported shaders do: its brightest sources as lamps, and the rest
/// from a few look-ups of a prefiltered map.
/// </summary>
public static class RealTimeProbe
{
    /// <summary>
    /// Draws the probe, a ball that fills the frame, in linear light. A set without a table gets one fitted
    /// first.
    /// </summary>
    /// <param name="set">The material.</param>
    /// <param name="environment">The only light. It is prefiltered on first use, and keeps the result.</param>
    /// <param name="size">The side of the image in pixels.</param>
    /// <param name="detail">How many look-ups a pixel may take.</param>
    /// <param name="threads">How many threads to use; 0 is one a core.</param>
    /// <exception cref="LustraException">The size is out of range.</exception>
    public static Image Render(
        SphereSet set,
        EnvironmentMap environment,
        int size,
        EnvironmentDetail detail = EnvironmentDetail.High,
        int threads = 0
    )
    {
        ArgumentNullException.ThrowIfNull(set);
        ArgumentNullException.ThrowIfNull(environment);
        Image image = Image.SizeProblem(size, size) is { } problem
            ? throw new LustraException(Code.BadOption, $"Cannot render: {problem}.")
            : new(size, size, hasAlpha: true);
        RealTimeSky sky = environment.RealTime(threads);
        var shade = set.TableOrFit(threads).Shader(detail, sky.Rest.Radiance);
        Workers.For(size, threads, row =>
        {
            for (int column = 0; column < size; column += Lanes)
            {
                Vector3Wide normals = Probe.Normals(size, column, row, out Mask inside);
                Frame frame = Probe.FrameAt(normals);
                RgbWide lit = default;
                foreach (SkyLamp lamp in sky.Lamps)
                {
                    lit += lamp.Shade(set, frame, frame.ToLocal(new(Vector3.UnitZ)));
                }

                for (int lane = 0; lane < Math.Min(Lanes, size - column); lane++)
                {
                    image.Row(row)[column + lane] =
                        inside[lane] == 0
                            ? default
                            : (lit[lane] + shade(normals[lane], frame.Tangent[lane], Vector3.UnitZ)).ToVector4(1);
                }
            }
        });
        return image;
    }
}
