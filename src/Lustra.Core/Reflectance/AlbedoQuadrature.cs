namespace Lustra.Reflectance;

/// <summary>
/// Deterministic quadrature over the hemisphere. It does not use the material's sampler, so each can check the other.
/// The nodes are half vectors on a polar grid, dense about the normal to resolve a sharp highlight, and ending where
/// the reflected direction meets the horizon. Any other narrow peak gets a polar grid of its own. The grids are blended
/// by a partition of unity, after Becke (1988).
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
    /// The view angles, in degrees, at which albedo is reported. Even the smallest sphere set matches its source's
    /// albedo at these.
    /// </summary>
    public static readonly int[] ReportedAngles = [0, 45, 70];

    /// <summary>An anisotropic highlight may be a thin streak, which needs many more azimuths.</summary>
    public static AlbedoQuadrature For(Brdf brdf) => new(256, brdf.IsIsotropic ? 128 : 2048);

    /// <summary>The integral of <c>f cos</c> over all lights.</summary>
    public Rgb OverLights(Brdf brdf, Vector3 view) => Integrate(brdf, view, overLights: true);

    /// <summary>The integral of <c>f cos</c> over all views: the share of this light that is reflected.</summary>
    public Rgb OverViews(Brdf brdf, Vector3 light) => Integrate(brdf, light, overLights: false);

    /// <summary>
    /// Nodes with an extra grid about each peak that the main grid would miss. They are lights for a fixed view, or
    /// views for a fixed light.
    /// </summary>
    public NodeSet NodesFor(Brdf brdf, Vector3 fixedDirection, bool overLights)
    {
        // A Gaussian is summed almost exactly if the node spacing is at most its half width at half maximum.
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

    // Polar angles along one azimuth, warped by t^3 (2 - t): dense at the pole, and only twice the uniform spacing at
    // the horizon. Step is a cell's d(theta) d(phi).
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
        /// <summary>The number of packets, each a SIMD vector of nodes.</summary>
        public int Packets => quadrature.rays.Length * (1 + peaks.Length) * quadrature.PacketsInRay;

        /// <summary>Each packet's directions, with the projected solid angle of each as its weight.</summary>
        public IEnumerable<(Vector3Wide Direction, Wide Weight)> Projected()
        {
            for (int packet = 0; packet < Packets; packet++)
            {
                Vector3Wide node = At(packet, out Wide solidAngle);
                yield return (node, solidAngle * Max(node.Z, 0));
            }
        }

        /// <summary>One packet's directions, and the solid angle of each.</summary>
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

        // A grid's weight in the partition of unity, which falls with the sixth power of the distance from its centre.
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
