using Lustra.Materials.Maps;
using Lustra.Measured;
using Lustra.Measured.Lab;

namespace Lustra.Materials;

/// <summary>A format of material files. A file is read by its content, and written by its extension.</summary>
public sealed partial class MaterialFormat
{
    private MaterialFormat(string name, string[] extensions, Func<InputFile, bool> recognizes) =>
        (Name, Extensions, Recognizes) = (name, extensions, recognizes);

    /// <summary>A short word, such as <c>merl</c>.</summary>
    public string Name { get; }

    /// <summary>In lower case, with the dot. Several formats may share one.</summary>
    public IReadOnlyList<string> Extensions { get; }

    /// <summary>Whether Lustra writes it.</summary>
    public bool CanWrite => Writer is not null;

    internal static string WrittenExtensions =>
        string.Join(", ", All.Where(format => format.CanWrite).Select(format => format.Extensions[0]));

    internal Func<InputFile, bool> Recognizes { get; }

    /// <summary>Whether <see cref="Recognizes"/> is sure enough to pick a file of any name out of a folder.</summary>
    internal bool HasSignature { get; private init; } = true;

    /// <summary>Whether a file with one of its extensions is likely to be of this format.</summary>
    internal bool OwnsExtension { get; private init; } = true;

    /// <summary>Gives the BRDF and the facts. Null for a lab file, and for a model that the loader binds.</summary>
    internal Func<InputFile, ReadHints, (Brdf Brdf, string Size, string Origin)>? TableReader { get; private init; }

    /// <summary>Gives scattered readings, which are then interpolated.</summary>
    internal Func<InputFile, ReadHints, Measurement>? LabReader { get; private init; }

    /// <summary>Does any long work that can fail, and returns what writes the result.</summary>
    internal Func<Conversion, Action<Stream>>? Writer { get; private init; }

    /// <summary>
    /// The format that a path's extension usually means, looking through a final <c>.gz</c>; otherwise null.
    /// </summary>
    public static MaterialFormat? FromPath(string path) =>
        All.FirstOrDefault(format => format.OwnsExtension && format.Extensions[0] == FileNames.Extension(path));

    /// <summary>
    /// Whether a file is meant as a material, by its extension or else its first bytes; or a folder, by its maps.
    /// A file of a format that Lustra knows and refuses is none, and neither is a folder with a measurement in it.
    /// </summary>
    public static bool LooksLikeMaterial(string path)
    {
        if (Directory.Exists(path))
        {
            return MapFolder.HoldsMaps(path) && !Directory.EnumerateFiles(path).Any(IsMeasurement);
        }

        InputFile head = InputFile.Peek(path);
        return (All.Any(format => format.Claims(head)) && ForeignFormat.Of(head) is null && !IsGltfBuffer(head, path))
            || (head.Extension == ".zip" && MapFolder.HoldsMaps(path));
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal static MaterialFormat Detect(InputFile file) =>
        ForeignFormat.Of(file) is { } foreign
            ? throw foreign.Refusal(file)
            : All.FirstOrDefault(format => format.Recognizes(file))
                ?? throw file.Error(
                    Code.UnknownFormat,
                    "this is not a material that Lustra reads. Use RGL, MERL, NBRDF, ASTM, Cornell, Zemax, Speos, "
                        + "FRED, ALTA, pab, CUReT, BiRD, OpenMATERIAL, UTIA, CSV, XLSX, MaterialX, a .ktx2 sphere set "
                        + "or material JSON. Text must be UTF-8, or begin with a byte-order mark."
                );

    internal Material ReadTable(InputFile file, ReadHints hints)
    {
        Measurement? lab = LabReader?.Invoke(file, hints).Reviewed();
        var (brdf, size, origin) = lab is not null
            ? (lab.Interpolate(), lab.Dimensions, lab.Origin)
            : TableReader!(file, hints);
        MaterialSource source = new(Name, Path.GetFileName(file.Path), size, origin)
        {
            Bytes = file.Bytes.Length,
            Warnings = hints.Warnings,
            OnlyBand = hints.OnlyBand,
            Spectra = lab?.Spectra,
        };
        return new(brdf, FileNames.Stem(file.Path), source);
    }

    // Maps come with JSON, buffers and lists of their own, so those extensions alone do not count.
    private static bool IsMeasurement(string path) =>
        InputFile.Peek(path) is { Bytes: [_, ..] } head
        && ForeignFormat.Of(head) is null
        && (
            All.Any(format => format.HasSignature && format != SphereSet && format != Mtlx && format.Claims(head))
            || (Csv.Claims(head) && CsvMaterial.HasHeader(head))
            || (Utia.Claims(head) && new FileInfo(path).Length == UtiaReader.Length)
        );

    // A glTF buffer and a UTIA table are both named .bin.
    private static bool IsGltfBuffer(InputFile head, string path) =>
        Utia.Claims(head)
        && !IsMeasurement(path)
        && new FileInfo(path).Directory!.EnumerateFiles("*.gltf").Any();

    private bool Claims(InputFile head) =>
        (OwnsExtension && Extensions.Contains(head.Extension)) || (HasSignature && Recognizes(head));
}
