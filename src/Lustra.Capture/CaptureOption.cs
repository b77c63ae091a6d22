using Lustra.Capture.Flat;

namespace Lustra.Capture;

// The options that diagnostics name. A test checks that each is a real member and has a command-line flag.

internal static class CaptureOption
{
    public static OptionName Ball => OptionName.Of<CaptureOptions>();
    public static OptionName ChromeBall => OptionName.Of<CaptureOptions>();
    public static OptionName GreyCard => OptionName.Of<CaptureOptions>();
    public static OptionName Albedo => OptionName.Of<CaptureOptions>();
    public static OptionName IsLinear => OptionName.Of<CaptureOptions>();
    public static OptionName IgnoresLights => OptionName.Of<CaptureOptions>();
}

internal static class FlatOption
{
    public static OptionName Method => OptionName.Of<FlatOptions>();
    public static OptionName Width => OptionName.Of<FlatOptions>();
    public static OptionName Size => OptionName.Of<FlatOptions>();
    public static OptionName FocalLength => OptionName.Of<FlatOptions>();
    public static OptionName LeftOut => OptionName.Of<FlatOptions>();
    public static OptionName Albedo => OptionName.Of<FlatOptions>();
    public static OptionName Lights => OptionName.Of<FlatOptions>();
    public static OptionName Chrome => OptionName.Of<FlatOptions>();
    public static OptionName ChromeBall => OptionName.Of<FlatOptions>();
    public static OptionName IsMetal => OptionName.Of<FlatOptions>();
    public static OptionName TrustsLights => OptionName.Of<FlatOptions>();
    public static OptionName Unit => OptionName.Of<FlatOptions>();
    public static OptionName Markers => new(typeof(MarkerSheet), nameof(MarkerSheet.ToSvg));
    public static OptionName Patterns => new(typeof(ScreenPatterns), nameof(ScreenPatterns.Save));
}
