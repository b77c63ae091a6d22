namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// A material's <c>f cos</c> at one view, times the solid angle, on quadrature nodes in the frame whose z is the mirror
/// direction. Lobes are symmetric about the plane of incidence, so each node stands for its mirror image too, with the
/// mean of the two values.
/// </summary>
internal sealed class ReflectedLight
{
    private static readonly AlbedoQuadrature Quadrature = new(96, 64);

    private Vector3Wide[] directions = [];
    private RgbWide[] values = [];

    public Rgb Albedo { get; private set; }

    /// <summary>Evaluates the material at a view, and reuses the arrays of the last one.</summary>
    public ReflectedLight Measure(Brdf source, Vector3 view)
    {
        AlbedoQuadrature.NodeSet nodes = Quadrature.NodesFor(source, view, overLights: true);
        Array.Resize(ref directions, nodes.Packets / 2);
        Array.Resize(ref values, nodes.Packets / 2);
        RgbWide total = default;
        for (int i = 0; i < directions.Length; i++)
        {
            Vector3Wide light = nodes.At(i, out Wide solidAngle);
            RgbWide both =
                source.Evaluate(light, new(view), default)
                + source.Evaluate(light with { Y = -light.Y }, new(view), default);
            values[i] = (both.NonNegative() * (light.Z * solidAngle * 0.5f)).Where((light.Z > 0) & IsFinite(both.Mean));
            directions[i] = light.TurnedAboutY(new(view.X), new(view.Z));
            total += values[i];
        }

        Albedo = total.Sum() * 2;
        return this;
    }

    /// <summary>The pixel under each test light of unit flux, times a gain.</summary>
    public RgbWide[] Respond(Rgb gain)
    {
        var responses = new RgbWide[TestLights.Packets.Length];
        for (int i = 0; i < responses.Length * Lanes; i++)
        {
            ref readonly LightPacket packet = ref TestLights.Packets[i / Lanes];
            responses[i / Lanes][i % Lanes] = Respond(packet.Direction[i % Lanes], packet.Radius[i % Lanes]) * gain;
        }

        return responses;
    }

    private Rgb Respond(Vector3 center, float radius)
    {
        // The squared chord is 2 - 2 cos.
        float scale = 2 / (radius * radius);
        Vector3Wide scaledCenter = new(center * -scale);
        Wide red = default,
            green = default,
            blue = default;
        for (int i = 0; i < directions.Length; i++)
        {
            ref readonly Vector3Wide direction = ref directions[i];
            Wide middle = MultiplyAdd(direction.X, scaledCenter.X, MultiplyAdd(direction.Z, scaledCenter.Z, scale)),
                aside = direction.Y * scaledCenter.Y;
            Wide light = TestLights.Profile(middle + aside) + TestLights.Profile(middle - aside);
            ref readonly RgbWide value = ref values[i];
            (red, green, blue) = (
                MultiplyAdd(value.R, light, red),
                MultiplyAdd(value.G, light, green),
                MultiplyAdd(value.B, light, blue)
            );
        }

        return new RgbWide(red, green, blue).Sum() / TestLights.SolidAngle(new(radius))[0];
    }
}
