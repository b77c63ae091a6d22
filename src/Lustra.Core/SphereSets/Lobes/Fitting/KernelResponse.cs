namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// The response of a look-up: what the prefiltered environment returns when the sky is one test light of unit flux. It
/// is tabulated by the size of the light and its distance from the direction of the look-up.
/// </summary>
internal sealed class KernelResponse
{
    // Evenly spaced in the square root of the chord between the two, which resolves the sharpest level near 0.
    private const int Nodes = 192;
    private const float NodesPerRoot = (Nodes - 1) / 1.4143f;

    private static readonly float[][] ByLevel = [.. Enumerable.Range(0, Prefilter.Levels).Select(Convolve)];

    private readonly float[] values = new float[TestLights.Sizes * Nodes],
        levelDerivatives = new float[TestLights.Sizes * Nodes];

    public KernelResponse(float roughness)
    {
        var (sharper, blend) = Prefilter.Locate(roughness);
        for (int i = 0; i < values.Length; i += Lanes)
        {
            Wide from = new(ByLevel[sharper], i),
                to = new(ByLevel[sharper + 1], i);
            Lerp(from, to, new(blend)).CopyTo(values, i);
            (to - from).CopyTo(levelDerivatives, i);
        }
    }

    /// <summary>The response of a pose to each test light, times that light's scale.</summary>
    public void Respond(LobePose pose, bool isPair, ReadOnlySpan<Wide> scales, Span<Wide> responses)
    {
        Vector3Wide axis = new(pose.Direction);
        for (int i = 0; i < responses.Length; i++)
        {
            LightPacket light = TestLights.Packets[i];
            Wide sum = default;
            for (int side = 0; side < (isPair ? 2 : 1); side++, light.Direction.Y = -light.Direction.Y)
            {
                sum += At(light, axis);
            }

            responses[i] = sum * scales[i] * (isPair ? 0.5f : 1);
        }
    }

    /// <summary>
    /// As <see cref="Respond"/>, followed by as many derivatives by level, by tilt and, for a pair, by side.
    /// </summary>
    public void Differentiate(LobePose pose, bool isPair, ReadOnlySpan<Wide> scales, Span<Wide> columns)
    {
        // With k = 2 / (1 + tilt^2 + side^2) the axis is k (tilt, side, 1) - z, and dk / dtilt = -k^2 tilt.
        float k = pose.Direction.Z + 1;
        Vector3 lifted = pose.Direction + Vector3.UnitZ;
        Vector3Wide axis = new(pose.Direction),
            axisByTilt = new(k * (Vector3.UnitX - (lifted * pose.Tilt))),
            axisBySide = new(k * (Vector3.UnitY - (lifted * pose.Side)));
        int count = scales.Length;
        for (int i = 0; i < count; i++)
        {
            LightPacket light = TestLights.Packets[i];
            Wide value = default,
                byLevel = default,
                byTilt = default,
                bySide = default;
            for (int side = 0; side < (isPair ? 2 : 1); side++, light.Direction.Y = -light.Direction.Y)
            {
                value += At(light, axis, out Wide deeper, out Wide byCosine);
                byLevel += deeper;
                byTilt += byCosine * light.Direction.Dot(axisByTilt);
                bySide += byCosine * light.Direction.Dot(axisBySide);
            }

            Wide scale = scales[i] * (isPair ? 0.5f : 1);
            (columns[i], columns[count + i], columns[(2 * count) + i]) = (
                value * scale,
                byLevel * scale,
                byTilt * scale
            );
            if (isPair)
            {
                columns[(3 * count) + i] = bySide * scale;
            }
        }
    }

    /// <summary>The response of a look-up toward an axis.</summary>
    [MethodImpl(AggressiveInlining)]
    public Wide At(in LightPacket light, in Vector3Wide axis)
    {
        WideInt node = Locate(light, axis, out Wide blend, out _);
        return Lerp(Gather(values, node), Gather(values, node + WideInt.One), blend);
    }

    /// <summary>The same, with its derivatives by the level and by the cosine between the light and the axis.</summary>
    [MethodImpl(AggressiveInlining)]
    public Wide At(in LightPacket light, in Vector3Wide axis, out Wide byLevel, out Wide byCosine)
    {
        WideInt node = Locate(light, axis, out Wide blend, out Wide root);
        Wide near = Gather(values, node),
            rise = Gather(values, node + WideInt.One) - near;
        byLevel = Gather(levelDerivatives, node - (blend > 0.5f));

        // The root is (2 - 2 cos)^(1/4), so its derivative by the cosine is -1 / (2 root^3).
        byCosine = rise * (-0.5f * NodesPerRoot) / MultiplyAdd(Square(root), root, 1e-6f);
        return MultiplyAdd(rise, blend, near);
    }

    [MethodImpl(AggressiveInlining)]
    private static WideInt Locate(in LightPacket light, in Vector3Wide axis, out Wide blend, out Wide root)
    {
        root = Sqrt((light.Direction - axis).Length());
        Wide place = root * NodesPerRoot;
        WideInt node = ToIndex(place, Nodes - 2);
        blend = place - ToWide(node);
        return node + (light.Size * Nodes);
    }

    // The level's kernel convolved with a light of each size. The blur of the level's own texels is counted as a wider
    // light.
    private static float[] Convolve(int level)
    {
        // The sharpest level has no kernel, and this one is far narrower than its texels.
        float alpha = MathF.Max(Prefilter.Alpha(level), 2e-4f),
            texel = 1.7f / (Prefilter.Side >> level);
        float total = Integrate(alpha, Wide.Zero, new(Pi / 2), (_, _) => Wide.One)[0];
        float[] table = new float[TestLights.Sizes * Nodes];
        for (int first = 0; first < table.Length; first += Lanes)
        {
            Wide radius = new(float.Hypot(TestLights.Radius(first / Nodes), MathF.Sqrt(3) * texel));
            Wide distance = AngleOf(Square(Counting(first % Nodes) / NodesPerRoot)),
                reach = AngleOf(radius),
                sinDistance = SinCos(distance).Sin;

            // The light's mean on a ring about the kernel's axis. Its squared chord is nearest + span sin^2(azimuth /
            // 2).
            Wide OnRing(Wide polar, Wide sinPolar)
            {
                const int Azimuths = 6;
                Wide nearest = Square(2 * SinCos((polar - distance) * 0.5f).Sin),
                    span = Max(4 * sinPolar * sinDistance, Tiny);
                Wide arc = AngleOf(2 * SafeSqrt((Square(radius) - nearest) / span)),
                    sum = default;
                for (int i = 0; i < Azimuths; i++)
                {
                    sum += TestLights.Profile(
                        (nearest + (span * Square(SinCos(arc * ((i + 0.5f) / (2 * Azimuths))).Sin))) / Square(radius)
                    );
                }

                return sum * arc / (Azimuths * Pi);
            }

            Wide from = Max(distance - reach, 0),
                response = Integrate(alpha, from, Max(Min(distance + reach, Pi / 2), from), OnRing);
            (response / (TestLights.SolidAngle(radius) * total)).CopyTo(table, first);
        }

        return table;
    }

    // Integrates the kernel over rings about its axis, by Gauss-Legendre quadrature in log(alpha + polar angle).
    private static Wide Integrate(float alpha, Wide from, Wide to, Func<Wide, Wide, Wide> ringMean)
    {
        Wide range = Log((to + alpha) / (from + alpha)),
            sum = default;
        foreach (var (node, weight) in GaussLegendre.Points)
        {
            Wide shifted = (from + alpha) * Exp(range * node),
                polar = shifted - alpha;
            var (sinHalf, cosHalf) = SinCos(polar * 0.5f);
            Wide sinPolar = 2 * sinHalf * cosHalf;
            sum +=
                Prefilter.Kernel(Square(2 * sinHalf), alpha)
                * ringMean(polar, sinPolar)
                * sinPolar
                * shifted
                * range
                * weight;
        }

        return sum;
    }

    private static Wide AngleOf(Wide chord) => 2 * Atan2(chord, SafeSqrt(4 - Square(chord)));
}
