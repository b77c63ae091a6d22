using Lustra.Files;

namespace Lustra.Measured;

/// <summary>
/// What the user says of one file that does not say it itself, and what its reader has to say in return.
/// <c>LoadOptions</c> describes each hint.
/// </summary>
internal sealed class ReadHints
{
    public AngleUnit? CsvAngles { get; init; }

    public CosineFactor? CsvCosine { get; init; }

    public MerlLookup MerlLookup { get; init; }

    public float? Wavelength { get => Ask(OptionNames.Wavelength, field); init; }

    public AzimuthOrigin? AzimuthFrom { get => Ask(OptionNames.AzimuthFrom, field); init; }

    public ZeroReadings? Zeros { get => Ask(OptionNames.Zeros, field); init; }

    public string? Rows { get => Ask(OptionNames.Rows, field); init; }

    public int? Sample { get => Ask(OptionNames.Sample, field); init; }

    public UtiaEncoding? UtiaEncoding { get => Ask(OptionNames.UtiaEncoding, field); init; }

    public bool ScaleToTis { get => Ask(OptionNames.ScaleToTis, field); init; }

    /// <summary>Opens a file of the same folder by its name; null if it is not there, or may not be read.</summary>
    public Func<string, InputFile?> OpenBeside { get; init; } = _ => null;

    /// <summary>The names of the options that a reader had a use for.</summary>
    public HashSet<string> Asked { get; init; } = [];

    public List<LustraWarning> Warnings { get; } = [];

    /// <summary>The wavelength in nm that the values are of, if they are of only one.</summary>
    public double? OnlyBand { get; set; }

    public void Warn(string code, string message) => Warnings.Add(new(code, message));

    private T Ask<T>(string option, T value)
    {
        Asked.Add(option);
        return value;
    }
}
