namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// Small flat gratings at uniformly random rotations, which turn each diffraction order into a ring about the
/// highlight.
/// </summary>
internal sealed class GratingFlakes(Grooves.Inputs inputs, Spectrum spectrum) : Grating(inputs, spectrum)
{
    private const int Azimuths = 8,
        Distances = 256;

    // In 1 / micrometre: the inverse of a wavelength well under the shortest.
    private const float InnerWavenumber = 5;

    public static new readonly Definition Definition = new(
        "flakes",
        "Flakes of grating that point every way, as in holographic paint, which ring the highlight with rainbows",
        "Stam 1999",
        [Period, Depth, Width, Alpha],
        a => new SurfaceFactory(spectrum => new GratingFlakes(
            new(a[Period], a[Depth], a[Width], a[Alpha], a[Alpha]),
            spectrum
        ))
    )
    {
        Roughness = "alpha is the slope scale of the flakes. It blurs the highlight and every ring.",
    };

    // A ring's width is proportional to its radius, so the radial table is logarithmic, starting well inside the first
    // ring.
    private readonly float inverseScale = InnerWavenumber * inputs.Period.Mean;
    private readonly float logStep = MathF.Log(1 + (2 * InnerWavenumber * inputs.Period.Mean)) / (Distances - 1);
    private float[]? profiles;

    public override bool IsIsotropic => true;

    private protected override RgbWide Orders(in Vector3Wide sum, in SurfacePoint at)
    {
        Grooves grooves = GroovesAt(at);
        float[]? table = UsesTables(at) ? profiles ?? LazyInitializer.EnsureInitialized(ref profiles, Tabulate) : null;
        Wide distance = Sqrt(sum.SinSquared),
            place = LogOnePlus(distance * inverseScale) / logStep;
        WideInt node = ToIndex(place, Distances - 2);
        RgbWide value = default;
        for (int i = 0; i < Spectrum.Bands.Length; i++)
        {
            Band band = Spectrum.Bands[i];
            WideInt index = node + new WideInt(i * Distances);
            Wide profile = table is null
                ? grooves.Profile(distance, band, Spectrum.BandWidth, areRings: true)
                : Lerp(Gather(table, index), Gather(table, index + WideInt.One), Min(place - ToWide(node), 1));
            value += new RgbWide(band.Color) * (profile * grooves.Contrast(sum.Z, band));
        }

        return value;
    }

    private protected override RgbWide Undiffracted(in Grooves grooves, in Vector3Wide direction)
    {
        Vector3Wide inPlane = new(Sqrt(direction.SinSquared), Wide.Zero, direction.Z);
        RgbWide sum = default;
        for (int i = 0; i < Azimuths; i++)
        {
            var (sin, cos) = MathF.SinCos((i + 0.5f) * (Pi / 2 / Azimuths));
            sum += grooves.Undiffracted(inPlane.TurnedAboutZ(new(sin), new(cos)), Spectrum);
        }

        return sum * (1f / Azimuths);
    }

    private float[] Tabulate()
    {
        Grooves grooves = GroovesAt(default);
        float[] table = new float[Spectrum.Bands.Length * Distances];
        for (int first = 0; first < table.Length; first += Lanes)
        {
            Wide distance = ExpMinusOne(Counting(first % Distances) * logStep) / inverseScale;
            grooves
                .Profile(distance, Spectrum.Bands[first / Distances], Spectrum.BandWidth, areRings: true)
                .CopyTo(table, first);
        }

        return table;
    }
}
