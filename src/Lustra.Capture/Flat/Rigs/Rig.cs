namespace Lustra.Capture.Flat.Rigs;

/// <summary>A global parameter, such as an exposure, that the solver refines along with the texels.</summary>
/// <param name="Guess">The mean of its Gaussian prior.</param>
/// <param name="Leeway">
/// The width of that prior: the departure that costs as much as one standard error in every pixel.
/// </param>
internal readonly record struct Unknown(float Guess, float Leeway)
{
    /// <summary>A logarithm that is held at zero.</summary>
    public static readonly Unknown Known = new(0, 1e-3f);

    public float Value { get; init; } = Guess;
}

/// <summary>
/// The lights and cameras of a set of photographs. The sample lies in the plane z = 0 with x to the right and y up, and
/// its picture is one unit wide about the origin.
/// </summary>
/// <param name="Levels">For each photograph, the first guess at the pixel that a white matte sample would give.</param>
/// <param name="Unknowns">The first is the logarithm of a factor on all levels, which sets the albedo's scale.</param>
internal abstract record Rig(Rgb[] Levels, Unknown[] Unknowns)
{
    /// <summary>A loose prior on the scale, which then comes from a dielectric's 4% specular reflectance.</summary>
    public static readonly Unknown FreeScale = new(0, 8);

    public int Count => Levels.Length;

    public bool IsScaleKnown => Unknowns[0].Leeway < FreeScale.Leeway;

    /// <summary>What the user says of the whole sample; null to decide for each part.</summary>
    public bool? IsMetal { get; init; }

    /// <summary>Whether the unknowns end with a log gain for each photograph. Those sum to 0.</summary>
    public virtual bool HasOwnFactors => false;

    /// <summary>The cost of evaluating one photograph's response, relative to a single lamp.</summary>
    public virtual int Effort => 1;

    /// <summary>Whether a light may be off from its model in ways that look like a broad highlight.</summary>
    public virtual bool MayBeUneven => true;

    /// <summary>The width of the prior on the mean slope of a cluster of similar texels.</summary>
    public virtual float TiltLeeway => 1.5f;

    /// <summary>The factor from a photograph's shaded response to its pixel value.</summary>
    public virtual Rgb Gain(int shot) =>
        Levels[shot] * MathF.Exp(Unknowns[0].Value + (HasOwnFactors ? Unknowns[^(Count - shot)].Value : 0));

    /// <summary>Fills in the response to the light of each photograph.</summary>
    public abstract void Respond(in Vector2Wide place, in Vector3Wide normal, Wide roughness, Span<Response> responses);

    /// <summary>The rig of a subset of the photographs. A two-shot rig does not support subsets.</summary>
    public virtual Rig Only(int[] shots) => shots.Length == Count ? this : throw new NotSupportedException();

    /// <summary>The camera's position; null if it is modelled as distant.</summary>
    public virtual Vector3? CameraOf(int shot) => null;

    /// <summary>The direction to the light from the middle of the sample; null if it is no single lamp.</summary>
    public Vector3? LightOf(int shot) =>
        this switch
        {
            LampRig lamps => lamps.Lights[shot],
            ScreenRig => null,
            _ => Vector3.Normalize(CameraOf(shot)!.Value),
        };

    /// <summary>This rig with the shared parameters that were solved from other photographs.</summary>
    public virtual Rig Calibrated(Rig solved) => this;

    public Rig Moved(int unknown, float by) =>
        this with
        {
            Unknowns = [.. Unknowns.Select((old, i) => i == unknown ? old with { Value = old.Value + by } : old)],
        };

    /// <summary>
    /// The unit vector from a place on the sample to a point, and the inverse of its squared distance.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    protected static (Vector3Wide Direction, Wide Falloff) Toward(in Vector3Wide point, in Vector2Wide place)
    {
        Vector3Wide way = new(point.X - place.X, point.Y - place.Y, point.Z);
        Wide falloff = 1 / way.Dot(way);
        return (way * Sqrt(falloff), falloff);
    }

    /// <summary>The response to a flash at the camera, normalised to irradiance 1 directly below it.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static Response ToFlash(Vector3 camera, in Vector2Wide place, in Vector3Wide normal, Wide roughness)
    {
        var (direction, falloff) = Toward(new(camera), place);
        return Response.To(direction, direction, normal, roughness, falloff * (camera.Z * camera.Z));
    }
}
