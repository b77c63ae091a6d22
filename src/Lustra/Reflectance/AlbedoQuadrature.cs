namespace Lustra.Reflectance;

/// <summary>
/// Integrates over the hemisphere without the material's own sampler, so that each can check the other. The nodes are
/// half vectors, crowded about the normal to resolve a mirror-like peak and ending exactly where the reflection meets
/// the horizon.
/// </summary>
/// <param name="polarNodes">A multiple of the widest vector.</param>
/// <param name="azimuthNodes">How many rays of nodes there are.</param>
/// <param name="followsGrain">Whether those crowd about the tangent and the bitangent.</param>
internal sealed class AlbedoQuadrature(int polarNodes, int azimuthNodes, bool followsGrain = false)
{
    private readonly (float Sin, float Cos, float Weight)[] rays =
    [
        .. Enumerable.Range(0, azimuthNodes).Select(ray => Grain.Azimuth(ray, azimuthNodes, followsGrain)),
    ];

    /// <summary>
    /// The angles, in degrees, at which a material's albedo is reported, and at which even the smallest set holds it.
    /// </summary>
    public static readonly int[] ReportedAngles = [0, 45, 70];

    /// <summary>The number of vectors of nodes.</summary>
    public int Packets => polarNodes / Lanes * azimuthNodes;

    /// <summary>An anisotropic highlight may be a thin streak, which needs many more azimuths.</summary>
    public static AlbedoQuadrature For(Brdf brdf) => new(256, brdf.IsIsotropic ? 128 : 2048);

    /// <summary>The integral of <c>f cos</c> over all lights.</summary>
    public Rgb OverLights(Brdf brdf, Vector3 view) => Integrate(brdf, view, overLights: true);

    /// <summary>The integral of <c>f cos</c> over all views: the share of this light that is reflected.</summary>
    public Rgb OverViews(Brdf brdf, Vector3 light) => Integrate(brdf, light, overLights: false);

    /// <summary>One vector of nodes and the solid angle that each stands for.</summary>
    public Vector3Wide Nodes(Vector3 fixedDirection, int packet, out Wide solidAngle)
    {
        var (column, first) = Math.DivRem(packet * Lanes, polarNodes);
        var (sin, cos, weight) = rays[column];
        float horizon =
            (Pi / 4) + (MathF.Atan2((fixedDirection.X * cos) + (fixedDirection.Y * sin), fixedDirection.Z) / 2);
        Wide t = Counting(first + 0.5f) / polarNodes;

        // Cubic at the pole, but with steps at the horizon only twice the even ones.
        Wide t2 = t * t;
        var (sinHalf, cosHalf) = SinCos(horizon * t2 * t * (2 - t));
        Vector3Wide half = new(sinHalf * cos, sinHalf * sin, cosHalf),
            from = new(fixedDirection);
        solidAngle =
            4 * from.Dot(half) * sinHalf * t2 * (6 - (4 * t)) * (horizon / polarNodes * 2 * Pi / azimuthNodes * weight);
        return from.ReflectedAbout(half);
    }

    private Rgb Integrate(Brdf brdf, Vector3 fixedDirection, bool overLights)
    {
        if (!(fixedDirection.Z > 0))
        {
            return default;
        }

        Vector3Wide from = new(fixedDirection);
        SurfacePoint at = default;
        RgbWide sum = default;
        for (int packet = 0; packet < Packets; packet++)
        {
            Vector3Wide node = Nodes(fixedDirection, packet, out Wide solidAngle);
            sum += (overLights ? brdf.Evaluate(node, from, at) : brdf.Evaluate(from, node, at)) * (node.Z * solidAngle);
        }

        return sum.Sum() + brdf.MirrorReflectance(from, at)[0];
    }
}
