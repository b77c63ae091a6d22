namespace Lustra.Measured;

/// <summary>
/// What the user says of one file that does not say it itself, and what its reader has to say in return.
/// <c>LoadOptions</c> describes each hint.
/// </summary>
internal sealed class ReadHints
{
    public const string AllRows = "all";

    private const string SheetKey = "sheet=";

    private readonly string[] rows = [];
    private bool isSheetTaken;

    public AngleUnit? CsvAngles { get; init; }

    public CosineFactor? CsvCosine { get; init; }

    public MerlLookup MerlLookup { get; init; }

    public float? Wavelength { get => Ask(LoadOption.Wavelength, field); init; }

    public bool? AzimuthFromMirror { get => Ask(LoadOption.AzimuthFromMirror, field); init; }

    public ZenithAngles? Zenith { get => Ask(LoadOption.Zenith, field); init; }

    public bool? ZerosAreGaps { get => Ask(LoadOption.ZerosAreGaps, field); init; }

    public string? Rows { init => rows = value?.Split(';', StringSplitOptions.TrimEntries) ?? []; }

    /// <summary>Whether every row is to be taken as it stands.</summary>
    public bool TakesAllRows => rows.Contains(AllRows, StringComparer.OrdinalIgnoreCase) && Ask(LoadOption.Rows, true);

    public int? Sample { get => Ask(LoadOption.Sample, field); init; }

    public UtiaEncoding? UtiaEncoding { get => Ask(LoadOption.UtiaEncoding, field); init; }

    public bool ScaleToTis { get => Ask(LoadOption.ScaleToTis, field); init; }

    /// <summary>What the loader will multiply the values by, if the user has said.</summary>
    public float? Scale { get; init; }

    /// <summary>Opens a file of the same folder by its name; null if it is not there, or may not be read.</summary>
    public Func<string, InputFile?> OpenBeside { get; init; } = _ => null;

    /// <summary>The options that a reader had a use for.</summary>
    public HashSet<OptionName> Asked { get; init; } = [];

    public List<LustraWarning> Warnings { get; } = [];

    /// <summary>The wavelength in nm that the values are of, if they are of only one.</summary>
    public double? OnlyBand { get; set; }

    public void Warn(Code code, Phrase message) => Warnings.Add(new(code, message));

    public void Decide(Code code, Phrase message) => Warnings.Add(LustraWarning.Decision(code, message));

    /// <summary>The conditions of <see cref="Rows"/> that are about columns.</summary>
    public string[] RowConditions() => Array.FindAll(Ask(LoadOption.Rows, rows), c => !(isSheetTaken && IsSheet(c)));

    /// <summary>For a workbook: the sheet that <see cref="Rows"/> names, if any.</summary>
    public string? TakeSheet()
    {
        isSheetTaken = true;
        return Array.Find(rows, IsSheet) is { } condition ? Ask(LoadOption.Rows, condition[SheetKey.Length..]) : null;
    }

    private static bool IsSheet(string condition) => condition.StartsWith(SheetKey, StringComparison.OrdinalIgnoreCase);

    private T Ask<T>(OptionName option, T value)
    {
        Asked.Add(option);
        return value;
    }
}
