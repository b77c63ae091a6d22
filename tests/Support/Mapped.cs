using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Support;

/// <summary>
/// Materials with maps, painted into a folder. No map is the same when it is turned over or mirrored.
/// </summary>
internal static class Mapped
{
    public const int Side = 256;

    /// <summary>The renderer's picture of the built-in ball, filling the frame, under one distant lamp.</summary>
    public static Image Render(Material material, float phi, float gamma, Mesh? ball = null) =>
        Renderer.Render(
            material,
            new()
            {
                Mesh = ball ?? Mesh.Load("sphere"),
                FieldOfView = 0,
                Elevation = 0,
                Zoom = 1.12f,
                Width = Side,
                Height = Side,
                IsTransparent = true,
                Bounces = 0,
                Samples = 4,
                HasShadows = false,
                Lamps = [Lamp.Directional(phi, gamma, new(1))],
            }
        );

    /// <summary>Gives the path of a material file.</summary>
    public static string Write(string folder, string kind, params string[] layers)
    {
        void Paint(string name, Func<float, float, Rgb> levels) =>
            Pictures.PaintLevels(Path.Combine(folder, name), 96, 64, levels);
        static float Wave(float turns) => 0.5f + (0.5f * MathF.Sin(2 * MathF.PI * turns));
        static float Edge(float share) => Math.Clamp((4 * share) - 1.5f, 0, 1);

        Paint("color.png", (x, y) => new(0.2f + (0.7f * Wave(x + y)), 0.2f + (0.6f * Wave(y)), 0.3f));
        Paint("rough.png", (x, y) => new(0.3f + (0.4f * Wave((2 * y) - x))));
        Paint("masks.png", (x, y) => new(Edge(Wave(x + y)), Edge(Wave(y + 0.1f)), Edge(Wave((2 * x) - y))));
        Paint("normal.png", (x, y) => new(0.35f + (0.3f * Wave(2 * x)), 0.35f + (0.3f * Wave((2 * y) + x)), 0.97f));
        string Blend(string first, string second, string channel, int repeat) =>
            $$"""
                {"model": "blend", "first": {{first}}, "second": {{second}},
                 "mask": {"image": "masks.png", "channel": "{{channel}}", "repeat": {{repeat}} } }
                """;

        string[] named = Array.ConvertAll(layers, layer => JsonValue.Create(layer).ToJsonString());
        string body = kind switch
        {
            "gltf" or "finished" => """
                {"model": "metallic-roughness", "base-color": {"image": "color.png", "repeat": 1.5},
                 "roughness": {"image": "rough.png", "repeat": 1.5}, "metallic": {"image": "masks.png", "repeat": 3}}
                """,
            "ggx" => """
                {"model": "ggx", "rd": "color.png", "f0": 0.02,
                 "alpha": {"image": "rough.png", "black": 0, "white": 1, "power": 2}}
                """,
            "brushed" => """{"model": "ggx", "rd": 0, "f0": "color.png", "alpha": 0.1, "alpha-y": 0.4}""",
            "bumpy" => named[0],
            _ when named.Length == 2 => Blend(named[0], named[1], "r", 1),
            _ => Blend(Blend(named[0], named[1], "g", 2), Blend(named[2], named[3], "b", 3), "r", 1),
        };
        string path = Path.Combine(folder, $"{kind}.json");

        // The grain of three's own material does not follow a normal map.
        body =
            kind == "brushed"
                ? body
                : $$"""{"model": "normal-mapped", "normals": "normal.png", "repeat": 2, "base": {{body}} }""";
        if (kind == "finished")
        {
            body = $$"""
                {"model": "finish", "base": {{body}}, "color": "#1e50a2", "roughen": 0.1, "coat": 1,
                 "coat-roughness": "rough.png", "coat-normals": "normal.png"}
                """;
        }

        File.WriteAllText(path, """{"version": 1, """ + body[1..]);
        return path;
    }
}
