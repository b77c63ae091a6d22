namespace Lustra.Reflectance.Finishes;

/// <summary>
/// A material that is dimmed at those angles where it would reflect more than it receives. Each value takes the lower
/// of the factors of its light and its view, which keeps it reciprocal and bounds both albedos.
/// </summary>
internal sealed class EnergyLimit(Brdf source, HemisphereTable factors) : WrappedBrdf(source)
{
    private const int Elevations = 48;
    private const float Tolerance = 1.002f;

    // Beyond 85 degrees a measured table is extrapolated, and may gain energy by itself. A finish adds none there.
    private const float LeastTrustedCosine = 0.08f;

    private static readonly AlbedoQuadrature Round = new(96, 48),
        Grained = new(64, 192, followsGrain: true);

    public static Brdf Of(Brdf finished, Brdf source)
    {
        bool gains = false;
        HemisphereTable factors = new(Elevations, azimuths: 1, direction =>
        {
            float allowed = direction.Z < LeastTrustedCosine ? MathF.Max(HighestAlbedo(source, direction).Max, 1) : 1;
            Rgb albedo = HighestAlbedo(finished, direction) / allowed;
            gains |= albedo.Max > Tolerance;
            return albedo.Map(channel => 1 / MathF.Max(channel, 1));
        });
        return gains ? new EnergyLimit(finished, factors) : finished;
    }

    public static RgbWide Lower(in RgbWide a, in RgbWide b) => new(Min(a.R, b.R), Min(a.G, b.G), Min(a.B, b.B));

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        base.Eval(light, view, at) * Lower(factors.At(light), factors.At(view));

    /// <summary>At this direction's elevation, as a light or as a view, and at a few turns of the surface.</summary>
    private static Rgb HighestAlbedo(Brdf brdf, Vector3 direction)
    {
        AlbedoQuadrature quadrature = brdf.IsIsotropic ? Round : Grained;
        Vector4 highest = default;
        for (int turn = 0; turn < (brdf.IsIsotropic ? 1 : 4); turn++)
        {
            Vector3 turned = Vector3.Transform(direction, Matrix4x4.CreateRotationZ(turn * Pi / 4));
            highest = Vector4.Max(highest, quadrature.OverLights(brdf, turned).ToVector4());
            highest = Vector4.Max(highest, quadrature.OverViews(brdf, turned).ToVector4());
        }

        return Rgb.From(highest);
    }
}
