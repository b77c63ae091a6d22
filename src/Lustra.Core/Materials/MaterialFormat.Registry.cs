using Lustra.Measured;
using Lustra.Measured.Lab;
using Lustra.Runtime.Files;

namespace Lustra.Materials;

// The registry. A new format is a reader in Measured, an entry here, and its place in All.
public sealed partial class MaterialFormat
{
    /// <summary>A model with its parameters. Only a model or a preset can be written so.</summary>
    public static MaterialFormat Json { get; } =
        new("json", [".json"], MaterialJson.Recognizes)
        {
            HasSignature = false,
            Writer = conversion =>
            {
                byte[] bytes = MaterialJson.ToBytes(conversion.Material, conversion.Folder);
                return stream => stream.Write(bytes);
            },
        };

    /// <summary>A MaterialX document with an OpenPBR, Standard Surface or glTF PBR shader.</summary>
    public static MaterialFormat Mtlx { get; } = new("mtlx", [".mtlx"], file => ForeignFormat.IsXml(file, "materialx"));

    /// <summary>A sphere set in KTX 2.0. Any other material is baked with the default options.</summary>
    public static MaterialFormat SphereSet { get; } =
        new("sphere-set", [".ktx2"], file => file.StartsWith(Ktx2Reader.Signature))
        {
            TableReader = (file, _) =>
            {
                var set = SphereSets.SphereSet.Read(file);
                return (set, $"{set.Stored.Layout}, {set.Dimensions}", set.Origin);
            },
            Writer = conversion => conversion.AsSet().Save,
        };

    /// <summary>The RGL database's format, RGB or spectral, which Mitsuba 3 and pbrt-v4 read.</summary>
    public static MaterialFormat Rgl { get; } =
        new("rgl", [".bsdf"], RglReader.Recognizes)
        {
            TableReader = RglReader.Read,
            Writer = conversion => conversion.AsRgl().Write,
        };

    /// <summary>The Keras weights of a neural BRDF.</summary>
    public static MaterialFormat Nbrdf { get; } =
        new("nbrdf", [".h5", ".hdf5"], NeuralReader.Recognizes) { TableReader = NeuralReader.Read };

    /// <summary>MERL's table. It has no signature but its sizes, so its extension counts too.</summary>
    public static MaterialFormat Merl { get; } =
        new("merl", [".binary"], file => MerlFile.Recognizes(file) || file.Extension == ".binary")
        {
            TableReader = (file, hints) =>
                (MerlFile.Read(file, hints).WithLookup(hints.MerlLookup), MerlBrdf.Dimensions, ""),
            Writer = conversion =>
            {
                Brdf brdf = conversion.Isotropic("a MERL table");
                return stream => MerlFile.Write(stream, brdf, conversion.Threads, conversion.Progress);
            },
        };

    /// <summary>Zemax's tabular BSDF.</summary>
    public static MaterialFormat Zemax { get; } =
        new("zemax", [".bsdf"], ZemaxReader.Recognizes) { LabReader = ZemaxReader.Read };

    /// <summary>ASTM E1392.</summary>
    public static MaterialFormat Astm { get; } =
        new("astm", [".astm"], AstmReader.Recognizes) { LabReader = AstmReader.Read };

    /// <summary>The files of Cornell's gonioreflectometer.</summary>
    public static MaterialFormat Cornell { get; } =
        new("cornell", [".brdf"], CornellReader.Recognizes) { LabReader = CornellReader.Read };

    /// <summary>The text forms of Ansys Speos's surface files.</summary>
    public static MaterialFormat Speos { get; } =
        new("speos", [".anisotropicbsdf", ".brdf"], SpeosReader.Recognizes) { LabReader = SpeosReader.Read };

    /// <summary>The tabulated scatter of Photon Engineering's FRED.</summary>
    public static MaterialFormat Fred { get; } =
        new("fred", [".txt"], FredReader.Recognizes) { OwnsExtension = false, LabReader = FredReader.Read };

    /// <summary>The text format of the ALTA library.</summary>
    public static MaterialFormat Alta { get; } =
        new("alta", [".dat"], AltaReader.Recognizes) { OwnsExtension = false, LabReader = AltaReader.Read };

    /// <summary>The CUReT database's tables, of which <see cref="LoadOptions.Sample"/> chooses a row.</summary>
    public static MaterialFormat Curet { get; } =
        new("curet", [".dat"], CuretReader.Recognizes) { OwnsExtension = false, LabReader = CuretReader.Read };

    /// <summary>The universal BRDF format of the BiRD project.</summary>
    public static MaterialFormat Bird { get; } =
        new("bird", [".brdf"], BirdReader.Recognizes) { OwnsExtension = false, LabReader = BirdReader.Read };

    /// <summary>The BRDF table of ASAM OpenMATERIAL 3D.</summary>
    public static MaterialFormat OpenMaterial { get; } =
        new("openmaterial", [".xompt"], OpenMaterialReader.Recognizes)
        {
            LabReader = OpenMaterialReader.Read,
            Writer = conversion =>
            {
                var (brdf, source) = (conversion.Isotropic("an OpenMATERIAL table"), conversion.Material.Source);
                conversion.Warnings.AddRange(OpenMaterialWriter.Losses(brdf));
                return stream =>
                    OpenMaterialWriter.Write(stream, brdf, conversion.Material.Name, source.Label, source.OnlyBand);
            },
        };

    /// <summary>The angles and a colour, a spectrum or one value in each row.</summary>
    public static MaterialFormat Csv { get; } =
        new("csv", [".csv", ".tsv"], CsvMaterial.Recognizes)
        {
            HasSignature = false,
            LabReader = CsvMaterial.Read,
            Writer = conversion =>
            {
                var (brdf, source) = (conversion.Uniform("a CSV table"), conversion.Material.Source);
                return stream => CsvWriter.Write(stream, brdf, source.Spectra, source.LoadScale ?? 1);
            },
        };

    /// <summary>An Excel workbook, with a sheet that is laid out as for <see cref="Csv"/>.</summary>
    public static MaterialFormat Xlsx { get; } =
        new("xlsx", [".xlsx"], Workbook.Recognizes) { HasSignature = false, LabReader = CsvMaterial.Read };

    /// <summary>The text files of pab's scanning gonio-photometers.</summary>
    public static MaterialFormat Pab { get; } =
        new("pab", [".txt", ".dat"], PabReader.Recognizes) { OwnsExtension = false, LabReader = PabReader.Read };

    /// <summary>The UTIA database's format.</summary>
    public static MaterialFormat Utia { get; } =
        new("utia", [".bin"], UtiaReader.Recognizes) { HasSignature = false, LabReader = UtiaReader.Read };

    /// <summary>Every format, in the order in which a file is tried against them.</summary>
    public static IReadOnlyList<MaterialFormat> All { get; } =
    [
        Bird,
        OpenMaterial,
        Json,
        SphereSet,
        Rgl,
        Nbrdf,
        Merl,
        Xlsx,
        Mtlx,
        Speos,
        Zemax,
        Astm,
        Cornell,
        Fred,
        Alta,
        Pab,
        Curet,
        Csv,
        Utia,
    ];
}
