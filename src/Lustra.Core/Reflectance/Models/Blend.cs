namespace Lustra.Reflectance.Models;

internal static class Blend
{
    private static readonly TermParameter First = new(
        "first",
        ModelCatalog.All,
        "lambert",
        "The material where the mask is black"
    );
    private static readonly TermParameter Second = new(
        "second",
        ModelCatalog.All,
        "ggx",
        "The material where it is white"
    );
    private static readonly NumberParameter Share = new("mask", 0.5f, 0, 1, "Share of the second; usually an image");

    public static readonly Definition Definition = new(
        "blend",
        "Two materials of any kind, mixed by a mask",
        "",
        [First, Second, Share],
        a => new Sum([(a.Term<Brdf>(First), a[Share].Complement().AsGrey()), (a.Term<Brdf>(Second), a[Share].AsGrey())])
        {
            IsBlend = true,
        }
    );
}
