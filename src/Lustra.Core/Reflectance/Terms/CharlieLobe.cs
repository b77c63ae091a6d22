namespace Lustra.Reflectance.Terms;

/// <summary>The "Charlie" lobe of Conty Estevez and Kulla (2017), with their fit of its shadowing.</summary>
internal readonly struct CharlieLobe(Wide roughness)
{
    private const int TableSide = 16,
        Samples = 1024;

    private static readonly Lazy<Volume> Albedos = new(() => Volume.Tabulate(TableSide, TableSide, AlbedoAtNode));

    private readonly Wide alpha = Max(roughness * roughness, 1e-3f);

    /// <summary><c>D G / (4 cos(l) cos(v))</c>, with <c>G = 1 / (1 + Lambda(l) + Lambda(v))</c>.</summary>
    public Wide Value(in Vector3Wide light, in Vector3Wide view)
    {
        Wide inverseG = 1 + Lambda(light.Z) + Lambda(view.Z);
        return Distribution(light, view) * Min(1 / Max(inverseG * 4 * light.Z * view.Z, Tiny), 1);
    }

    public Wide Distribution(in Vector3Wide light, in Vector3Wide view) =>
        (2 + (1 / alpha)) / (2 * Pi) * Pow((light + view).Normalized().SinSquared, 0.5f / alpha);

    /// <summary>
    /// glTF's albedo scaling: the fraction of light that a sheen of this colour passes to the layers below.
    /// </summary>
    public Wide Passed(in RgbWide color, Wide cosLight, Wide cosView) =>
        1 - (color.Largest * Max(Albedo(cosLight), Albedo(cosView)));

    public Wide Albedo(Wide cos) => Albedos.Value.At(cos, roughness).R;

    private static Rgb AlbedoAtNode(int x, int y)
    {
        Vector3Wide view = new(Directions.FromDegrees(180 * double.AcosPi(Math.Max(x / (TableSide - 1.0), 0.01)), 0));
        var lobe = new CharlieLobe(new(y / (TableSide - 1f)));
        float sum = 0;
        for (int first = 0; first < Samples; first += Lanes)
        {
            sum += Vector.Sum(lobe.Value(Directions.SampleCosine(Sobol.Points(first, seed: 0)), view)) * Pi / Samples;
        }

        return new(sum);
    }

    private Wide Lambda(Wide cos) =>
        Exp(Select(cos < 0.5f, LogLambda(cos), (2 * LogLambda(new(0.5f))) - LogLambda(1 - cos)));

    private Wide LogLambda(Wide x)
    {
        Wide smooth = Square(1 - alpha);
        Wide Mix(float rough, float polished) => Lerp(new(rough), new(polished), smooth);
        return (Mix(21.5473f, 25.3245f) / (1 + (Mix(3.82987f, 3.32435f) * Pow(x, Mix(0.19823f, 0.16801f)))))
            + (Mix(-1.97760f, -1.27393f) * x)
            + Mix(-4.32054f, -4.85967f);
    }
}
