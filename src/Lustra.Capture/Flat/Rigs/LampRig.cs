namespace Lustra.Capture.Flat.Rigs;

/// <summary>
/// A distant camera straight above the sample, and a distant lamp in another direction each time. The lights point
/// toward the lamps, and the intensity is the logarithm of a factor on each.
/// </summary>
internal sealed record LampRig(Vector3[] Lights, Rgb[] Levels, Unknown Scale, Unknown Intensity)
    : Rig(Levels, [Scale, .. Levels.Select(_ => Intensity)])
{
    /// <summary>The lamps of a dome are meant to be equal, but the low ones often light the sample less.</summary>
    public static readonly Unknown UsualIntensity = new(0, 2);

    public override bool HasOwnFactors => true;

    public override void Respond(in Vector2Wide place, in Vector3Wide normal, Wide roughness, Span<Response> responses)
    {
        for (int i = 0; i < Lights.Length; i++)
        {
            responses[i] = Response.To(new(Lights[i]), new(Vector3.UnitZ), normal, roughness, Wide.One);
        }
    }

    public override Rig Only(int[] shots) =>
        new LampRig([.. shots.Select(i => Lights[i])], [.. shots.Select(i => Levels[i])], Unknowns[0], Intensity);
}
