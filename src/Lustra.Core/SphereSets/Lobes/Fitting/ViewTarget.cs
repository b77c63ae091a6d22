using Lustra.Training;

namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// The target of a fit at one view: the material's response to each test light, and the weight of an error there. With
/// those weights the loss is the expected squared error, under the score's tone curve, over a statistical model of
/// skies: random patches of every size, and a few small, bright lamps.
/// </summary>
internal sealed class ViewTarget
{
    // The sky's mean radiance, and a floor that keeps a black channel from outweighing the others.
    private const float Ambient = 0.6f,
        Dark = 0.01f;

    // A patch's peak radiance; and how many patches of a size cover a point, per unit of their radius, so that large
    // ones weigh most.
    private const float PatchRadiance = 0.75f,
        PatchOverlap = 8;

    // Each kind of lamp, with how many of them a sky has.
    private static readonly (float Flux, float Count)[] Lamps = [(0.03f, 10), (0.3f, 2), (3, 0.3f)];

    /// <param name="place">Where the view lies along the <see cref="ViewAxis"/>.</param>
    /// <param name="span">How much of that axis it stands for.</param>
    /// <param name="responses">For each packet of test lights, the pixel under unit flux.</param>
    /// <param name="albedo">The pixel under a uniform sky.</param>
    /// <param name="lights">By default the <see cref="TestLights"/>.</param>
    public ViewTarget(float place, float span, RgbWide[] responses, Rgb albedo, LightPacket[]? lights = null)
    {
        (Place, Albedo) = (place, albedo);
        RgbWide background = new((albedo * Ambient) + new Rgb(Dark)),
            channels = SquaredDerivative(background);

        // A view is weighted by its fraction of a ball's picture, plus a constant, since a flat surface may be seen
        // from that view alone.
        ChannelWeights = channels[0] * (((4 * place * (1 - (place * place))) + 0.15f) * span / 3);
        Scales = new Wide[responses.Length];
        Responses = new Wide[3 * responses.Length];
        for (int i = 0; i < responses.Length; i++)
        {
            ref readonly LightPacket light = ref (lights ?? TestLights.Packets)[i];
            RgbWide response = responses[i];

            // Where a light makes the pixel bright, the curve is flat and an error shows less.
            Wide Visibility(Wide flux)
            {
                RgbWide derivative = SquaredDerivative(background + (response * flux));
                return Square(flux)
                    * ((derivative.R / channels.R) + (derivative.G / channels.G) + (derivative.B / channels.B))
                    / 3;
            }

            Wide solidAngle = TestLights.SolidAngle(light.Radius),
                weight = Visibility(solidAngle * PatchRadiance) * (PatchOverlap * light.Radius / solidAngle);
            foreach (var (flux, count) in Lamps)
            {
                weight += Where(light.IsSmallest, Visibility(new(flux)) * (count / (4 * Pi)));
            }

            Scales[i] = Sqrt(weight * light.Area);
            response *= Scales[i];
            (Responses[i], Responses[Scales.Length + i], Responses[(2 * Scales.Length) + i]) = (
                response.R,
                response.G,
                response.B
            );
        }
    }

    public float Place { get; }

    public Rgb Albedo { get; }

    /// <summary>
    /// The loss is the sum over lights and channels of this times the squared error of the scaled response.
    /// </summary>
    public Rgb ChannelWeights { get; }

    /// <summary>The root of each light's weight.</summary>
    public Wide[] Scales { get; }

    /// <summary>The scaled responses, a column for each channel.</summary>
    public Wide[] Responses { get; }

    [MethodImpl(AggressiveInlining)]
    public RgbWide ResponseAt(int packet) =>
        new(Responses[packet], Responses[Scales.Length + packet], Responses[(2 * Scales.Length) + packet]);

    /// <summary>The target that a table's largest mix makes, for fits to the table itself.</summary>
    public static ViewTarget Of(LobeTable table, float place, float span)
    {
        var responses = new RgbWide[Columns.Length];
        Wide[] ones = Array.ConvertAll(responses, _ => Wide.One),
            column = new Wide[Columns.Length];
        foreach (Lobe lobe in table.Mixes[^1].Lobes)
        {
            LobePose pose = lobe.At(place);
            new KernelResponse(lobe.Roughness).Respond(pose, lobe.IsPair, ones, column);
            for (int i = 0; i < responses.Length; i++)
            {
                responses[i] += new RgbWide(pose.Weight * table.Gain(place)) * column[i];
            }
        }

        return new(place, span, Array.ConvertAll(responses, response => response.NonNegative()), table.Albedo(place));
    }

    private static RgbWide SquaredDerivative(in RgbWide pixel)
    {
        static Wide Of(Wide x) => Square(ScoreCurve.LogDerivative(x, ScoreCurve.Apply(x)) / x);

        return new(Of(pixel.R), Of(pixel.G), Of(pixel.B));
    }
}
