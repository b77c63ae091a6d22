namespace Lustra.Capture.Flat.Rigs;

/// <summary>
/// A camera with a collocated flash, with its own position and exposure in each photograph. The zoom is the logarithm
/// of a factor on the positions, for a picture of unknown width.
/// </summary>
internal sealed record FlashRig(Vector3[] Cameras, Rgb[] Levels, Unknown Scale, Unknown Zoom)
    : Rig(Levels, [Scale, Zoom, .. Levels.Select(_ => Exposure)])
{
    public static readonly Unknown FreeWidth = new(0, 10);

    private static readonly Unknown Exposure = new(0, 10);

    /// <summary>A tight prior, since a tilted matte sample looks like a level one under other exposures.</summary>
    public override float TiltLeeway => 0.5f;

    public float Magnification => MathF.Exp(Unknowns[1].Value);

    /// <summary>The cameras' positions, scaled by the solved zoom.</summary>
    public Vector3[] Places => Array.ConvertAll(Cameras, camera => camera * Magnification);

    public override Vector3? CameraOf(int shot) => Places[shot];

    public override Rig Calibrated(Rig solved) => Moved(1, solved.Unknowns[1].Value - Unknowns[1].Value);

    public override bool HasOwnFactors => true;

    public override void Respond(in Vector2Wide place, in Vector3Wide normal, Wide roughness, Span<Response> responses)
    {
        float magnification = Magnification;
        for (int i = 0; i < Cameras.Length; i++)
        {
            responses[i] = ToFlash(Cameras[i] * magnification, place, normal, roughness);
        }
    }

    public override Rig Only(int[] shots) =>
        new FlashRig([.. shots.Select(i => Cameras[i])], [.. shots.Select(i => Levels[i])], Unknowns[0], Unknowns[1]);
}
