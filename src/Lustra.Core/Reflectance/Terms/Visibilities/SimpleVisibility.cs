namespace Lustra.Reflectance.Terms.Visibilities;

/// <summary>The visibility terms that ignore roughness. Each is given as 1 / V, a function of four cosines.</summary>
internal sealed class SimpleVisibility(SimpleVisibility.Divisor divisor) : Visibility
{
    public static readonly SimpleVisibility None = new((_, _, _, _) => Wide.One);
    public static readonly SimpleVisibility Ward = new((cosL, cosV, _, _) => Sqrt(cosL * cosV));
    public static readonly SimpleVisibility Duer = new((cosL, cosV, _, _) => cosL * cosV);
    public static readonly SimpleVisibility Kelemen = new((_, _, _, cosD) => cosD * cosD);
    public static readonly SimpleVisibility TorranceSparrow = new((cosL, cosV, cosH, cosD) =>
        Max(cosL * cosV, cosD * Max(cosL, cosV) / Max(2 * cosH, Tiny))
    );

    public static readonly Definition[] Definitions =
    [
        Define("none", "1: too dark at grazing angles", "", _ => None),
        Define("ward", "1 / sqrt(cl cv)", "Ward 1992", _ => Ward),
        Define("duer", "1 / (cl cv): no shadowing, so it gains energy", "Duer 2006", _ => Duer),
        Define("neumann", "1 / max(cl, cv)", "Neumann et al. 1999", _ => new SimpleVisibility((cosL, cosV, _, _) =>
            Max(cosL, cosV)
        )),
        Define("ashikhmin-shirley", "1 / (l.h max(cl, cv))", "Ashikhmin and Shirley 2000", _ => new SimpleVisibility(
            (cosL, cosV, _, cosD) => AshikhminShirley(cosL, cosV, cosD)
        )),
        Define("ashikhmin-premoze", "1 / (cl + cv - cl cv)", "Ashikhmin and Premoze 2007", _ => new SimpleVisibility(
            (cosL, cosV, _, _) => cosL + cosV - (cosL * cosV)
        )),
        Define("torrance-sparrow", "Shadows in V-shaped grooves", "Torrance and Sparrow 1967", _ => TorranceSparrow),
        Define("kelemen", "1 / (l.h)^2: a cheap stand-in for V-grooves", "Kelemen and Szirmay-Kalos 2001", _ =>
            Kelemen
        ),
    ];

    /// <summary>1 / V from n.l, n.v, n.h and l.h.</summary>
    public delegate Wide Divisor(Wide cosL, Wide cosV, Wide cosH, Wide cosD);

    [MethodImpl(AggressiveInlining)]
    public static Wide AshikhminShirley(Wide cosL, Wide cosV, Wide cosD) => cosD * Max(cosL, cosV);

    public override Wide Value(in Vector3Wide light, in Vector3Wide view, in Vector3Wide half, in SurfacePoint at) =>
        1 / Max(divisor(light.Z, view.Z, half.Z, 0.5f * (light + view).Length()), Tiny);
}
