using System.Runtime.InteropServices;
using Lustra.SphereSets;
using static Lustra.Export.Template;

namespace Lustra.Export;

/// <summary>A Godot material as one text resource, which holds its shader and texture and so works at any path in a project.</summary>
internal static class GodotExport
{
    private static readonly Dialect[] Dialects =
    [
        new("godot3.tres", id => Whole(id), "PoolByteArray", SamplerHints: ""),
        new("godot4.tres", id => $"\"{id}\"", "PackedByteArray", " : filter_linear, repeat_disable"),
    ];

    public static ExportFolder Create(AlignedSet set) =>
        new(
            Fill("godot.md", ("DIMENSIONS", set.Dimensions)),
            [.. Dialects.Select(dialect => ExportFile.Text(dialect.File, Resource(set, dialect)))]
        );

    private static string Resource(AlignedSet set, Dialect dialect)
    {
        Ktx2Texture texture = set.Texture;
        Rgb albedo = set.Albedo(Directions.FromDegrees(45, 0)).Map(channel => MathF.Min(channel, 1));
        string shader = Fill(
            "godot.gdshader",
            ("HINTS", dialect.SamplerHints),
            ("FUNCTIONS", ShaderSource.Godot(set)),
            ("ALBEDO", Floats(albedo.R, albedo.G, albedo.B))
        );
        string Image(uint[] texels, int slice) =>
            Fill(
                "godot-image.tres",
                ("ID", dialect.Id(slice + 1)),
                ("BYTES", $"{dialect.ByteArray}({string.Join(", ", MemoryMarshal.AsBytes(texels.AsSpan()).ToArray())})")
            );

        return Fill(
            dialect.File,
            ("IMAGES", string.Join('\n', texture.Levels[0].Chunk(texture.Width * texture.Height).Select(Image))),
            ("SLICES", string.Join(", ", Enumerable.Range(1, texture.Depth).Select(id => $"SubResource({dialect.Id(id)})"))),
            ("WIDTH", Whole(texture.Width)),
            ("HEIGHT", Whole(texture.Height)),
            ("DEPTH", Whole(texture.Depth)),
            ("SHADER", shader.Replace("\"", "\\\"", StringComparison.Ordinal))
        );
    }

    /// <summary>How a version of Godot spells a resource.</summary>
    private sealed record Dialect(string File, Func<int, string> Id, string ByteArray, string SamplerHints);
}
