using Lustra.Rendering.Skies;
using Lustra.Runtime.Shaders;
using Lustra.SphereSets.Lobes;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>
/// An environment for an engine that has none: its lamps as constants, and the rest as a prefiltered KTX2 cube map.
/// </summary>
internal sealed class SkyFile
{
    // What the shader multiplies the texels by. It is 1 unless they would pass their range.
    private readonly float scale;
    private readonly (string, object)[] lamps;

    public SkyFile(RealTimeSky sky)
    {
        scale = MathF.Max(sky.Rest.Levels[0].Texels.Max(texel => Rgb.From(texel).Max) / Rgb9e5.MaxValue, 1);
        Texture = sky.Rest.Pack(1 / scale);
        File = ExportFile.Of("sky.ktx2", Texture);
        LampCount = sky.Lamps.Length;
        lamps =
        [
            ("LAMP", Array.ConvertAll(sky.Lamps, lamp => $"{Text(lamp.Direction)}, {Floats(lamp.Radius)}")),
            ("INTENSITY", Array.ConvertAll(sky.Lamps, lamp => Text(lamp.Intensity.ToVector3()))),
        ];

        static string Text(Vector3 vector) => Floats(vector.X, vector.Y, vector.Z);
    }

    public PackedTexture Texture { get; }

    public ExportFile File { get; }

    public int LampCount { get; }

    /// <summary>Defines <c>lustraPrefiltered</c>: the cube map, and the lamps blurred in closed form.</summary>
    public ShaderSource Shader => new(["sky"], [("LAST_LEVEL", Prefilter.Levels - 1f), ("SCALE", scale), .. lamps]);

    /// <summary>Defines <c>lustraUnderSky</c>, which shades the lamps through the set's texture.</summary>
    public string Lighting(SphereSet set, ShaderLanguage language, EnvironmentDetail detail)
    {
        var arguments = new SetArguments(set, language);

        // The table's functions again, less their heading, under names that read the rest of the sky.
        string environment = set.GetEnvironmentShader(language, detail),
            heading = environment[..environment.IndexOf("lustraPrefiltered(", StringComparison.Ordinal)],
            lookUps = environment[environment.IndexOf('\n', heading.Length)..].Replace("lustra", "lustraRest");

        string lamp = arguments.Declare(new ShaderSource(["lamps"]).In(language), "lustraLamp");
        return $"{new ShaderSource(["rest"]).In(language)}{lookUps}\n{arguments.Shade(lamp, "lustraEvalBlurred")}\n"
            + UnderSky(arguments, arguments.Frame).In(language);
    }

    /// <summary>The sum over the lamps and the look-ups, which take this frame.</summary>
    public ShaderSource UnderSky(SetArguments arguments, string frame) =>
        new(["under-sky"], [.. arguments.TextureFields, .. arguments.FrameFields, ("FRAME", frame), .. lamps]);
}
