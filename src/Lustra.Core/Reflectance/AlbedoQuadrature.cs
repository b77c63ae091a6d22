namespace Lustra.Reflectance;

/// <summary>
/// Integrates over the hemisphere without the material's own sampler, so that each can check the other. The nodes are
/// half vectors, crowded about the normal to resolve a mirror-like peak and ending exactly where the reflection meets
/// the horizon. Any other peak that would fall between them gets such a grid of its own, and the grids share each
/// direction by its distances from their centres, after Becke (1988).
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

    /// <summary>An anisotropic highlight may be a thin streak, which needs many more azimuths.</summary>
    public static AlbedoQuadrature For(Brdf brdf) => new(256, brdf.IsIsotropic ? 128 : 2048);

    /// <summary>The integral of <c>f cos</c> over all lights.</summary>
    public Rgb OverLights(Brdf brdf, Vector3 view) => Integrate(brdf, view, overLights: true);

    /// <summary>The integral of <c>f cos</c> over all views: the share of this light that is reflected.</summary>
    public Rgb OverViews(Brdf brdf, Vector3 light) => Integrate(brdf, light, overLights: false);

    /// <summary>The nodes that suit a material: the lights for a view, or else the views for a light.</summary>
    public NodeSet NodesFor(Brdf brdf, Vector3 fixedDirection, bool overLights)
    {
        // Steps no longer than its radius at half height sum a Gaussian almost exactly.
        bool IsMissed(Peak peak)
        {
            float sinHalf = Peaks.SinHalf(peak.Direction, fixedDirection),
                around = 2 * sinHalf * (2 * Pi / azimuthNodes) * (followsGrain ? 2 : 1),
                outward = 2 * Pi / polarNodes * MathF.Sqrt(sinHalf);
            return MathF.Max(around, outward) > peak.Radius;
        }

        Peak[] peaks = Array.FindAll(Peaks.Of(brdf, fixedDirection, overLights), IsMissed);
        return new(this, fixedDirection, Array.ConvertAll(peaks, peak => peak.Direction));
    }

    /// <summary>The nodes about the mirror direction, and about any peaks that are known.</summary>
    public NodeSet Nodes(Vector3 fixedDirection, params Vector3[] peaks) => new(this, fixedDirection, peaks);

    private int PacketsInRay => polarNodes / Lanes;

    // Cubic at the pole, but with steps at the horizon only twice the even ones. The step is the area of a cell of
    // the two angles.
    private (Wide Sin, Wide Cos, Wide Step) AlongRay(int packet, float horizon)
    {
        Wide t = Counting((packet * Lanes) + 0.5f) / polarNodes,
            t2 = t * t;
        var (sin, cos) = SinCos(horizon * t2 * t * (2 - t));
        return (sin, cos, t2 * (6 - (4 * t)) * (horizon / polarNodes * 2 * Pi / azimuthNodes));
    }

    private Vector3Wide AboutMirror(Vector3 fixedDirection, int ray, int packet, out Wide solidAngle)
    {
        var (sin, cos, weight) = rays[ray];
        float horizon =
            (Pi / 4) + (MathF.Atan2((fixedDirection.X * cos) + (fixedDirection.Y * sin), fixedDirection.Z) / 2);
        var (sinHalf, cosHalf, step) = AlongRay(packet, horizon);
        Vector3Wide half = new(sinHalf * cos, sinHalf * sin, cosHalf),
            from = new(fixedDirection);
        solidAngle = 4 * from.Dot(half) * sinHalf * step * weight;
        return from.ReflectedAbout(half);
    }

    private Vector3Wide AboutPeak(Vector3 center, int ray, int packet, out Wide solidAngle)
    {
        var (sin, cos, weight) = rays[ray];
        Vector3 across = Peaks.Across(center),
            along = (Vector3.Cross(across, center) * cos) + (across * sin);
        var (sinAway, cosAway, step) = AlongRay(packet, (Pi / 2) + MathF.Atan2(along.Z, center.Z));
        solidAngle = sinAway * step * weight;
        return (new Vector3Wide(center) * cosAway) + (new Vector3Wide(along) * sinAway);
    }

    private Rgb Integrate(Brdf brdf, Vector3 fixedDirection, bool overLights)
    {
        if (!(fixedDirection.Z > 0))
        {
            return default;
        }

        Vector3Wide from = new(fixedDirection);
        NodeSet nodes = NodesFor(brdf, fixedDirection, overLights);
        SurfacePoint at = default;
        RgbWide sum = default;
        for (int packet = 0; packet < nodes.Packets; packet++)
        {
            Vector3Wide node = nodes.At(packet, out Wide solidAngle);
            sum += (overLights ? brdf.Evaluate(node, from, at) : brdf.Evaluate(from, node, at)) * (node.Z * solidAngle);
        }

        return sum.Sum() + brdf.MirrorReflectance(from, at)[0];
    }

    /// <summary>
    /// The nodes for one direction. If that lies in the xz plane, and the peaks are those of an isotropic material, the
    /// second half of the packets is the mirror image of the first.
    /// </summary>
    public readonly struct NodeSet(AlbedoQuadrature quadrature, Vector3 fixedDirection, Vector3[] peaks)
    {
        /// <summary>The number of vectors of nodes.</summary>
        public int Packets => quadrature.rays.Length * (1 + peaks.Length) * quadrature.PacketsInRay;

        /// <summary>The vectors of nodes, and the projected solid angle that each stands for.</summary>
        public IEnumerable<(Vector3Wide Direction, Wide Weight)> Projected()
        {
            for (int packet = 0; packet < Packets; packet++)
            {
                Vector3Wide node = At(packet, out Wide solidAngle);
                yield return (node, solidAngle * Max(node.Z, 0));
            }
        }

        /// <summary>One vector of nodes and the solid angle that each stands for.</summary>
        public Vector3Wide At(int packet, out Wide solidAngle)
        {
            var (line, inRay) = Math.DivRem(packet, quadrature.PacketsInRay);
            var (ray, grid) = Math.DivRem(line, 1 + peaks.Length);
            Vector3Wide node =
                grid == 0
                    ? quadrature.AboutMirror(fixedDirection, ray, inRay, out solidAngle)
                    : quadrature.AboutPeak(peaks[grid - 1], ray, inRay, out solidAngle);
            if (peaks.Length > 0)
            {
                solidAngle *= Share(node, grid);
            }

            return node;
        }

        // In proportion to the inverse sixth power of the distance from each centre.
        private Wide Share(in Vector3Wide node, int grid)
        {
            Wide total = default,
                own = default;
            for (int i = 0; i <= peaks.Length; i++)
            {
                Vector3 center = i == 0 ? fixedDirection * new Vector3(-1, -1, 1) : peaks[i - 1];
                Vector3Wide away = node - new Vector3Wide(center);
                Wide squared = away.Dot(away) + 1e-10f,
                    claim = 1 / (squared * squared * squared);
                (total, own) = (total + claim, i == grid ? claim : own);
            }

            return own / total;
        }
    }
}
