namespace Lustra.Reflectance.Models;

internal static class Lafortune
{
    private static readonly NumberParameter Cx = new(
        "cx",
        -1,
        -2,
        2,
        "Weight along the tangent: negative reflects forward, positive back toward the light"
    );
    private static readonly NumberParameter Cy = Cx with
    {
        Name = "cy",
        Summary = "Weight across the tangent",
        Follows = Cx,
    };
    private static readonly NumberParameter Cz = new(
        "cz",
        1,
        -2,
        2,
        "Weight along the normal: below the others, the lobe grows and sinks toward grazing angles"
    );
    private static readonly FlagParameter Raw = new(
        "raw",
        "Leave the lobe unnormalised, as in the paper; otherwise it is scaled as in Ngan et al. 2005"
    );
    private static readonly ColorParameter Scale = Common.Scale with
    {
        Default = new(0.05f),
        Summary = "Scale of the lobe",
    };

    private static readonly Definition Lobe = new(
        "cosine",
        "(cx lx vx + cy ly vy + cz lz vz)^n",
        "Lafortune et al. 1997",
        [Cx, Cy, Cz, Common.Exponent, Raw],
        a => (Func<ColorInput, Brdf>)(scale => new CosineLobe(scale, a[Cx], a[Cy], a[Cz], a[Common.Exponent], !a[Raw]))
    );

    public static readonly Catalog LobeCatalog = new("Lafortune lobe", "type", () => [Lobe]);

    private static readonly ListParameter Lobes = new(
        "lobes",
        LobeCatalog,
        Lobe.Name,
        Scale,
        "The lobes; inline, a repeated name starts the next"
    );

    public static readonly Definition Definition = new(
        "lafortune",
        "Lambert plus Phong lobes that can lean off the mirror direction or point back at the light",
        "Lafortune et al. 1997",
        [Common.Rd, Lobes],
        a =>
            Sum.OverLambert(
                a[Common.Rd],
                [.. a.List<Func<ColorInput, Brdf>, ColorInput>(Lobes).Select(lobe => lobe.Item(lobe.Weight))]
            )
    )
    {
        Roughness = "Each lobe's n is a Phong exponent: higher is smoother.",
    };
}
