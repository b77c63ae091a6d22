namespace Lustra.Reflectance.Models;

/// <summary>
/// The coupled matte term: it reflects the energy that a specular coat does not, from a table of the coat's albedo.
/// </summary>
internal sealed class Kelemen : DiffuseBrdf
{
    private const int Elevations = 40,
        Azimuths = 24,
        Samples = 2048;

    private static readonly TermParameter Coat = new(
        "coat",
        ModelCatalog.All,
        "microfacet",
        "The specular lobe on top"
    );

    public static readonly Definition Definition = new(
        "kelemen",
        "Any coat over the matte term that is coupled to it: with a white base, no light is lost or gained",
        "Kelemen and Szirmay-Kalos 2001",
        [Common.Rd, Coat],
        a => Sum.Of(new Kelemen(a[Common.Rd], a.Term<Brdf>(Coat)), a.Term<Brdf>(Coat))
    )
    {
        Roughness = "That of its coat.",
    };

    private readonly ColorInput rd;
    private readonly HemisphereTable passed;
    private readonly Rgb normalization;

    private Kelemen(ColorInput rd, Brdf coat)
    {
        (this.rd, IsIsotropic) = (rd, coat.IsIsotropic);
        passed = new(Elevations, IsIsotropic ? 1 : Azimuths, view =>
            coat.SampledAlbedo(view, Samples).Map(albedo => MathF.Max(1 - albedo, 0))
        );
        RgbWide sum = default;
        for (int first = 0; first < Samples; first += Lanes)
        {
            sum += passed.At(Directions.SampleCosine(Sobol.Points(first, seed: 0)));
        }

        normalization = sum.Sum().Map(total => Samples / (Pi * MathF.Max(total, 1e-3f)));
    }

    public override bool IsIsotropic { get; }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        rd.At(at) * passed.At(light) * passed.At(view) * new RgbWide(normalization);

    internal override Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) =>
        (rd.At(at) * passed.At(view)).Mean;
}
