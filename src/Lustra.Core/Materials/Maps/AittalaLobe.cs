using System.Text.Json.Nodes;
using MathNet.Numerics;

namespace Lustra.Materials.Maps;

/// <summary>
/// The highlight of Aittala, Weyrich and Lehtinen's two-shot capture (2015), as GGX of the same peak and energy. Theirs
/// is <c>pi f = spec exp(-(h' S h)^(p / 2)) F / (F0 l.h)</c> over the half vector's slopes h, with F0 = 0.04.
/// </summary>
internal static class AittalaLobe
{
    private const float F0 = 0.04f,
        UsualPower = 2;

    /// <summary>The shape's channels are Sxx, Syy and Sxy.</summary>
    public static void AddTo(JsonObject ggx, string specularPath, string shapePath, MaterialLoader loader)
    {
        Image specular = loader.ReadImage(specularPath, isColor: true, AlphaUse.Ignore),
            shape = loader.ReadImage(shapePath, isColor: false, AlphaUse.Ignore);
        if ((specular.Width, specular.Height) != (shape.Width, shape.Height))
        {
            throw new LustraException(
                Code.BadContent,
                shapePath,
                $"it is not the size of {Path.GetFileName(specularPath)}. Use the maps of one run."
            );
        }

        // The lobe covers pi Gamma(1 + 2 / p) / sqrt(det S) of the plane of slopes, and GGX pi alpha-x alpha-y.
        float? power = ReadPower(shapePath, loader);
        float spread = (float)SpecialFunctions.Gamma(1 + (2 / (power ?? UsualPower)));
        Image alphas = new(shape.Width, shape.Height, hasAlpha: false),
            scales = new(shape.Width, shape.Height, hasAlpha: false);
        double stretch = 0;
        for (int i = 0; i < shape.Data.Length; i++)
        {
            Vector4 s = shape.Data[i];
            float area = MathF.Min(spread / MathF.Sqrt(float.MaxNumber((s.X * s.Y) - (s.Z * s.Z), Tiny)), 1),
                aspect = s is { X: > 0 and < 1e30f, Y: > 0 and < 1e30f }
                    ? MathF.Sqrt(MathF.Sqrt(s.Y) / MathF.Sqrt(s.X))
                    : 1;
            alphas.Data[i] = new(MathF.Sqrt(area) * new Vector3(1, aspect, 1 / aspect), 1);
            scales.Data[i] = (specular.Data[i] * (4 * area / F0)) with { W = 1 };
            stretch += Math.Abs(Math.Log(aspect)) / shape.Data.Length;
        }

        JsonObject Map(Image image, string? channel = null)
        {
            JsonNode name = Path.GetFileName(shapePath);
            loader.InMemory[name] = image;
            return channel is null ? new() { ["image"] = name } : new() { ["image"] = name, ["channel"] = channel };
        }

        bool isAnisotropic = stretch > 0.1;
        (ggx["f0"], ggx["rs"], ggx["alpha"]) = ((double)F0, Map(scales), Map(alphas, isAnisotropic ? "g" : "r"));
        if (isAnisotropic)
        {
            ggx["alpha-y"] = Map(alphas, "b");
        }

        loader.Warn(
            Code.LobeReplaced,
            "Aittala's highlight is shown as GGX of the same peak and energy, with any grain along x or y."
                + (power is null ? $" No map_params.dat gives its power, so that is taken as {UsualPower}." : "")
        );
    }

    private static float? ReadPower(string shapePath, MaterialLoader loader)
    {
        string name = FileNames.Stem(shapePath).Replace("spec_shape", "params", StringComparison.OrdinalIgnoreCase),
            path = Path.Combine(Path.GetDirectoryName(shapePath) ?? "", $"{name}.dat");
        if (!loader.Files.HasFile(path))
        {
            return null;
        }

        InputFile file = loader.Open(path);
        return
            TextLine.Of(file).Take(1).SelectMany(line => line.Numbers()).ToArray()
                is [>= 0.2 and <= 20 and var power, ..]
            ? (float)power
            : throw file.Error("it does not begin with the highlight's power, from 0.2 to 20. Fix it, or remove it.");
    }
}
