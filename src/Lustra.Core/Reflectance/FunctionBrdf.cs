namespace Lustra.Reflectance;

/// <summary>A user's scalar function, called lane by lane.</summary>
internal class FunctionBrdf(Func<Vector3, Vector3, Rgb> function, bool isIsotropic) : Brdf
{
    public override bool IsIsotropic => isIsotropic;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Mask active = AboveHorizon(light, view);
        RgbWide values = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            if (active[lane] != 0)
            {
                values[lane] = function(light[lane], view[lane]);
            }
        }

        return values;
    }
}
