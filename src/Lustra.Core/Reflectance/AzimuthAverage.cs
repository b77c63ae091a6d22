namespace Lustra.Reflectance;

/// <summary>The mean of an anisotropic material over all turns of the surface about its normal.</summary>
internal sealed class AzimuthAverage(Brdf source, int turnsPerQuadrant = 12) : Brdf
{
    private readonly (float Sin, float Cos, float Weight)[] turns =
    [
        .. Enumerable
            .Range(0, 4 * turnsPerQuadrant)
            .Select(index => Grain.Azimuth(index, 4 * turnsPerQuadrant, isCrowded: true)),
    ];

    internal override bool IsMeasured => source.IsMeasured;

    internal override Imaging.Texture[] Maps => source.Maps;

    public override bool HasMirror => source.HasMirror;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        // Measuring the rotations from the half vector's azimuth makes even a finite sum exactly isotropic.
        var (sinHalf, cosHalf) = (light + view).Azimuth();
        Vector3Wide l = light.TurnedAboutZ(-sinHalf, cosHalf),
            v = view.TurnedAboutZ(-sinHalf, cosHalf);
        RgbWide sum = default;
        foreach (var (sin, cos, weight) in turns)
        {
            sum += source.Eval(l.TurnedAboutZ(new(sin), new(cos)), v.TurnedAboutZ(new(sin), new(cos)), at) * weight;
        }

        return sum * (1f / turns.Length);
    }

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) =>
        source.MirrorReflectance(view, at);

    internal override Wide MirrorProbability(in Vector3Wide view, in SurfacePoint at) =>
        source.MirrorProbability(view, at);

    // No measured format has gaps that depend on the rotation about the normal.
    internal override Mask HasData(in Vector3Wide light, in Vector3Wide view) => source.HasData(light, view);

    internal override Mask IsCovered(in Vector3Wide light, in Vector3Wide view) => source.IsCovered(light, view);
}
