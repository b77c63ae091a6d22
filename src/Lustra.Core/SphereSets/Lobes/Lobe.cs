namespace Lustra.SphereSets.Lobes;

/// <summary>
/// A lobe's weight and direction at one view angle. The direction is in stereographic coordinates about the mirror
/// direction, so a perfect mirror's is exactly zero.
/// </summary>
/// <param name="Weight">Multiplies the look-up, or the mean of a pair's two. It may be negative.</param>
/// <param name="Tilt">The offset within the plane of incidence, toward the normal.</param>
/// <param name="Side">The offset across that plane, which a pair takes both ways.</param>
internal readonly record struct LobePose(Rgb Weight, float Tilt, float Side)
{
    /// <summary>A unit vector in the mirror frame: z is the mirror direction, and x leans toward the normal.</summary>
    public Vector3 Direction =>
        (new Vector3(Tilt, Side, 1) * (2 / (1 + (Tilt * Tilt) + (Side * Side)))) - Vector3.UnitZ;

    /// <summary>The pose, without a weight, at these angles from the mirror direction, in radians.</summary>
    public static LobePose FromAngles(float tilt, float side) => new(default, MathF.Tan(tilt / 2), MathF.Tan(side / 2));

    public static LobePose Lerp(LobePose a, LobePose b, float t) =>
        new(Rgb.Lerp(a.Weight, b.Weight, t), float.Lerp(a.Tilt, b.Tilt, t), float.Lerp(a.Side, b.Side, t));
}

/// <summary>One look-up of a prefiltered environment, or a pair of them mirrored in the plane of incidence.</summary>
/// <param name="IsPair">Whether it is a pair.</param>
/// <param name="Roughness">
/// The root of GGX's alpha. It is the same at every view, as SwiftShader takes three times as long over a look-up whose
/// mipmap level differs from the next pixel's. </param>
/// <param name="Poses">One for each row of the <see cref="ViewAxis"/>.</param>
internal sealed record Lobe(bool IsPair, float Roughness, LobePose[] Poses)
{
    public int LookUps => IsPair ? 2 : 1;

    public LobePose At(float place) => Filter.Linear(Poses, place, LobePose.Lerp);
}
