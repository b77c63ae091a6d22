namespace Lustra.Measured.Lab;

/// <summary>
/// Tabulates an isotropic material over exit zeniths and azimuths, for light from azimuth 0. Point samples would give a
/// peak that is narrower than the grid far too much energy, or none. So the core of each peak is spread over a few
/// steps, at the height that keeps the albedo under linear interpolation.
/// </summary>
internal sealed class ExitGrid
{
    // The radius of a peak's core in theta_h, which is half the exit angle. It is just over one zenith step of the fine
    // grid.
    private const float CoreRadius = 1.5f * Directions.Degree;

    // A reader that interpolates smoothly finds about 3% less energy in a core than a linear one. This splits the
    // difference.
    private const float CoreGain = 1.015f;

    // The most that values at points may miss the albedo by, as a share of it.
    private const float Tolerance = 0.015f;

    private static readonly AlbedoQuadrature Quadrature = new(192, 96);

    private static readonly float[] CoarseZeniths = [.. Enumerable.Range(0, 18).Select(i => 5f * i)];

    private static readonly float[] NearNormal = [0, 0.8f, 1.6f, 2.5f, 3.3f, 4.1f, 5, 6.25f, 7.5f, 8.75f],
        NearHorizon = [81.25f, 82.5f, 83.75f, 85, 86.25f, 87.5f, 88.5f, 89.3f];

    // Extra incidences, in degrees, where a retroreflection peak overlaps the highlight.
    private static readonly float[] Between = [2.5f, 7.5f, 12.5f, 17.5f];

    // The azimuths crowd about the mirror direction.
    private static readonly float[] CoarseTurns = [0, 20, 40, 60, 80, 100, 120, 135, 150, 160, 167, 172, 176, 178, 180],
        NearPeak = [0, 0.15f, 0.3f, 0.5f, 0.8f, 1.2f, 1.7f, 2.3f, 3, 4, 5.2f, 6.7f, 8.5f, 11, 14, 18, 23, 30, 40, 55];

    private readonly Brdf brdf;
    private readonly Vector3[] views;

    // The integral of each node's hat function times the cosine.
    private readonly float[] weights;

    private ExitGrid(Brdf brdf, float[] zeniths, float[] turns, bool spreadsCores)
    {
        (this.brdf, Zeniths, SpreadsCores) = (brdf, zeniths, spreadsCores);
        Azimuths = [.. turns, .. Enumerable.Reverse(turns).Skip(1).Select(turn => 360 - turn)];
        views = [.. from zenith in Zeniths from azimuth in Azimuths select Directions.FromDegrees(zenith, azimuth)];
        float[] around = HatIntegrals(Azimuths, 360, _ => 1);
        weights =
        [
            .. from outward in HatIntegrals(Zeniths, 90, zenith => float.SinPi(zenith / 90) / 2)
            from turn in around
            select outward * turn,
        ];
    }

    /// <summary>The light's zeniths, in degrees.</summary>
    public float[] Incidences =>
        SpreadsCores
            ? [.. CoarseZeniths.Concat([82.5f, 87.5f, .. brdf.HasPeaks ? Between : []]).Order()]
            : CoarseZeniths;

    public float[] Zeniths { get; }

    public float[] Azimuths { get; }

    private bool SpreadsCores { get; }

    /// <summary>A coarse grid if the material is smooth enough for one. It has no perfect mirror.</summary>
    public static ExitGrid For(Brdf brdf)
    {
        var coarse = new ExitGrid(brdf, CoarseZeniths, CoarseTurns, spreadsCores: false);
        if (((int[])[0, 20, 45, 70]).All(coarse.KeepsAlbedo))
        {
            return coarse;
        }

        float[] zeniths = [.. NearNormal, .. Enumerable.Range(4, 29).Select(i => 2.5f * i), .. NearHorizon],
            back = brdf.HasPeaks ? [.. NearPeak.Where(turn => turn == 0 || turn > 1), 72] : [0, 20, 40, 60, 80];
        return new(brdf, zeniths, [.. back, 90, 108, .. Enumerable.Reverse(NearPeak).Select(turn => 180 - turn)], true);
    }

    /// <summary>The values, with the azimuth running fastest.</summary>
    public Rgb[] Tabulate(float incidence)
    {
        Vector3 light = Directions.FromDegrees(incidence, 0);
        var values = new Rgb[views.Length];
        brdf.Evaluate(Array.ConvertAll(views, _ => light), views, values);
        if (!SpreadsCores)
        {
            return values;
        }

        // The half vector at the centre of each peak.
        Vector3[] cores =
        [
            .. Peaks
                .Of(brdf, light, overLights: false)
                .Where(peak => peak.Radius < 3 * CoreRadius)
                .Select(peak => Vector3.Normalize(peak.Direction + light)),
            Vector3.UnitZ,
        ];
        float[][] windows = Array.ConvertAll(cores, core => Array.ConvertAll(views, view => Window(core, light, view)));
        var spread = new Rgb[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            spread[i] = values[i] * windows.Aggregate(1f, (outside, window) => outside * (1 - window[i]));
        }

        Rgb[] inside = InCores(light, cores);
        for (int core = 0; core < cores.Length; core++)
        {
            // A highlight grows as 1 / cos^2(theta_d). Giving the core that shape keeps it reciprocal.
            float[] shape = [.. windows[core].Zip(views, (window, view) => window / (light + view).LengthSquared())];
            float area = MathF.Max(shape.Zip(weights, (height, weight) => height * weight).Sum(), Tiny);
            for (int i = 0; i < values.Length; i++)
            {
                spread[i] += inside[core] * (CoreGain * shape[i] / area);
            }
        }

        return spread;
    }

    // Flat on top, so that nothing of the core is left outside, and with a Gaussian's flanks.
    private static float Window(Vector3 core, Vector3 light, Vector3 view)
    {
        float squared = Vector3.DistanceSquared(Vector3.Normalize(light + view), core) / (CoreRadius * CoreRadius);
        return (1 + squared) * MathF.Exp(-squared);
    }

    // The integral of each node's linear basis function. Readers clamp, so the last one extends to the end.
    private static float[] HatIntegrals(float[] nodes, float end, Func<float, float> density)
    {
        const int Steps = 16;
        float[] integrals = new float[nodes.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            int next = Math.Min(node + 1, nodes.Length - 1);
            float span = (next > node ? nodes[next] : end) - nodes[node];
            for (float t = 0.5f / Steps; t < 1; t += 1f / Steps)
            {
                float mass = density(nodes[node] + (t * span)) * span * Directions.Degree / Steps;
                integrals[node] += mass * (1 - t);
                integrals[next] += mass * t;
            }
        }

        return integrals;
    }

    // The share of the light that is reflected into each core. Where they overlap, the earlier takes it.
    private Rgb[] InCores(Vector3 light, Vector3[] cores)
    {
        var shares = new Rgb[cores.Length];
        AlbedoQuadrature.NodeSet nodes = Quadrature.NodesFor(brdf, light, overLights: false);
        for (int packet = 0; packet < nodes.Packets; packet++)
        {
            Vector3Wide view = nodes.At(packet, out Wide solidAngle);
            RgbWide masses = brdf.Evaluate(new(light), view, default) * (view.Z * solidAngle);
            for (int lane = 0; lane < Lanes; lane++)
            {
                Rgb left = masses[lane];
                for (int core = 0; core < cores.Length; core++)
                {
                    Rgb taken = left * Window(cores[core], light, view[lane]);
                    (shares[core], left) = (shares[core] + taken, left - taken);
                }
            }
        }

        return shares;
    }

    private bool KeepsAlbedo(int incidence)
    {
        Rgb wanted = Quadrature.OverViews(brdf, Directions.FromDegrees(incidence, 0)),
            found = Tabulate(incidence).Zip(weights, (value, weight) => value * weight).Aggregate((a, b) => a + b);
        return (found - wanted).Map(MathF.Abs).Max <= Tolerance * wanted.Max;
    }
}
