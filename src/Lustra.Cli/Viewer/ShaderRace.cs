using System.Globalization;
using Lustra.Export;
using Lustra.Reflectance;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Cli.Viewer;

/// <summary>A dense layer of a network, whose kernel has a row for each input.</summary>
internal sealed record DenseLayer(float[] Kernel, float[] Bias);

/// <summary>The entries of the table of shader speeds, which the viewer and the benchmarks both run.</summary>
/// <param name="aligned">The set whose example program the other shaders are put into.</param>
/// <param name="threads">For making their textures.</param>
internal sealed class ShaderRace(SphereSet aligned, int threads)
{
    public static readonly int[] LightCounts = [1, 2, 4, 8];

    // A MERL table's cells along phi_d, theta_d and the root of theta_h.
    private const int Azimuths = 180,
        Differences = 90,
        Halves = 90;

    private readonly ExportResult export = Export(aligned, new() { Threads = threads });

    /// <summary>Toward the lights, which circle the view.</summary>
    public static Vector4[] Lights =>
        [
            .. Enumerable
                .Range(0, LightCounts[^1])
                .Select(i => Directions.FromDegrees(25 + (7 * i), 137.5 * i).AsVector4()),
        ];

    public string Vertex => export["example.vert"].ReadText();

    public RaceEntry Aligned => Entry(aligned, export);

    public static RaceEntry Of(SphereSet set) => Entry(set, Export(set, new()));

    /// <summary>
    /// A network of the published shape, for timing where no real one is at hand: the cost does not depend on the
    /// weights.
    /// </summary>
    public static DenseLayer[] UntrainedNetwork()
    {
        var random = new Random(0);
        float[] Weights(int count) => [.. Enumerable.Range(0, count).Select(_ => 0.4f * (random.NextSingle() - 0.5f))];
        int[] widths = [6, 21, 21, 3];
        return [.. widths.Zip(widths[1..], (inputs, units) => new DenseLayer(Weights(inputs * units), Weights(units)))];
    }

    /// <summary>The lights, and an environment at the default detail.</summary>
    public RaceEntry UnderEnvironment(EnvironmentMap sky)
    {
        ExportResult underSky = Export(aligned, new() { Environment = sky, Threads = threads });
        return Entry(aligned, underSky) with { Name = "environment", Sky = underSky["sky.ktx2"].Texture };
    }

    public RaceEntry Ggx(Rgb diffuse, Rgb f0, float alpha) =>
        Rival(
            "GGX",
            $"const vec3 diffuse = vec3({Floats(diffuse.R, diffuse.G, diffuse.B)});\n"
                + $"const vec3 f0 = vec3({Floats(f0.R, f0.G, f0.B)});\n"
                + $"const float alpha = {Floats(alpha)};\n{Shader("ggx")}"
        );

    /// <summary>A whole MERL table, packed in four bytes a texel as the sets are.</summary>
    public RaceEntry MerlTable(Brdf brdf)
    {
        uint[] texels = new uint[Azimuths * Differences * Halves];
        Vector3[][] differences =
        [
            .. Enumerable
                .Range(0, Differences)
                .Select(theta =>
                    Enumerable.Range(0, Azimuths).Select(phi => Directions.FromDegrees(theta, phi)).ToArray()
                ),
        ];
        Cores.For(Halves, threads, half =>
        {
            var (sin, cos) = float.SinCosPi(half * half / (180f * Halves));
            var (lights, views, values) = (new Vector3[Azimuths], new Vector3[Azimuths], new Rgb[Azimuths]);
            for (int row = 0; row < Differences; row++)
            {
                for (int i = 0; i < Azimuths; i++)
                {
                    Vector3 d = differences[row][i];
                    lights[i] = new((d.Z * sin) + (d.X * cos), d.Y, (d.Z * cos) - (d.X * sin));
                    views[i] = new((d.Z * sin) - (d.X * cos), -d.Y, (d.Z * cos) + (d.X * sin));
                }

                brdf.Evaluate(lights, views, values);
                Rgb.Pack(values, texels.AsSpan(((half * Differences) + row) * Azimuths, Azimuths));
            }
        });
        return Rival("MERL table", Shader("angles") + Shader("table")) with
        {
            Texture = new(Azimuths, Differences, Halves, layers: 0, [texels]),
        };
    }

    /// <summary>An NBRDF, unrolled.</summary>
    public RaceEntry Network(IReadOnlyList<DenseLayer> layers)
    {
        static string Unit(int depth, int index) => $"{(char)('a' + depth)}{index}";
        static string Line(DenseLayer layer, int depth, int unit)
        {
            int units = layer.Bias.Length;
            IEnumerable<string> terms = Enumerable
                .Range(0, layer.Kernel.Length / units)
                .Select(input => $"{Floats(layer.Kernel[(input * units) + unit])} * {Unit(depth, input)}")
                .Append(Floats(layer.Bias[unit]));
            return $"    float {Unit(depth + 1, unit)} = max({string.Join(" + ", terms)}, 0.0);";
        }

        IEnumerable<string> lines = layers.SelectMany((layer, depth) =>
            layer.Bias.Select((_, unit) => Line(layer, depth, unit))
        );
        string outputs = string.Join(", ", layers[^1].Bias.Select((_, unit) => Unit(layers.Count, unit)));
        string network = "vec3 network(float a0, float a1, float a2, float a3, float a4, float a5)\n{\n"
            + $"{string.Join('\n', lines)}\n    return vec3({outputs});\n}}\n";
        return Rival("NBRDF", Shader("angles") + network + Shader("network"));
    }

    /// <summary>The example program around any functions that define <c>lustraShade</c>.</summary>
    public RaceEntry Rival(string name, string functions) =>
        new(name, Aligned.Fragment.Replace(aligned.GetShader(), functions, StringComparison.Ordinal));

    private static ExportResult Export(SphereSet set, ExportOptions options) =>
        Exporter.Export(new Material(set, ""), ExportTarget.Glsl, options);

    private static RaceEntry Entry(SphereSet set, ExportResult export) =>
        new(set.Layout.ToString().ToLowerInvariant(), export["example.frag"].ReadText(), export["set.ktx2"].Texture);

    private static string Shader(string name)
    {
        using var reader = new StreamReader(
            typeof(ShaderRace).Assembly.GetManifestResourceStream($"rival-{name}.glsl")!
        );
        return reader.ReadToEnd();
    }

    private static string Floats(params float[] values) =>
        string.Join(", ", values.Select(value => value.ToString("0.0########", CultureInfo.InvariantCulture)));
}
