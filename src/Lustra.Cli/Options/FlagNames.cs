using System.Text.Json;
using System.Text.RegularExpressions;

namespace Lustra.Cli.Options;

/// <summary>
/// The library's messages name its options and methods. Here they become the flags and commands that a user types.
/// </summary>
internal static partial class FlagNames
{
    private static readonly Dictionary<string, string> Words = new()
    {
        ["LoadOptions.CsvAngles"] = "--csv-angles",
        ["LoadOptions.CsvCosine"] = "--csv-cosine",
        ["LoadOptions.Scale"] = "--scale",
        ["LoadOptions.Wavelength"] = "--wavelength",
        ["LoadOptions.AzimuthFrom"] = "--azimuth-from",
        ["LoadOptions.Zenith"] = "--zenith",
        ["LoadOptions.Zeros"] = "--zeros",
        ["LoadOptions.Rows"] = "--rows",
        ["LoadOptions.Sample"] = "--sample",
        ["LoadOptions.UtiaEncoding"] = "--utia-encoding",
        ["LoadOptions.ScaleToTis"] = "--scale tis",
        ["LoadOptions.Maps"] = "--maps",
        ["LoadOptions.Normals"] = "--normals",
        ["ImageOptions.Layer"] = "--layer",
        ["EnvironmentOptions.Layout"] = "--env-layout",
        ["MeshOptions.CreaseAngle"] = "--crease",
        ["BakeOptions.MaxBytes"] = "--max-bytes",
        ["BakeOptions.Layout"] = "--layout",
        ["BakeOptions.AverageAzimuth"] = "--average-azimuth",
        ["SaveOptions.AverageAzimuth"] = "--average-azimuth",
        ["SaveOptions.IsSpectral"] = "--spectral",
        ["ExportOptions.AverageAzimuth"] = "--average-azimuth",
        ["ExportOptions.Environment"] = "--env",
        ["ExportOptions.Detail"] = "--detail",
        ["ExportOptions.Size"] = "--size",
        ["ExportOptions.Mesh"] = "--mesh",
        ["ExportOptions.Overwrite"] = "--overwrite",
        ["FitOptions.Model"] = "--model",
        ["FitOptions.Lobes"] = "--lobes",
        ["CaptureOptions.Ball"] = "--ball",
        ["CaptureOptions.ChromeBall"] = "--chrome-ball",
        ["CaptureOptions.GreyCard"] = "--grey-card",
        ["CaptureOptions.Albedo"] = "--albedo",
        ["CaptureOptions.Encoding"] = "--encoding",
        ["CaptureOptions.IgnoresLights"] = "--find-lights",
        ["FlatOptions.Method"] = "--method",
        ["FlatOptions.Width"] = "--width",
        ["FlatOptions.Size"] = "--size",
        ["FlatOptions.FocalLength"] = "--focal-length",
        ["FlatOptions.LeftOut"] = "--leave-out",
        ["FlatOptions.Albedo"] = "--albedo",
        ["FlatOptions.Lights"] = "--lights",
        ["MicrogeometryOptions.Spread"] = "--spread",
        ["MicrogeometryOptions.MaxDepth"] = "--max-depth",
        ["MicrogeometryOptions.FacetWidth"] = "--facet-width",
        ["PlotOptions.Angles"] = "--angles",
        ["PlotOptions.WithCosine"] = "--cosine",
        ["PlotOptions.IsLogarithmic"] = "--log",
        ["PlotOptions.Channel"] = "--channel",
        ["Model.Catalogs"] = "'lustra models'",
        ["MarkerSheet.ToSvg"] = "'lustra markers'",
        ["ScreenPatterns.Save"] = "'lustra patterns'",
        ["SphereSet.Bake"] = "'lustra bake'",
    };

    /// <summary>Turns "LoadOptions.CsvAngles = Degrees" into "--csv-angles degrees".</summary>
    public static string Translate(string message) =>
        Name()
            .Replace(message, match => !Words.TryGetValue(match.Groups[1].Value, out string? word) ? match.Value
                : match.Groups[2].Success
                    ? $"{word} {JsonNamingPolicy.KebabCaseLower.ConvertName(match.Groups[2].Value)}"
                : word);

    // Not within a path, which is the user's text.
    [GeneratedRegex(@"(?<![\w/\\.'-])([A-Z]\w+\.[A-Z]\w+)\b(?!\.\w|[/\\'])(?: = (\w+(?:\.\d+)?))?")]
    private static partial Regex Name();
}
