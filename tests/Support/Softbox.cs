using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Support;

/// <summary>A rectangular lamp that faces the origin, and the ways to draw the probe under it.</summary>
internal sealed record Softbox(Vector3 Center, float Width, float Height, float Radiance)
{
    /// <summary>From head-on to behind the ball. Each lights white Lambert to about 1.</summary>
    public static Softbox[] AllRound { get; } = [At(0, 0), At(40, 30), At(80, 120), At(115, 0), At(150, 50)];

    public static Softbox Small { get; } = new(20 * Directions.FromDegrees(50, 30), 0.6f, 0.4f, 4000);

    public static Softbox Strip { get; } = new(3 * Directions.FromDegrees(50, 70), 12, 0.1f, 15);

    public static Softbox Huge { get; } = new(1.5f * Directions.FromDegrees(60, 60), 12, 12, 1);

    public Vector3 Across => Vector3.Normalize(Vector3.Cross(Vector3.UnitY, Center)) * Width;

    public Vector3 Up => Vector3.Normalize(Vector3.Cross(Center, Across)) * Height;

    /// <summary>3 wide and 2 high, at a distance of 4.</summary>
    public static Softbox At(float phi, float gamma) => new(4 * Directions.FromDegrees(phi, gamma), 3, 2, 6);

    /// <summary>As the pages of tests/judges take it.</summary>
    public object ToJs() =>
        new
        {
            center = new double[] { Center.X, Center.Y, Center.Z },
            width = (double)Width,
            height = (double)Height,
            radiance = (double)Radiance,
        };

    public Image Trace(Brdf brdf, int side, int samples, string sampling = "both") =>
        Renderer.Render(
            new(brdf, ""),
            new()
            {
                IsProbe = true,
                IsTransparent = true,
                Width = side,
                Height = side,
                Samples = samples,
                Sampling = sampling,
                Bounces = 0,
                Lamps = [Lamp.Rectangle(Center, Width, Height, new(Radiance))],
            }
        );

    /// <summary>By the midpoint rule over the lamp's area, which is too coarse for a sharp highlight.</summary>
    public Image Integrate(Brdf brdf, int side, int cells = 32)
    {
        var (across, up, count) = (Across, Up, cells * cells);
        Vector3 cellArea = Vector3.Cross(across, up) / count;
        var (lights, views) = (new Vector3[count], new Vector3[count]);
        var (weights, values) = (new float[count], new Rgb[count]);
        return Paint(side, normal =>
        {
            Vector3 tangent = Vector3.Normalize(Vector3.Cross(Vector3.UnitY, normal)),
                bitangent = Vector3.Cross(normal, tangent);
            Vector3 Local(Vector3 v) => new(Vector3.Dot(v, tangent), Vector3.Dot(v, bitangent), Vector3.Dot(v, normal));

            for (int cell = 0; cell < count; cell++)
            {
                Vector2 place = (new Vector2((cell % cells) + 0.5f, (cell / cells) + 0.5f) / cells) - new Vector2(0.5f);
                Vector3 offset = Center + (place.X * across) + (place.Y * up) - normal;
                (lights[cell], views[cell]) = (Local(Vector3.Normalize(offset)), Local(Vector3.UnitZ));
                float solidAngle = Math.Max(Vector3.Dot(cellArea, offset), 0) / float.Pow(offset.Length(), 3);
                weights[cell] = Math.Max(lights[cell].Z, 0) * solidAngle;
            }

            brdf.Evaluate(lights, views, values);
            return values.Zip(weights).Aggregate(default(Rgb), (sum, cell) => sum + (cell.First * cell.Second));
        });
    }

    /// <summary>White Lambert, by his closed form for the polygon that is left above the horizon.</summary>
    public Image OnWhite(int side) =>
        Paint(side, normal =>
        {
            List<Vector3> kept = [];
            foreach (var (start, end) in Edges(normal))
            {
                var (from, to) = (Vector3.Dot(start, normal), Vector3.Dot(end, normal));
                kept.AddRange(from > 0 ? [start] : []);
                kept.AddRange(from > 0 != to > 0 ? [Vector3.Lerp(start, end, from / (from - to))] : []);
            }

            double sum = 0;
            foreach (var (start, end) in kept.Zip(kept.Skip(1).Concat(kept)))
            {
                Vector3 pole = Vector3.Cross(start, end - start);
                sum += Math.Atan2(pole.Length(), Vector3.Dot(start, end)) * Vector3.Dot(pole, normal) / pole.Length();
            }

            return new((float)Math.Max(sum / Math.Tau, 0));
        });

    /// <summary>A perfect mirror.</summary>
    public Image OnMirror(int side) => Paint(side, normal => new(Margin(normal) > 0 ? 1 : 0));

    /// <summary>The sine of the angle by which the probe's mirrored ray clears the lamp's nearest edge.</summary>
    public float Margin(Vector3 normal)
    {
        Vector3 ray = Vector3.Reflect(-Vector3.UnitZ, normal);
        return Edges(normal).Min(edge => Vector3.Dot(ray, Vector3.Normalize(Vector3.Cross(edge.Start, edge.End))));
    }

    /// <summary>The probe's pixels, less its rim, with their normals.</summary>
    public static IEnumerable<(int Pixel, Vector3 Normal)> Disc(int side, float minCosine = 0.15f) =>
        from pixel in Enumerable.Range(0, side * side)
        let point = new Vector2((2 * (pixel % side)) + 1 - side, side - (2 * (pixel / side)) - 1) / side
        where 1 - point.LengthSquared() > minCosine * minCosine
        select (pixel, new Vector3(point, MathF.Sqrt(1 - point.LengthSquared())));

    // From a point, and counter-clockwise about the direction of the lamp.
    private IEnumerable<(Vector3 Start, Vector3 End)> Edges(Vector3 point)
    {
        Vector3[] diagonals = [Across + Up, Up - Across, -Across - Up, Across - Up, Across + Up],
            corners = Array.ConvertAll(diagonals, diagonal => Center + (diagonal / 2) - point);
        return corners.Zip(corners[1..]);
    }

    private Image Paint(int side, Func<Vector3, Rgb> underRadianceOne)
    {
        var image = new Image(side, side, hasAlpha: true);
        foreach (var (pixel, normal) in Disc(side, minCosine: 0))
        {
            image.Data[pixel] = (underRadianceOne(normal) * Radiance).ToVector4(1);
        }

        return image;
    }
}
