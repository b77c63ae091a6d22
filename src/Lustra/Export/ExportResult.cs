using System.Text;
using System.Text.RegularExpressions;
using Lustra.Files;
using Lustra.Imaging;

namespace Lustra.Export;

/// <summary>One file of an export.</summary>
public sealed class ExportFile
{
    internal ExportFile(string name, byte[] bytes) => (Name, Bytes) = (name, bytes);

    internal ExportFile(string name, string text)
        : this(name, Encoding.UTF8.GetBytes(text)) { }

    /// <summary>Its name, without a folder.</summary>
    public string Name { get; }

    /// <summary>Its content.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>Its content as UTF-8 text.</summary>
    public string ReadText() => Encoding.UTF8.GetString(Bytes.Span);

    /// <summary>An image, in the format that the name's extension gives.</summary>
    internal static ExportFile Of(string name, Image image)
    {
        using var stream = new MemoryStream();
        image.Save(stream, ImageFormat.FromPath(name)!);
        return new(name, stream.ToArray());
    }
}

/// <summary>What one export made: a README, and the files that it describes.</summary>
public sealed class ExportResult
{
    private const string ReadmeName = "README.md",
        Signature = "# A Lustra ";

    // What the targets write. A file of any other name is the user's.
    private static readonly string[] SetNames =
    [
        .. "set.ktx2 set.glsl set.hlsl set.wgsl environment.glsl environment.hlsl environment.wgsl".Split(' '),
        .. "example.vert example.frag unity.exr unity.hlsl unreal.exr unreal.ush".Split(' '),
    ];

    private static readonly string[] ExportedNames =
    [
        .. SetNames,
        .. "1234".SelectMany(layer => SetNames.Append(ReadmeName).Select(name => $"layer{layer}-{name}")),
        .. "tangent.glsl tangent.hlsl tangent.wgsl sky.ktx2 sky.glsl sky.hlsl sky.wgsl".Split(' '),
        .. "example.ts example.bundle.js index.html lustra-three.tgz lustra-babylon.tgz".Split(' '),
        .. "basecolor.png metallic-roughness.png mask.png normal.png".Split(' '),
        .. "godot3.tres godot4.tres godot-image.tres material.glb matcap.png matcap.exr".Split(' '),
        .. "material.mtlx lustra_material.py".Split(' '),
    ];

    // The README goes first, so that a folder left half written is still known as ours.
    internal ExportResult(string readme, params ExportFile[] files) => Files = [new(ReadmeName, readme), .. files];

    /// <summary>The files, with <c>README.md</c> first.</summary>
    public IReadOnlyList<ExportFile> Files { get; }

    /// <summary>What else the user should hear of it, such as a fit's score; may be empty.</summary>
    public string Summary { get; internal init; } = "";

    /// <summary>What was dropped, replaced or added on the way.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; internal set; } = [];

    /// <summary>The file of this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public ExportFile this[string name] =>
        Files.FirstOrDefault(file => file.Name == name)
        ?? throw new KeyNotFoundException($"The export has no file '{name}'.");

    /// <summary>
    /// Fails now if the folder holds files that are not an earlier export, since ours have common names.
    /// </summary>
    /// <exception cref="LustraException">It does.</exception>
    public static void CheckWritable(string folder)
    {
        if (!Directory.Exists(folder) || !Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Any())
        {
            return;
        }

        string readme = Path.Combine(folder, ReadmeName);
        if (!File.Exists(readme) || !InputFile.Read(readme).StartsWith(Encoding.UTF8.GetBytes(Signature)))
        {
            throw new LustraException(
                $"{folder}: the folder holds other files, which an export could overwrite. Name a new or empty folder."
            );
        }
    }

    /// <summary>
    /// Writes the files into a new or empty folder, or over an earlier export. The files of that export which this one
    /// lacks are removed, and named in <see cref="Warnings"/>.
    /// </summary>
    /// <exception cref="LustraException">The folder holds other files, or cannot be written.</exception>
    public void Save(string folder)
    {
        CheckWritable(folder);
        OutputFile.CreateFolder(folder);
        foreach (ExportFile file in Files)
        {
            OutputFile.CheckWritable(Path.Combine(folder, file.Name));
        }

        RemoveStaleFiles(folder);
        foreach (ExportFile file in Files)
        {
            OutputFile.Write(Path.Combine(folder, file.Name), stream => stream.Write(file.Bytes.Span));
        }
    }

    // An old shader would misread the new texture. The old README names the files that came with it.
    private void RemoveStaleFiles(string folder)
    {
        string readme = Path.Combine(folder, ReadmeName),
            earlier = File.Exists(readme) ? Encoding.UTF8.GetString(InputFile.Read(readme).Bytes) : "";
        string[] stale =
        [
            .. ExportedNames
                .Except(Files.Select(file => file.Name))
                .Where(name => Regex.IsMatch(earlier, $"(?<!-){Regex.Escape(name)}"))
                .Where(name => File.Exists(Path.Combine(folder, name))),
        ];
        try
        {
            Array.ForEach(stale, name => File.Delete(Path.Combine(folder, name)));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new LustraException($"{folder}: the earlier export cannot be removed. Name a new folder.", e);
        }

        if (stale.Length > 0)
        {
            string message = $"{string.Join(", ", stale)} of the earlier export no longer fit, and were removed.";
            Warnings = [.. Warnings, new("stale-files-removed", message)];
        }
    }
}
