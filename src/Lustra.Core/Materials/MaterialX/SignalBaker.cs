using Lustra.Materials.Binding;

namespace Lustra.Materials.MaterialX;

/// <summary>Evaluates a signal for each texel, over its images' common period and at the finest of them.</summary>
internal sealed class SignalBaker
{
    private const int MaxImages = 8,
        MaxCopies = 16,
        MaxTexels = 1 << 26;

    // Each signal comes after its operands, and has its place in the registers.
    private readonly List<(Signal Signal, int[] Operands)> program = [];
    private readonly Dictionary<Signal, int> places = [];

    private SignalBaker(Signal signal) => Add(signal);

    /// <summary>The image, and its copies in a unit of texture coordinates. Messages name the input.</summary>
    public static (Image Image, float Repeat) Bake(Signal signal, MtlxImages images, MtlxElement input)
    {
        LustraException Refusal(Code code, string problem) =>
            input.Error(code, $"{input} {problem}. Bake that input to an image.");

        var baker = new SignalBaker(signal);
        Ramp[] ramps = [.. baker.program.Select(step => step.Signal.Ramp).OfType<Ramp>()];
        if (ramps.Any(ramp => ramp.Image is null))
        {
            throw Refusal(Code.Unsupported, "is computed from the node 'texcoord', which is unsupported");
        }

        (PlacedImage Image, bool IsAlpha)[] sources = [.. ramps.SelectMany(SourcesOf).Distinct()];
        if (sources.Length > MaxImages)
        {
            throw Refusal(Code.TooLarge, $"passes the limit of {MaxImages} images");
        }

        float repeat =
            CommonRepeat([.. sources.SelectMany(source => (float[])[source.Image.Scale.X, source.Image.Scale.Y])])
            ?? throw Refusal(Code.Unsupported, "has repeats that never come out even, along u and v or between images");
        Vector2 size = Vector2.One;
        List<Texture> textures = [];
        foreach (var (placed, isAlpha) in sources)
        {
            Image image = images.Read(placed, isAlpha ? AlphaUse.Only : AlphaUse.Ignore);
            Vector2 copies = Vector2.Round(Vector2.Abs(placed.Scale) / repeat);
            size = Vector2.Max(size, new Vector2(image.Width, image.Height) * copies);
            if (size.X * size.Y > MaxTexels || Image.SizeProblem((long)size.X, (long)size.Y) is not null)
            {
                throw Refusal(Code.TooLarge, $"passes the limit of {MaxTexels} texels with all its repeats");
            }

            textures.Add(new(image, isAlpha ? 1 : 3, repeat: 1, MapBinder.Decoder(isAlpha ? null : placed.Space)));
        }

        return (baker.Paint((int)size.X, (int)size.Y, repeat, sources, [.. textures]), repeat);
    }

    /// <summary>That of the least tile that holds whole copies at each scale; null if there is none.</summary>
    public static float? CommonRepeat(float[] scales)
    {
        float least = scales.Select(MathF.Abs).DefaultIfEmpty(1).Min();
        bool Divides(float? repeat) => scales.All(s => MathF.Abs(MathF.IEEERemainder(s / repeat!.Value, 1)) < 1e-3f);
        return Enumerable
            .Range(1, MaxCopies)
            .Select(copies => (float?)(least / copies))
            .FirstOrDefault(Divides);
    }

    private static IEnumerable<(PlacedImage, bool)> SourcesOf(Ramp ramp) =>
        Enumerable.Range(0, 4).Select(i => (ramp.Image!, ramp.Channels[i] == 3));

    private int Add(Signal signal)
    {
        if (!places.TryGetValue(signal, out int place))
        {
            program.Add((signal, Array.ConvertAll(signal.Operands, Add)));
            places[signal] = place = program.Count - 1;
        }

        return place;
    }

    private Image Paint(int width, int height, float repeat, (PlacedImage Image, bool)[] sources, Texture[] textures)
    {
        // A ramp's operands are the sources of its components.
        (Signal Signal, int[] Operands)[] steps =
        [
            .. program.Select(step =>
                step.Signal.Ramp is { } ramp
                    ? (step.Signal, [.. SourcesOf(ramp).Select(source => Array.IndexOf(sources, source))])
                    : step
            ),
        ];
        var result = new Image(width, height, hasAlpha: false) { IsDisplayReady = true };
        var (texels, registers) = (new RgbWide[sources.Length], new Vector4[steps.Length]);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x += Lanes)
            {
                Wide u = (Counting(x) + 0.5f) / (width * repeat),
                    v = new((1 - ((y + 0.5f) / height)) / repeat);
                for (int i = 0; i < sources.Length; i++)
                {
                    var (_, _, scale, offset) = sources[i].Image;
                    texels[i] = textures[i].Sample(new((u * scale.X) + offset.X, (v * scale.Y) + offset.Y));
                }

                for (int lane = 0; lane < Math.Min(Lanes, width - x); lane++)
                {
                    result.Data[(y * width) + x + lane] = Run(steps, texels, lane, registers) with { W = 1 };
                }
            }
        }

        return result;
    }

    private static Vector4 Run((Signal, int[])[] steps, RgbWide[] texels, int lane, Vector4[] registers)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            var (signal, from) = steps[i];
            if (signal.Ramp is { } ramp)
            {
                float Level(int c) => texels[from[c]][lane][(int)ramp.Channels[c]];
                Vector4 levels = new(Level(0), Level(1), Level(2), Level(3));
                registers[i] = Vector4.Lerp(ramp.Black, ramp.White, levels);
            }
            else
            {
                registers[i] =
                    signal.Constant ?? signal.Operation!(registers[from[0]], registers[from[1]], registers[from[2]]);
            }
        }

        return registers[^1];
    }
}
