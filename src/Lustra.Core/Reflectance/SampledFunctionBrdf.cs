namespace Lustra.Reflectance;

/// <summary>A user's function with its own sampler and pdf, each called lane by lane.</summary>
internal sealed class SampledFunctionBrdf(
    Func<Vector3, Vector3, Rgb> function,
    bool isIsotropic,
    Func<Vector3, Vector2, Vector3> sample,
    Func<Vector3, Vector3, float> pdf
) : FunctionBrdf(function, isIsotropic)
{
    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Vector3Wide light = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            if (view.Z[lane] > 0)
            {
                light[lane] = sample(view[lane], random[lane]);
            }
        }

        return light;
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Mask active = AboveHorizon(light, view);
        Wide values = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            if (active[lane] != 0)
            {
                Lane(ref values, lane) = pdf(light[lane], view[lane]);
            }
        }

        return values;
    }
}
