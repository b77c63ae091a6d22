namespace Lustra.Capture.Flat.Rigs;

/// <summary>
/// One flash photograph and, if there are two levels, one under ambient light alone. Little is known of either light,
/// so the solver refines the flash's position and beam profile, and the ambient light's colour and direction.
/// </summary>
internal sealed record TwoShotRig : Rig
{
    private const int SpotX = 1,
        SpotY = 2,
        Height = 3,
        Beam = 4,
        BeamX = 5,
        BeamY = 6,
        RoomColor = 7,
        RoomX = 10,
        RoomY = 11,
        RoomZ = 12,
        RoomShare = 13;

    /// <summary>The camera's position is a first guess. With an unknown lens, the falloff tells its height.</summary>
    public TwoShotRig(Vector3 camera, bool knowsHeight, Rgb[] levels, Unknown scale)
        : base(
            levels,
            [
                scale,
                new(camera.X, 0.5f),
                new(camera.Y, 0.5f),
                new(MathF.Log(camera.Z), knowsHeight ? Unknown.Known.Leeway : 8),
                new(0, knowsHeight ? 5 : 1),
                new(0, 2),
                new(0, 2),
                .. levels.Length == 1 ? [] : Room,
            ]
        )
    { }

    public Vector3 Camera => new(Unknowns[SpotX].Value, Unknowns[SpotY].Value, MathF.Exp(Unknowns[Height].Value));

    // The ambient light's unknowns: log RGB, gradient by the normal's x, y and z, and log share in the flash shot.
    private static Unknown[] Room =>
        [new(0, 10), new(0, 10), new(0, 10), new(0, 3), new(0, 3), new(0.5f, 1), new(-3, 4)];

    public override Vector3? CameraOf(int shot) => Camera;

    public override Rgb Gain(int shot)
    {
        float Tint(int channel) => MathF.Exp(Unknowns[RoomColor + channel].Value);
        return shot == 0 ? base.Gain(0) : base.Gain(1) * new Rgb(Tint(0), Tint(1), Tint(2));
    }

    public override void Respond(in Vector2Wide place, in Vector3Wide normal, Wide roughness, Span<Response> responses)
    {
        Unknown[] u = Unknowns;
        Response flash = ToFlash(Camera, place, normal, roughness);
        Wide beam = Exp(
            (u[Beam].Value * (Square(place.X) + Square(place.Y)))
                + (u[BeamX].Value * place.X)
                + (u[BeamY].Value * place.Y)
        );
        responses[0] = new(flash.Diffuse * beam, flash.Specular * beam, Wide.One);
        if (Count == 1)
        {
            return;
        }

        // Ambient light is nearly linear in the normal. GGX's albedo head-on falls to 0.31 at roughness 1.
        Wide room = Max(
                1 + (u[RoomX].Value * normal.X) + (u[RoomY].Value * normal.Y) + (u[RoomZ].Value * (normal.Z - 1)),
                0.02f
            ),
            gloss = room * (1 - (0.69f * roughness * Square(roughness)));
        responses[1] = new(room, gloss, Wide.One);
        float share = MathF.Exp(u[RoomShare].Value);
        responses[0].Diffuse += room * share;
        responses[0].Specular += gloss * share;
    }
}
