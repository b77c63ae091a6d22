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
        string kind = set.Texture.Layers > 0 ? "2DArray" : "3D",
            wgslKind = set.Texture.Layers > 0 ? "2d_array" : "3d",
            given = language == ShaderLanguage.Glsl ? "sphereSet" : "sphereSet, sphereSetSampler",
            frame = set.IsIsotropic ? "normal" : "normal, tangent";
        var (parameter, vector) = language switch
        {
            ShaderLanguage.Glsl => ($"highp sampler{kind} sphereSet", "highp vec3 $0"),
            ShaderLanguage.Hlsl => ($"Texture{kind} sphereSet, SamplerState sphereSetSampler", "float3 $0"),
            _ => ($"sphereSet: texture_{wgslKind}<f32>, sphereSetSampler: sampler", "$0: vec3f"),
        };

        // The table's functions again, less their heading, under names that read the rest of the sky.
        string environment = set.GetEnvironmentShader(language, detail),
            heading = environment[..environment.IndexOf("lustraPrefiltered(", StringComparison.Ordinal)],
            lookUps = environment[environment.IndexOf('\n', heading.Length)..].Replace("lustra", "lustraRest");

        // On the web the set's texture is a uniform, and here it is passed along.
        string lamp = new ShaderSource(["lamps"])
            .In(language)
            .Replace("lustraLamp(\n    ", $"lustraLamp(\n    {parameter},\n    ")
            .Replace("lustraEvalBlurred(normal, tangent", $"lustraShadeBlurred({given}, {frame}");
        (string, object)[] fields =
        [
            ("SET", parameter),
            ("GIVEN_SET", given),
            ("INPUTS", string.Join(", ", frame.Split(", ").Select(name => vector.Replace("$0", name)))),
            ("FRAME", frame),
            ("TANGENT", set.IsIsotropic ? "normal" : "tangent"),
            .. lamps,
        ];
        return $"{new ShaderSource(["rest"]).In(language)}{lookUps}\n{lamp}\n"
            + new ShaderSource(["under-sky"], fields).In(language);
    }
}
