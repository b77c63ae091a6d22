namespace Lustra.Reflectance.Models;

internal sealed class AshikhminShirleyDiffuse(ColorInput rd, ColorInput rs) : DiffuseBrdf
{
    public static readonly Definition Definition = new(
        "ashikhmin-shirley-diffuse",
        "That model's substrate alone, to go under another lobe whose reflectance is rs",
        "Ashikhmin and Shirley 2000",
        [Common.Rd, Common.Rs],
        a => new AshikhminShirleyDiffuse(a[Common.Rd], a[Common.Rs])
    );

    [MethodImpl(AggressiveInlining)]
    public static RgbWide Of(in RgbWide rd, in RgbWide rs, Wide cosLight, Wide cosView) =>
        rd * (1 - rs) * (28 / (23 * Pi) * (1 - Pow5(1 - (0.5f * cosLight))) * (1 - Pow5(1 - (0.5f * cosView))));

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Of(rd.OfBody(at), rs.At(at), light.Z, view.Z);
}
