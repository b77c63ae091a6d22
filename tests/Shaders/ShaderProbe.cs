using System.Text.Json;
using System.Text.RegularExpressions;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Export;
using static System.FormattableString;

namespace Lustra.Tests.Shaders;

/// <summary>Draws an expression of GLSL, HLSL or WGSL on the probe, with its files in a folder.</summary>
internal sealed class ShaderProbe(string target, string folder)
{
    public const int Side = 64;

    /// <summary>That of the input <c>turned</c>, in radians.</summary>
    public const float Rotation = 0.5f;

    public static readonly Vector3 Light = Directions.FromDegrees(50, 0);

    /// <summary>The text of each that has been drawn.</summary>
    public List<string> Programs { get; } = [];

    /// <summary>Two expressions that read the same set and sky.</summary>
    public Image[] Draw(
        string functions,
        string first,
        string second,
        PackedTexture texture,
        PackedTexture cube,
        string setup = ""
    ) =>
        target == "wgsl"
            ? InDawn(functions, first, second, texture, cube, setup)
            : [InMesa(functions, first, texture, cube, setup), InMesa(functions, second, texture, cube, setup)];

    public Image InMesa(
        string functions,
        string call,
        PackedTexture texture,
        PackedTexture? cube = null,
        string setup = ""
    )
    {
        string kind = texture.Depth > 0 ? "3D" : texture.Layers > 0 ? "2DArray" : "2D";
        string program =
            target == "glsl"
                ? $$"""
                    #version 300 es
                    precision highp float;
                    {{functions}}
                    {{(texture.Faces > 1 ? "" : $"uniform highp sampler{kind} images;")}}
                    out vec4 color;
                    void main()
                    {
                        vec2 p = gl_FragCoord.xy * 2.0 / {{Side}}.0 - 1.0;
                    {{Inputs()}}{{setup}}
                        color = dot(p, p) < 1.0 ? vec4({{call}}, 1.0) : vec4(0.0);
                    }
                    """
                : $$"""
                    {{functions}}
                    Texture{{kind}} images;
                    SamplerState filtering;
                    float4 main(float4 pixel : SV_Position) : SV_Target
                    {
                        float2 p = pixel.xy * 2 / {{Side}} - 1;
                    {{Inputs()}}{{setup}}
                        return dot(p, p) < 1 ? float4({{call}}, 1) : 0;
                    }
                    """;
        Programs.Add(program);
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        string glsl = target == "glsl" ? program : Rasterizer.FromHlsl(folder, program);
        DrawCall draw = cube is null ? Rasterizer.WholeFrame(glsl, texture) : Rasterizer.UnderSky(glsl, texture, cube);
        return gl.Draw(draw);
    }

    public Image[] InDawn(
        string functions,
        string lamp,
        string sky,
        PackedTexture texture,
        PackedTexture cube,
        string setup = ""
    )
    {
        string kind = texture.Depth > 0 ? "3d" : texture.Layers > 0 ? "2d_array" : "2d";
        string code = $$"""
            {{functions}}
            @group(0) @binding(0) var images: texture_{{kind}}<f32>;
            @group(0) @binding(1) var filtering: sampler;
            @group(0) @binding(2) var<storage, read_write> pixels: array<vec4f>;
            @fragment fn main(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
                let p = pixel.xy * 2 / {{Side}} - 1;
                let at = u32(pixel.y) * {{Side}} + u32(pixel.x);
            {{Inputs()}}{{setup}}
                let colors = array(vec4f({{lamp}}, 1), vec4f({{sky}}, 1));
                if (dot(p, p) < 1) {
                    pixels[at] = colors[0];
                    pixels[at + {{Side * Side}}] = colors[1];
                }
                return vec4f(0);
            }
            """;
        Programs.Add(code);
        string[] files = [Path.Combine(folder, "set.ktx2"), Path.Combine(folder, "sky.ktx2")];
        string Upload(string name, string file, PackedTexture texels, string path)
        {
            File.WriteAllBytes(path, Ktx2Writer.ToBytes(texels, []));
            return WgslExport.Upload(name, file, texels, new FileInfo(path).Length);
        }

        // No export has a lone image, so the script takes it for a cube map.
        string upload =
            Upload("sphereSet", "file", texture, files[0]).Replace("'cube'", "'2d'")
            + Upload("sky", "skyFile", cube, files[1])
            + "const [magFilter, minFilter, mipmapFilter] = ['linear', 'linear', 'linear'];"
            + "const sampler = device.createSampler({ magFilter, minFilter, mipmapFilter });";
        string job = Path.Combine(folder, "job.json");
        File.WriteAllText(job, JsonSerializer.Serialize(new { upload, code, side = Side, files }));
        byte[] both = Convert.FromBase64String(Outside.Dawn("run-wgsl.js", job));
        return [.. both.Chunk(both.Length / 2).Select(half => Pictures.FromGl(Convert.ToBase64String(half)))];
    }

    // The statements that make the inputs, from p, the pixel's place between -1 and 1.
    private string Inputs()
    {
        string glsl = Invariant(
            $"""
                vec3 normal = vec3(p, sqrt(max(1.0 - dot(p, p), 0.0)));
                vec3 light = vec3({Light.X}, 0.0, {Light.Z});
                vec3 view = vec3(0.0, 0.0, 1.0);
                vec2 angles = radians(vec2(30.0, 80.0));
                vec4 fromUv = lustraUvTangent(normal, vec3(p, 0.0), p);
                vec3 turned = lustraGrain(normal, fromUv, vec2(1.0, 0.0), {Rotation});
                vec4 circles = lustraGrainOrCircles(normal, fromUv * 0.0, vec3(0.0, 1.0, 0.0));
                vec3 tangent = lustraGrain(normal, circles, vec2(1.0, 0.0), 0.0);
            """
        );
        return target switch
        {
            "hlsl" => glsl.Replace("vec", "float"),
            "wgsl" => Regex.Replace(glsl, @"vec\d (\w+)", "let $1"),
            _ => glsl,
        };
    }
}
