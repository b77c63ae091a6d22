using Lustra.Measured;

namespace Lustra.Materials;

/// <summary>How a material is read.</summary>
public sealed record LoadOptions
{
    /// <summary>The unit of a CSV file's angles, if the file does not say.</summary>
    public AngleUnit? CsvAngles { get; init; }

    /// <summary>Which cosine a table's values hold. By default its heading tells, or else reciprocity.</summary>
    public CosineFactor? CsvCosine { get; init; }

    /// <summary>
    /// Multiplies every value: above 0, and up to a million. A table of reflectance factors needs <c>1 / pi</c>.
    /// Setting it, even to 1, takes the place of any scale that Lustra would find for a lab file.
    /// </summary>
    public float Scale
    {
        get => StatedScale ?? 1;
        init => StatedScale = value;
    }

    /// <summary>Scales each block of a Zemax file to its TIS line, even if the values seem to be right.</summary>
    public bool ScaleToTis { get; init; }

    /// <summary>The one band of a spectral file to read, in nm. It is shown as grey.</summary>
    public float? Wavelength { get; init; }

    /// <summary>
    /// Whether a table counts the view's azimuth from the mirror's side, and not from the light's. By default only a
    /// scan with two signed angles does, unless the shape of the peak says otherwise.
    /// </summary>
    public bool? AzimuthFromMirror { get; init; }

    /// <summary>Which of a table's angles are its zeniths. By default its headings and ranges tell.</summary>
    public ZenithAngles? Zenith { get; init; }

    /// <summary>
    /// Whether a lab file's zeros are gaps to fill in, and not black. By default they are gaps about the beam and in a
    /// full grid, and black elsewhere.
    /// </summary>
    public bool? ZerosAreGaps { get; init; }

    /// <summary>
    /// Which rows of a table to read, as <c>column=value</c> or <c>sheet=name</c>; semicolons join several conditions.
    /// <c>all</c> takes every row as it stands.
    /// </summary>
    public string? Rows { get; init; }

    /// <summary>The number of the sample to read from a CUReT file.</summary>
    public int? Sample { get; init; }

    /// <summary>How a UTIA file's values are decoded. By default their size tells.</summary>
    public UtiaEncoding? UtiaEncoding { get; init; }

    /// <summary>
    /// Words of the names of the images to use from a folder of maps, with commas between them: a material, a variant,
    /// a size or a tile.
    /// </summary>
    public string? Maps { get; init; }

    /// <summary>
    /// Whether the green of the normal map in a folder points down, as in Unreal, and not up, as in glTF, Blender and
    /// Unity. By default a document, the slopes or the names tell.
    /// </summary>
    public bool? NormalsAreDirectX { get; init; }

    /// <summary>How a MERL table is read between its cells: <c>linear</c>, <c>nearest</c> or <c>floor</c>.</summary>
    public string MerlLookup { get; init; } = "linear";

    /// <summary>
    /// Where a relative path starts; by default the current folder. A stream or a tree of JSON may name other files
    /// only if this or <see cref="AllowedFiles"/> is set.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>
    /// If set, the only files and folders that may be opened. Use it for materials from other people.
    /// </summary>
    public IReadOnlyCollection<string>? AllowedFiles { get; init; }

    private float? StatedScale { get; init; }

    /// <summary>The options that are set, and that only some files have a use for.</summary>
    internal IEnumerable<OptionName> GivenForFiles =>
        from option in (ValueTuple<OptionName, object?>[])
            [
                (LoadOption.ScaleToTis, ScaleToTis ? true : null),
                (LoadOption.Wavelength, Wavelength),
                (LoadOption.AzimuthFromMirror, AzimuthFromMirror),
                (LoadOption.Zenith, Zenith),
                (LoadOption.ZerosAreGaps, ZerosAreGaps),
                (LoadOption.Rows, Rows),
                (LoadOption.Sample, Sample),
                (LoadOption.UtiaEncoding, UtiaEncoding),
                (LoadOption.Maps, Maps),
                (LoadOption.NormalsAreDirectX, NormalsAreDirectX),
            ]
        where option.Item2 is not null
        select option.Item1;

    internal ReadHints Hints(HashSet<OptionName> asked, Func<string, InputFile?> openBeside) =>
        new()
        {
            CsvAngles = CsvAngles,
            CsvCosine = CsvCosine,
            MerlLookup = Names.Choose<MerlLookup>(MerlLookup, LoadOption.MerlLookup),
            ScaleToTis = ScaleToTis,
            Wavelength = Wavelength,
            AzimuthFromMirror = AzimuthFromMirror,
            Zenith = Zenith,
            Scale = StatedScale,
            ZerosAreGaps = ZerosAreGaps,
            Rows = Rows,
            Sample = Sample,
            UtiaEncoding = UtiaEncoding,
            Asked = asked,
            OpenBeside = openBeside,
        };

    internal Disk DiskFor(bool isFromMemory) =>
        AllowedFiles is not null ? Disk.Only(AllowedFiles)
        : isFromMemory && Folder is null ? Disk.None
        : Disk.Whole;
}
