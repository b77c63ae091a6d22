namespace Lustra.Capture.Flat.Rigs;

/// <summary>
/// One flash photograph and, if there are two levels, one under ambient light alone. Little is known of either light,
/// so the solver refines the flash's position and beam profile, and the ambient light's colour and direction.
/// </summary>
internal sealed record TwoShotRig : Rig
{
    /// <summary>How many of the unknowns, from the first on, are the flash's.</summary>
    public const int FlashUnknowns = RoomColor;

    private const int SpotX = 1,
        SpotY = 2,
        Height = 3,
        Beam = 4,
        BeamX = 5,
        BeamY = 6,
        BeamEdge = 7,
        BeamOval = 8,
        BeamSkew = 9,
        RoomColor = 10,
        RoomX = 13,
        RoomY = 14,
        RoomZ = 15,
        RoomShare = 16;

    /// <summary>The camera's position is a first guess. With an unknown lens, the falloff tells its height.</summary>
    public TwoShotRig(Vector3 camera, bool knowsHeight, Rgb[] levels, Unknown scale)
        : base(
            levels,
            [
                scale,
                new(camera.X, 0.3f),
                new(camera.Y, 0.3f),
                new(MathF.Log(camera.Z), knowsHeight ? Unknown.Known.Leeway : 0.4f),
                new(0, knowsHeight ? 0.5f : 0.2f),
                new(0, 0.3f),
                new(0, 0.3f),
                new(0, 0.7f),
                new(0, 0.7f),
                new(0, 0.7f),
                .. levels.Length == 1 ? [] : Room,
            ]
        )
    { }

    /// <summary>The flash's unknowns after the scale.</summary>
    public Unknown[] FlashPriors => Unknowns[1..FlashUnknowns];

    public Vector3 Camera => new(Unknowns[SpotX].Value, Unknowns[SpotY].Value, MathF.Exp(Unknowns[Height].Value));

    // The ambient light's unknowns: log RGB, gradient by the normal's x, y and z, and log share in the flash shot.
    private static Unknown[] Room =>
        [new(0, 10), new(0, 10), new(0, 10), new(0, 3), new(0, 3), new(0.5f, 1), new(-3, 4)];

    /// <summary>
    /// A factor on an unknown's leeway below its guess. Dark corners are far more often a narrow beam than a lens that
    /// is wider than usual, and no beam is brightest at its rim.
    /// </summary>
    public static float LeewayBelow(int unknown) =>
        unknown switch
        {
            Height => 0.2f,
            Beam or BeamEdge => 6,
            _ => 1,
        };

    public override Vector3? CameraOf(int shot) => Camera;

    public override Rgb Gain(int shot)
    {
        float Tint(int channel) => MathF.Exp(Unknowns[RoomColor + channel].Value);
        return shot == 0 ? base.Gain(0) : base.Gain(1) * new Rgb(Tint(0), Tint(1), Tint(2));
    }

    /// <summary>This rig with the flash's unknowns held at these values.</summary>
    public TwoShotRig WithFlash(float[] values) =>
        this with
        {
            Unknowns = [.. values.Select(Held), .. Unknowns[FlashUnknowns..]],
        };

    /// <summary>
    /// This rig for a fit by classes, with the spot and the beam's finer shape from a first fit. The leeways then hold
    /// for each pixel, so are wider.
    /// </summary>
    public TwoShotRig Loosened(TwoShotRig fitted)
    {
        bool knowsHeight = Unknowns[Height].Leeway <= Unknown.Known.Leeway;
        Unknown Of(Unknown own, int i) =>
            i switch
            {
                SpotX or SpotY => new(fitted.Unknowns[i].Value, 0.5f),
                Height => knowsHeight ? own : own with { Leeway = 8 },
                Beam => new(0, knowsHeight ? 5 : 1),
                BeamX or BeamY => new(0, 2),
                BeamEdge or BeamOval or BeamSkew => fitted.Unknowns[i],
                _ => own,
            };

        return this with { Unknowns = [.. Unknowns.Select(Of)] };
    }

    /// <summary>This rig with an even room light that gives white this value, and is not in the flash shot.</summary>
    public TwoShotRig WithRoom(Rgb white) =>
        this with
        {
            Levels = [Levels[0], white / MathF.Exp(Unknowns[0].Value)],
            Unknowns = [.. Unknowns[..RoomShare], new(-12, 4)],
        };

    /// <summary>The response to the flash alone.</summary>
    public Response Flash(in Vector2Wide place, in Vector3Wide normal, Wide roughness)
    {
        Unknown[] u = Unknowns;
        Response flash = ToFlash(Camera, place, normal, roughness);
        Wide squared = Square(place.X) + Square(place.Y),
            beam = Exp(
                ((u[Beam].Value + (u[BeamEdge].Value * squared)) * squared)
                    + (u[BeamX].Value * place.X)
                    + (u[BeamY].Value * place.Y)
                    + (u[BeamOval].Value * (Square(place.X) - Square(place.Y)))
                    + (u[BeamSkew].Value * 2 * place.X * place.Y)
            );
        return new(flash.Diffuse * beam, flash.Specular * beam, Wide.One);
    }

    public override void Respond(in Vector2Wide place, in Vector3Wide normal, Wide roughness, Span<Response> responses)
    {
        Unknown[] u = Unknowns;
        responses[0] = Flash(place, normal, roughness);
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

    private static Unknown Held(float value) => new(value, Unknown.Known.Leeway);
}
