namespace Lustra;

/// <summary>
/// How messages name options: as <c>Type.Property</c>, followed by <c>= Value</c> if they advise one. The command turns
/// each into its flag, and a test holds both to the real properties.
/// </summary>
internal static class OptionNames
{
    public const string CsvAngles = "LoadOptions.CsvAngles";
    public const string CsvCosine = "LoadOptions.CsvCosine";
    public const string LoadScale = "LoadOptions.Scale";
    public const string Wavelength = "LoadOptions.Wavelength";
    public const string AzimuthFrom = "LoadOptions.AzimuthFrom";
    public const string Zenith = "LoadOptions.Zenith";
    public const string Zeros = "LoadOptions.Zeros";
    public const string Rows = "LoadOptions.Rows";
    public const string Sample = "LoadOptions.Sample";
    public const string UtiaEncoding = "LoadOptions.UtiaEncoding";
    public const string ScaleToTis = "LoadOptions.ScaleToTis";
    public const string MapChoice = "LoadOptions.Maps";
    public const string Normals = "LoadOptions.Normals";
    public const string Layer = "ImageOptions.Layer";
    public const string EnvironmentLayout = "EnvironmentOptions.Layout";
    public const string CreaseAngle = "MeshOptions.CreaseAngle";
    public const string BakeMaxBytes = "BakeOptions.MaxBytes";
    public const string BakeLayout = "BakeOptions.Layout";
    public const string BakeAverageAzimuth = "BakeOptions.AverageAzimuth";
    public const string SaveAverageAzimuth = "SaveOptions.AverageAzimuth";
    public const string SaveIsSpectral = "SaveOptions.IsSpectral";
    public const string ExportAverageAzimuth = "ExportOptions.AverageAzimuth";
    public const string ExportEnvironment = "ExportOptions.Environment";
    public const string ExportDetail = "ExportOptions.Detail";
    public const string ExportSize = "ExportOptions.Size";
    public const string ExportMesh = "ExportOptions.Mesh";
    public const string ExportOverwrite = "ExportOptions.Overwrite";
    public const string FitModel = "FitOptions.Model";
    public const string FitLobes = "FitOptions.Lobes";
    public const string CaptureBall = "CaptureOptions.Ball";
    public const string CaptureChromeBall = "CaptureOptions.ChromeBall";
    public const string CaptureGreyCard = "CaptureOptions.GreyCard";
    public const string CaptureAlbedo = "CaptureOptions.Albedo";
    public const string CaptureEncoding = "CaptureOptions.Encoding";
    public const string CaptureIgnoresLights = "CaptureOptions.IgnoresLights";
    public const string FlatMethod = "FlatOptions.Method";
    public const string FlatWidth = "FlatOptions.Width";
    public const string FlatSize = "FlatOptions.Size";
    public const string FlatFocalLength = "FlatOptions.FocalLength";
    public const string FlatLeftOut = "FlatOptions.LeftOut";
    public const string FlatAlbedo = "FlatOptions.Albedo";
    public const string FlatLights = "FlatOptions.Lights";
    public const string MicrogeometrySpread = "MicrogeometryOptions.Spread";
    public const string MicrogeometryMaxDepth = "MicrogeometryOptions.MaxDepth";
    public const string MicrogeometryFacetWidth = "MicrogeometryOptions.FacetWidth";
    public const string PlotAngles = "PlotOptions.Angles";
    public const string PlotWithCosine = "PlotOptions.WithCosine";
    public const string PlotIsLogarithmic = "PlotOptions.IsLogarithmic";
    public const string PlotChannel = "PlotOptions.Channel";

    public static readonly string[] All =
    [
        CsvAngles,
        CsvCosine,
        LoadScale,
        Wavelength,
        AzimuthFrom,
        Zenith,
        Zeros,
        Rows,
        Sample,
        UtiaEncoding,
        ScaleToTis,
        MapChoice,
        Normals,
        Layer,
        EnvironmentLayout,
        CreaseAngle,
        BakeMaxBytes,
        BakeLayout,
        BakeAverageAzimuth,
        SaveAverageAzimuth,
        SaveIsSpectral,
        ExportAverageAzimuth,
        ExportEnvironment,
        ExportDetail,
        ExportSize,
        ExportMesh,
        ExportOverwrite,
        FitModel,
        FitLobes,
        CaptureBall,
        CaptureChromeBall,
        CaptureGreyCard,
        CaptureAlbedo,
        CaptureEncoding,
        CaptureIgnoresLights,
        FlatMethod,
        FlatWidth,
        FlatSize,
        FlatFocalLength,
        FlatLeftOut,
        FlatAlbedo,
        FlatLights,
        MicrogeometrySpread,
        MicrogeometryMaxDepth,
        MicrogeometryFacetWidth,
        PlotAngles,
        PlotWithCosine,
        PlotIsLogarithmic,
        PlotChannel,
    ];

    public static string[] In(string message) =>
        Array.FindAll(All, name => message.Contains(name, StringComparison.Ordinal));
}
