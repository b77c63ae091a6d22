using System.Text.Json;
using Lustra.Capture;
using Lustra.Capture.Flat;
using Lustra.Rendering;

namespace Lustra.Cli.Options;

/// <summary>A flag with two words, for an option that is false or true.</summary>
internal sealed record TwoWayFlag(string Name, string False, string True)
{
    public Option<string> Create(Command command, string description) => command.Word(Name, [False, True], description);

    public bool? Read(ParseResult parsed) => Meaning(parsed.GetValue<string?>(Name));

    public bool? Meaning(string? word) => word is null ? null : word == True;
}

/// <summary>Words the library's diagnostics for the command: an option becomes the flag that a user types.</summary>
internal static class FlagNames
{
    public static readonly TwoWayFlag Azimuth = new("--azimuth-from", "light", "mirror"),
        Zeros = new("--zeros", "keep", "drop"),
        Normals = new("--normals", "opengl", "directx"),
        Encoding = new("--encoding", "srgb", "linear"),
        Metal = new("--metal", "no", "yes");

    private static readonly Dictionary<string, TwoWayFlag> TwoWay = new()
    {
        [nameof(LoadOptions.AzimuthFromMirror)] = Azimuth,
        [nameof(LoadOptions.ZerosAreGaps)] = Zeros,
        [nameof(LoadOptions.NormalsAreDirectX)] = Normals,
        [nameof(CaptureOptions.IsLinear)] = Encoding,
        [nameof(FlatOptions.IsMetal)] = Metal,
    };

    // Every other flag is its option's name, as --max-bytes is for MaxBytes.
    private static readonly Dictionary<(Type, string), string> Exceptions = new()
    {
        [(typeof(LoadOptions), nameof(LoadOptions.ScaleToTis))] = "--scale tis",
        [(typeof(LoadOptions), nameof(LoadOptions.MerlLookup))] = "--lookup",
        [(typeof(SaveOptions), nameof(SaveOptions.IsSpectral))] = "--spectral",
        [(typeof(EnvironmentMap), "layout")] = "--env-layout",
        [(typeof(Geometry.Mesh), "creaseAngle")] = "--crease",
        [(typeof(Geometry.Mesh), "isZUp")] = "--up z",
        [(typeof(Products.Product), nameof(Products.Product.Parts))] = "'lustra info'",
        [(typeof(Export.ExportOptions), nameof(Export.ExportOptions.Environment))] = "--env",
        [(typeof(CaptureOptions), nameof(CaptureOptions.IgnoresLights))] = "--find-lights",
        [(typeof(FlatOptions), nameof(FlatOptions.LeftOut))] = "--leave-out",
        [(typeof(FlatOptions), nameof(FlatOptions.TrustsLights))] = "--trust-lights",
        [(typeof(Reports.PlotOptions), nameof(Reports.PlotOptions.WithCosine))] = "--cosine",
        [(typeof(Reports.PlotOptions), nameof(Reports.PlotOptions.IsLogarithmic))] = "--log",
        [(typeof(Model), nameof(Model.Catalogs))] = "'lustra models'",
        [(typeof(MarkerSheet), nameof(MarkerSheet.ToSvg))] = "'lustra markers'",
        [(typeof(ScreenPatterns), nameof(ScreenPatterns.Save))] = "'lustra patterns'",
    };

    public static string WithFlags(this Diagnostic diagnostic) =>
        diagnostic.Replace(part => part is OptionName option ? Of(option) : part).Message;

    /// <summary>With any value, as in "--csv-angles degrees".</summary>
    public static string Of(OptionName option)
    {
        if (TwoWay.TryGetValue(option.Member, out TwoWayFlag? either))
        {
            return option.Value is bool value ? $"{either.Name} {(value ? either.True : either.False)}" : either.Name;
        }

        string flag = Exceptions.GetValueOrDefault((option.Owner, option.Member)) ?? $"--{Kebab(option.Member)}";
        return option.Value is null ? flag : $"{flag} {Kebab(FormattableString.Invariant($"{option.Value}"))}";
    }

    public static string Kebab(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);
}
