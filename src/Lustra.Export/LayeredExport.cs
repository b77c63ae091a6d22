using System.Text.RegularExpressions;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>
/// A blend for a target of plain shaders: that target's files for each layer, with the layer's number in their names
/// and in their functions', and the mask.
/// </summary>
internal static partial class LayeredExport
{
    public static Func<ExportJob, ExportResult> Around(Func<ExportJob, ExportResult> target) =>
        job => job.IsLayered ? Create(job, target) : target(job);

    private static ExportResult Create(ExportJob job, Func<ExportJob, ExportResult> target)
    {
        MappedSurface surface = job.Mapped();
        ExportFile[] files =
        [
            .. job.ForEachLayer(surface, (layer, number) =>
                    target(layer).Files.Select(file => Numbered(file, number)).ToArray()
                )
                .SelectMany(layer => layer)
                .DistinctBy(file => file.Name),
            .. surface.Textures.Select(map => map.ToFile()),
        ];
        string[] names = Array.ConvertAll(files, file => file.Name);
        var repeats = surface.Textures.Select(map => $"`{map.Name}.png` at `uv * {Floats(map.Repeat)}`");
        return new(Template.Fill("layers.md", ("FILE", names), ("REPEATS", string.Join(", and ", repeats))), files);
    }

    // The sky and the tangent's functions are the same for every layer.
    private static ExportFile Numbered(ExportFile file, int number)
    {
        string name = OwnFile().Replace(file.Name, $"layer{number}-$0");
        return Path.GetExtension(name) is ".ktx2" or ".exr"
            ? new(name, file.Bytes.ToArray()) { Texture = file.Texture }
            : new(name, OwnFile().Replace(OwnName().Replace(file.ReadText(), $"layer{number}"), $"layer{number}-$0"));
    }

    [GeneratedRegex(
        @"\b(README\.md|(set|blurred|(finish-)?environment|finish|under-sky|example|unity|unreal)"
            + @"\.(ktx2|glsl|hlsl|wgsl|ush|vert|frag|exr))\b"
    )]
    private static partial Regex OwnFile();

    [GeneratedRegex(@"\blustra(?!Prefiltered|Sky|Grain|UvTangent)(?=[A-Z])")]
    private static partial Regex OwnName();
}
