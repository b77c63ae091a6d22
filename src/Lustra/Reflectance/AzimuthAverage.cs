namespace Lustra.Reflectance;

/// <summary>The mean of an anisotropic material over all turns of the surface about its normal.</summary>
internal sealed class AzimuthAverage(Brdf source) : Brdf
{
    private const int TurnsPerQuadrant = 12;

    private static readonly (float Sin, float Cos, float Weight)[] Turns =
    [
        .. Enumerable.Range(0, 4 * TurnsPerQuadrant).Select(Turn),
    ];

    internal override bool IsMeasured => source.IsMeasured;

    internal override bool HasMaps => source.HasMaps;

    public override bool HasMirror => source.HasMirror;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        // Counting the turns from the half vector's azimuth makes the sum exactly isotropic.
        var (sinHalf, cosHalf) = (light + view).Azimuth();
        Vector3Wide l = light.TurnedAboutZ(-sinHalf, cosHalf),
            v = view.TurnedAboutZ(-sinHalf, cosHalf);
        RgbWide sum = default;
        foreach (var (sin, cos, weight) in Turns)
        {
            sum += source.Eval(l.TurnedAboutZ(new(sin), new(cos)), v.TurnedAboutZ(new(sin), new(cos)), at) * weight;
        }

        return sum;
    }

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) =>
        source.MirrorReflectance(view, at);

    internal override Wide MirrorProbability(in Vector3Wide view, in SurfacePoint at) =>
        source.MirrorProbability(view, at);

    // The gaps of every measured format are the same at each turn.
    internal override Mask HasData(in Vector3Wide light, in Vector3Wide view) => source.HasData(light, view);

    internal override Mask IsCovered(in Vector3Wide light, in Vector3Wide view) => source.IsCovered(light, view);

    // A brushed highlight is a thin streak along the tangent or the bitangent, so the turns crowd about those axes.
    private static (float Sin, float Cos, float Weight) Turn(int index)
    {
        const float Crowding = 0.85f;
        float even = 2 * Pi * (index + 0.5f) / (4 * TurnsPerQuadrant);
        var (sin, cos) = MathF.SinCos(even - (Crowding / 4 * MathF.Sin(4 * even)));
        return (sin, cos, (1 - (Crowding * MathF.Cos(4 * even))) / (4 * TurnsPerQuadrant));
    }
}
