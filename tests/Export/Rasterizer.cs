using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Runtime;
using Microsoft.Playwright;

namespace Lustra.Tests.Export;

/// <summary>Runs a draw call on Mesa, or in Chromium on its own SwiftShader.</summary>
internal static class Rasterizer
{
    public const int Side = 160;

    public static SoftwareGl Mesa(int side = Side)
    {
        if (!SoftwareGl.IsAvailable)
        {
            Outside.Missing("needs Mesa's EGL (libegl1, libegl-mesa0 and libgl1-mesa-dri)");
        }

        return new(side);
    }

    /// <summary>Runs a fragment shader once for each pixel.</summary>
    public static DrawCall WholeFrame(string fragment, params PackedTexture[] textures)
    {
        const string Vertex =
            "#version 300 es\nin vec3 position; void main() { gl_Position = vec4(2.0 * position.xy, 0.0, 1.0); }";
        return new(Vertex, fragment, Mesh.Load("sphere").ToIndexed(), textures, []);
    }

    /// <summary>The same with a set on the first unit, and a cube map on the second, whatever its name.</summary>
    public static DrawCall UnderSky(string fragment, PackedTexture set, PackedTexture sky) =>
        WholeFrame(fragment, set, sky) with
        {
            Uniforms = [new(Regex.Match(fragment, @"samplerCube (\w+);").Groups[1].Value, 0, 1)],
        };

    /// <summary>Compiles a pixel shader with glslang, and has SPIRV-Cross turn the result into GLSL.</summary>
    public static string FromHlsl(string folder, string hlsl)
    {
        string source = Path.Combine(folder, "main.hlsl"),
            binary = Path.Combine(folder, "main.spv");
        File.WriteAllText(source, hlsl);
        Outside.Glslang("-D", "-V", "-S", "frag", "-e", "main", "-o", binary, source);

        // Constants would be left at mediump, and Mesa takes minutes to convert a large table of them.
        return Outside.SpirvCross("--es", "--version", "300", binary).Replace("precision mediump", "precision highp");
    }

    /// <summary>The calls share the first one's vertex shader, mesh and textures, which are sent once.</summary>
    public static async Task<Image[]> InChromium(Chromium chromium, DrawCall[] calls)
    {
        static byte[] Bytes<T>(T[] values)
            where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

        DrawCall call = calls[0];
        var job = new
        {
            side = Side,
            call.Vertex,
            mesh = new
            {
                position = Bytes(call.Mesh.Positions),
                normal = Bytes(call.Mesh.Normals),
                indices = Bytes(call.Mesh.Indices),
            },
            textures = call.Textures.Select(t => new
            {
                t.Width,
                t.Height,
                t.Depth,
                t.Layers,
                levels = t.Levels.Select(Bytes),
            }),
            passes = calls.Select(pass => new { pass.Fragment, pass.Uniforms }),
        };
        IPage page = await chromium.NewPage(usesMesa: false);
        await page.AddScriptTagAsync(new() { Path = Path.Combine(Outside.Repository, "tests/judges/pages/draw.js") });
        string[] frames = await page.EvaluateAsync<string[]>(
            "job => draw(JSON.parse(job))",
            JsonSerializer.Serialize(job, JsonSerializerOptions.Web)
        );
        await page.CloseAsync();
        return Array.ConvertAll(frames, Pictures.FromGl);
    }

    /// <summary>
    /// The texture that the calls in an export's README would upload. With a layer, that image alone.
    /// </summary>
    public static PackedTexture FromReadme(string folder, int? layer = null)
    {
        string readme = File.ReadAllText(Path.Combine(folder, "README.md"));
        byte[] file = File.ReadAllBytes(Path.Combine(folder, "set.ktx2"));
        int[][] calls =
        [
            .. Regex
                .Matches(readme, @"GL_RGB9_E5, (\d+), (\d+), (\d+), .*file \+ (\d+)")
                .Select(call => call.Groups.Values.Skip(1).Select(group => (int)Outside.Number(group.Value)).ToArray()),
        ];
        uint[][] levels = Array.ConvertAll(calls, n =>
            MemoryMarshal
                .Cast<byte, uint>(
                    file.AsSpan(n[3] + (4 * n[0] * n[1] * (layer ?? 0)), 4 * n[0] * n[1] * (layer is null ? n[2] : 1))
                )
                .ToArray()
        );
        var (slices, isVolume) = (layer is null ? calls[0][2] : 0, readme.Contains("GL_TEXTURE_3D"));
        Assert.Equal(levels.Length > 1, readme.Contains("minification filter `GL_LINEAR_MIPMAP"));
        return new(calls[0][0], calls[0][1], isVolume ? slices : 0, isVolume ? 0 : slices, levels);
    }
}
