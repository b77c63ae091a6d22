namespace Lustra.Materials;

/// <summary>A material that needs no file: an inline model with a name.</summary>
internal sealed record Preset(string Name, string Summary, string Model, string Credit = "Chosen by eye");

internal static class Presets
{
    private const string Low = "Low et al. 2012, fitted to MERL's measurement (Matusik et al. 2003)";
    private const string Jensen = "Measured by Jensen et al. 2001; roughness chosen by eye";
    private const string Optical = "Typical optical constants; roughness chosen by eye";

    public static readonly Preset[] All =
    [
        new(
            "yellow-plastic",
            "Dull yellow plastic",
            "abc:rd=0.2371/0.2027/0.0304,a=0.99774/0.96799/0.82836,b=289.454,c=0.522704,ior=1.59611",
            Low
        ),
        new(
            "red-specular-plastic",
            "Shiny red plastic",
            "abc:rd=0.2461/0.0357/0.0152,a=2890.19/2449.91/2543.23,b=215482,c=1.26853,ior=1.32219",
            Low
        ),
        new(
            "orange-paint",
            "Matte orange paint",
            "abc:rd=0.4079/0.1315/0.0038,a=0.45194/0.37351/0.34766,b=11.1966,c=1.97243,ior=1.88703",
            Low
        ),
        new(
            "blue-acrylic",
            "Polished dark blue acrylic",
            "abc:rd=0.0111/0.0351/0.1043,a=1191.4/1099.26/1082.13,b=255869,c=1.08474,ior=1.47506",
            Low
        ),
        new(
            "alum-bronze",
            "Aluminium bronze",
            "abc:rd=0.0245/0.0223/0.0162,a=51.7146/37.9327/27.3731,b=10482.1,c=0.816737,ior=2.23652",
            Low
        ),
        new(
            "gold-metallic-paint",
            "Gold flake paint",
            "abc:rd=0.009164/0.005649/0.000424,a=1.68563/1.147257/0.418757,b=53.7385,c=1.51173,ior=9.03193",
            Low
        ),
        new("gold", "Polished gold", "microfacet:alpha=0.07,fresnel=conductor", Optical),
        new(
            "copper",
            "Satin copper",
            "microfacet:alpha=0.18,fresnel=conductor,eta=0.2/0.92/1.1,k=3.91/2.45/2.14",
            Optical
        ),
        new(
            "aluminium",
            "Bead-blasted aluminium",
            "microfacet:alpha=0.3,fresnel=conductor,eta=1.35/0.97/0.62,k=7.47/6.4/5.3",
            Optical
        ),
        new("chrome", "Nearly a mirror", "ggx:f0=0.55/0.56/0.57,alpha=0.01"),
        new(
            "brushed-metal",
            "Steel brushed along the tangent",
            "ashikhmin-shirley:rd=0,rs=0.75/0.76/0.78,nu=1000,nv=10"
        ),
        new("red-lacquer", "Deep red under a hard gloss", "ashikhmin-shirley:rd=0.55/0.015/0.02,rs=0.05,nu=4000"),
        new(
            "car-paint",
            "Blue flakes under a clear coat",
            "ggx:rd=0/0.01/0.05,rs=0.03/0.2/0.55,f0=1,alpha=0.28+ggx:rs=0.6,f0=0.07,alpha=0.01"
        ),
        new(
            "pearlescent-paint",
            "White car paint whose mica shines pink, and gold from the side",
            "thin-film:rd=0.72/0.66/0.68,rs=0.9,alpha=0.22,thickness=222,film-ior=2.3,ior=1.5+"
                + "ggx:rs=0.3,f0=0.12,alpha=0.01"
        ),
        new(
            "colour-flip",
            "A foil that turns from teal through purple to gold",
            "thin-film:alpha=0.2,thickness=468,film-ior=1.55,base=conductor,eta=1.85,k=1.2"
        ),
        new(
            "anodised-titanium",
            "Titanium, purple under its own oxide",
            "thin-film:alpha=0.15,thickness=40,film-ior=2.4,base=conductor,eta=2.67/2.54/2.3,k=3.72/3.43/3.08",
            "The metal was measured by Johnson and Christy 1974; the oxide and roughness are chosen by eye"
        ),
        new(
            "compact-disc",
            "Aluminium with tracks along the tangent",
            "diffraction:period=1.6,depth=0.17,width=0.3,alpha=0.04,alpha-y=0.015,fresnel=schlick,f0=0.85",
            "The track pitch of a compact disc; the rest is chosen by eye"
        ),
        new("porcelain", "White glaze", "kelemen:rd=0.85/0.86/0.84,alpha=0.02,fresnel=dielectric"),
        new("rubber", "Black and dull", "metallic-roughness:base-color=0.025,roughness=0.62"),
        new("chalk", "Matte white", "lambert:albedo=0.85/0.84/0.8"),
        new("clay", "Unglazed terracotta", "oren-nayar:albedo=0.6/0.25/0.13,sigma=30,interreflection=true"),
        new(
            "velvet",
            "A purple pile that catches light at its edges",
            "dusty:rd=0.07/0.005/0.1,albedo=0.95/0.55/1,thickness=0.2,g=0"
        ),
        new(
            "satin",
            "Green threads along the tangent",
            "lambert:albedo=0.01/0.12/0.07+kajiya-kay:rs=0.08/0.25/0.17,distribution=beckmann,alpha=0.15"
        ),
        new(
            "road-sign",
            "Yellow, and bright toward the light",
            "lafortune:rd=0.4/0.28/0.01,rs=0.4/0.3/0.03,cx=1,n=40,rs=0.04,cx=-1,n=600"
        ),
        new(
            "marble",
            "Translucent white stone",
            "subsurface:sigma-s=2.19/2.62/3,sigma-a=0.0021/0.0041/0.0071,ior=1.5,alpha=0.05",
            Jensen
        ),
        new(
            "skin",
            "Human skin",
            "subsurface:sigma-s=0.74/0.88/1.01,sigma-a=0.032/0.17/0.48,ior=1.3,alpha=0.3",
            Jensen
        ),
        new(
            "milk",
            "Whole milk",
            "subsurface:sigma-s=2.55/3.21/3.77,sigma-a=0.0011/0.0024/0.014,ior=1.3,alpha=0.02",
            Jensen
        ),
    ];

    public static Preset? Find(string name) => Array.Find(All, preset => Names.Match(preset.Name, name));
}
