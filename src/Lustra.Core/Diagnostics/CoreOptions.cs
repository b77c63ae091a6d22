using Lustra.Fitting;
using Lustra.Materials;
using Lustra.SphereSets;

namespace Lustra;

// The options that diagnostics name. A test holds each to a real member, and to a flag of the command.

internal static class LoadOption
{
    public static OptionName CsvAngles => OptionName.Of<LoadOptions>();
    public static OptionName CsvCosine => OptionName.Of<LoadOptions>();
    public static OptionName Scale => OptionName.Of<LoadOptions>();
    public static OptionName ScaleToTis => OptionName.Of<LoadOptions>();
    public static OptionName Wavelength => OptionName.Of<LoadOptions>();
    public static OptionName AzimuthFromMirror => OptionName.Of<LoadOptions>();
    public static OptionName Zenith => OptionName.Of<LoadOptions>();
    public static OptionName ZerosAreGaps => OptionName.Of<LoadOptions>();
    public static OptionName Rows => OptionName.Of<LoadOptions>();
    public static OptionName Sample => OptionName.Of<LoadOptions>();
    public static OptionName UtiaEncoding => OptionName.Of<LoadOptions>();
    public static OptionName MerlLookup => OptionName.Of<LoadOptions>();
    public static OptionName Maps => OptionName.Of<LoadOptions>();
    public static OptionName NormalsAreDirectX => OptionName.Of<LoadOptions>();
}

internal static class ImageOption
{
    public static OptionName Layer => OptionName.Of<Image>("layer");
}

internal static class BakeOption
{
    public static OptionName MaxBytes => OptionName.Of<BakeOptions>();
    public static OptionName Morph => OptionName.Of<BakeOptions>();
    public static OptionName Layout => OptionName.Of<BakeOptions>();
    public static OptionName AverageAzimuth => OptionName.Of<BakeOptions>();
}

internal static class SaveOption
{
    public static OptionName AverageAzimuth => OptionName.Of<SaveOptions>();
    public static OptionName IsSpectral => OptionName.Of<SaveOptions>();
}

internal static class FitOption
{
    public static OptionName Model => OptionName.Of<FitOptions>();
    public static OptionName Lobes => OptionName.Of<FitOptions>();
}

internal static class ModelOption
{
    public static OptionName Catalogs => OptionName.Of<Model>();
}
