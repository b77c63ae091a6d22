using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>What tables call their angles, and what a heading may say of one.</summary>
internal static partial class AngleHeadings
{
    public static readonly string[] LightWords =
            ["light", "incident", "incidence", "incoming", "illumination", "source", "sun", "solar"],
        ViewWords =
        [
            .. "view viewing measure measurement scatter scattered scattering detector exit".Split(' '),
            .. "outgoing reflected reflection observation sensor receiver".Split(' '),
        ],
        LightMarks = ["l", "i", "in", "inc", .. LightWords],
        ViewMarks = ["v", "o", "out", "s", "r", "det", .. ViewWords];

    public static readonly string[] Relative = ["delta phi", "relative azimuth", "relative azimuth angle", "raa"],
        Aspecular = ["aspecular", "aspecular angle", "angle from specular", "geometry"];

    private static readonly string[] Zeniths = ["theta", "zenith", "polar", "elevation"],
        Azimuths = ["phi", "azimuth"];

    /// <summary>The light's zenith and azimuth, then the view's.</summary>
    public static string[][] Columns { get; } =
    [
        ["theta_l", .. Named(Zeniths, LightMarks), .. Named(["angle"], LightWords), "incidence", "aoi", "sza"],
        ["phi_l", .. Named(Azimuths, LightMarks), "saa"],
        ["theta_v", .. Named(Zeniths, ViewMarks), .. Named(["angle"], ViewWords), "vza"],
        ["phi_v", .. Named(Azimuths, ViewMarks), "vaa", .. Relative],
    ];

    /// <summary>Whether the angle is counted from the surface, and not from the normal.</summary>
    public static bool IsElevation(string heading, string title) =>
        Elevation().IsMatch(heading) || (!Zenith().IsMatch(heading) && AllElevations().IsMatch(title));

    public static bool SaysZenith(string heading) => Zenith().IsMatch(heading) || Elevation().IsMatch(heading);

    public static bool SaysFromMirror(string heading) => FromMirror().IsMatch(heading);

    public static bool SaysFromLight(string heading) => FromLight().IsMatch(heading);

    public static bool LooksLikeAzimuth(string name) => Azimuth().IsMatch(name);

    private static IEnumerable<string> Named(string[] angles, string[] marks) =>
        from angle in angles
        from mark in marks
        from name in (string[])
            [angle + mark, mark + angle, $"{mark}{angle}angle", $"{angle}of{mark}", $"theta{mark}{angle}"]
        select name;

    [GeneratedRegex(@"elev|altitude|graz|glanc|(from|above) (the )?(surface(?! normal)|horizon|plane)")]
    private static partial Regex Elevation();

    [GeneratedRegex(
        @"angles (are |as |given |measured |counted ){0,3}(elevations|from the (surface(?! normal)|horizon))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AllElevations();

    [GeneratedRegex("zenith|polar|normal")]
    private static partial Regex Zenith();

    [GeneratedRegex(
        @"(from|relative to|(?<!\d)0 ?[\u00B0\uFFFD]? ?(=|is|at)) ?(the )?(spec|mirror|forward)|180 ?= ?(back|retro)"
    )]
    private static partial Regex FromMirror();

    [GeneratedRegex(
        @"(from|(?<!\d)0 ?[\u00B0\uFFFD]? ?(=|is|at)) ?(the )?(light|back|retro)|180 ?= ?(spec|mirror|forward)"
    )]
    private static partial Regex FromLight();

    [GeneratedRegex(@"phi|\u03C6|azim", RegexOptions.IgnoreCase)]
    private static partial Regex Azimuth();
}
