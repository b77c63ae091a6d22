namespace Lustra.Reflectance.Models;

internal static class Phong
{
    public static readonly Definition Definition = new(
        "phong",
        "Lambert plus rs (n + 2) / 2 pi times a power of the cosine from the mirror direction",
        "Phong 1975; Lafortune and Willems 1994",
        [Common.Rd, Common.Rs, Common.Exponent],
        a =>
            Sum.OverLambert(
                a[Common.Rd],
                new CosineLobe(a[Common.Rs], new(-1), new(-1), new(1), a[Common.Exponent], isNormalized: true)
            )
    )
    {
        Roughness = "A higher n is smoother; it looks like Blinn-Phong with four times the exponent.",
    };
}
