using System.Text;
using System.Text.RegularExpressions;
using Lustra.Materials.Maps;
using Lustra.Measured;
using Lustra.Measured.Lab;

namespace Lustra.Materials;

/// <summary>A kind of file that people take for a material, and that Lustra does not read.</summary>
/// <param name="Name">What it is, to follow "this is".</param>
/// <param name="WayIn">What the user can do.</param>
/// <param name="Recognizes">Looks at the file's start alone.</param>
internal sealed record ForeignFormat(string Name, Phrase WayIn, Func<InputFile, bool> Recognizes)
{
    private const string AsCsv = "Save its readings as CSV with the columns theta_i, phi_i, theta_s, phi_s and brdf.";

    private static readonly ForeignFormat Polarised = new(
        "a polarised BRDF (.pbsdf) of Mueller matrices",
        "Write their first element as a MERL table.",
        file => Holds(file, "theta_h") && Holds(file, "phi_d")
    );

    private static readonly ForeignFormat[] All =
    [
        new("a LightTools BSDF table", "Export the sample as a Zemax or an ASTM file.", file =>
            HasLine(file, "^DataBegin") && HasLine(file, @"^(AOI|POI)\s") && !HasLine(file, "^SampleRotation")
        ),
        // Its header has no signature, and other formats may mention the program.
        new("a TracePro table", AsCsv, file =>
            HasLine(file, "TracePro")
            && !MaterialFormat.All.Any(format => format != MaterialFormat.Csv && format.Recognizes(file))
            && !CsvMaterial.HasHeader(file)
        ),
        new("a spreadsheet of Excel 2003 or OpenDocument", "Save it as .xlsx or as CSV.", file =>
            (file.StartsWith([0xD0, 0xCF, 0x11, 0xE0]) && file.Extension == ".xls")
            || (file.StartsWith("PK"u8) && Holds(file, "opendocument.spreadsheet"))
        ),
        new("a locked workbook", "Save it without its password.", file =>
            file.StartsWith([0xD0, 0xCF, 0x11, 0xE0]) && file.Extension == ".xlsx"
        ),
        new("a Klems XML file of a window", AsCsv, file => IsXml(file, "WindowElement")),
        new("an SSDD file of BSDF Processor", AsCsv, file =>
            HasLine(file, @"^VERSION\s") && HasLine(file, @"^DATA_TYPE\s")
        ),
        new(
            "a shader for Disney's BRDF Explorer",
            $"Use the model of that name; {ModelOption.Catalogs} lists them.",
            file => HasLine(file, "^analytic$") && HasLine(file, "^::begin")
        ),
        new("a file of PyTorch weights", "Use the network's Keras weights (.h5), as NBRDF publishes them.", file =>
            (file.StartsWith("PK"u8) && Holds(file, "data.pkl"))
            || file.StartsWith([0x80, 0x02, 0x8A, 0x0A, 0x6C, 0xFC, 0x9C])
        ),
        new("Keras's description of a network, without its weights", "Name the .h5 file beside it.", file =>
            LabJson.HasKeys(file, "class_name", "config") || LabJson.HasKeys(file, "keras_version")
        ),
        new("a glTF scene", "Use it as a mesh; for its material, name the folder of its maps.", file =>
            file.StartsWith("glTF"u8) || LabJson.HasKeys(file, "asset") || LabJson.HasKeys(file, "accessors")
        ),
        new("the record of a captured sample's size", "Name its folder.", SampleDocument.Recognizes),
        new("a JSON Schema", "Name a file that follows it.", file =>
            LabJson.HasKeys(file, "properties") && Holds(file, "json-schema.org")
        ),
    ];

    // A binary table is known by its first bytes, and is not searched as text.
    public static ForeignFormat? Of(InputFile file) =>
        MaterialFormat.SphereSet.Recognizes(file) || MerlFile.Recognizes(file) ? null
        : file.StartsWith(TensorFile.Signature) ? (Polarised.Recognizes(file) ? Polarised : null)
        : Array.Find(All, format => format.Recognizes(file));

    public LustraException Refusal(InputFile file) =>
        file.Error(Code.UnknownFormat, $"this is {Name}, which Lustra does not read as a material. {WayIn}");

    public static bool IsXml(InputFile file, string root) =>
        TextLine.AtStartOf(file).Take(1).Any(line => line.Begins("<")) && HasLine(file, $@"<{root}\b");

    private static bool HasLine(InputFile file, string pattern) =>
        TextLine.AtStartOf(file).Any(line => Regex.IsMatch(line.Text, pattern, RegexOptions.IgnoreCase));

    private static bool Holds(InputFile file, string word) =>
        file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, 1024)).IndexOf(Encoding.ASCII.GetBytes(word)) >= 0;
}
