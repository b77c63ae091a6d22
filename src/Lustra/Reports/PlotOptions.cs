namespace Lustra.Reports;

/// <summary>What a plot shows. The first four are curves, and the rest pictures.</summary>
public enum PlotKind
{
    /// <summary>f over the views in the plane of incidence.</summary>
    Polar,

    /// <summary>f away from the highlight, along theta_h.</summary>
    ThetaH,

    /// <summary>f toward grazing angles, along theta_d.</summary>
    ThetaD,

    /// <summary>The directional albedo by the view's angle.</summary>
    Albedo,

    /// <summary>f over all views, as a solid.</summary>
    Lobe,

    /// <summary>The image slice: theta_h across and theta_d up, at phi_d 90.</summary>
    Slice,

    /// <summary>A ball under one light at each of some angles.</summary>
    Spheres,
}

/// <summary>What a curve shows of a colour.</summary>
internal enum PlotChannel
{
    /// <summary>A line for each channel.</summary>
    Rgb,

    /// <summary>Rec. 709 luminance.</summary>
    Luminance,

    Red,

    Green,

    Blue,
}

/// <summary>What <see cref="Plot.Create"/> draws.</summary>
public sealed record PlotOptions
{
    /// <summary>The kind of plot; polar by default.</summary>
    public PlotKind Kind { get; init; }

    /// <summary>
    /// The angles held fixed, in degrees: the light's for polar and lobe plots, theta_d along theta_h, theta_h along
    /// theta_d, and the angle between light and view for spheres. Null takes the defaults.
    /// </summary>
    public IReadOnlyList<float>? Angles { get; init; }

    /// <summary>Whether the scale of values is logarithmic.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether f is multiplied by the light's cosine.</summary>
    public bool WithCosine { get; init; }

    /// <summary>
    /// What a curve shows: <c>rgb</c>, <c>luminance</c>, <c>red</c>, <c>green</c> or <c>blue</c>. By default it is
    /// <c>rgb</c> for one or two curves, and otherwise <c>luminance</c>.
    /// </summary>
    public string? Channel { get; init; }

    /// <summary>How many threads to use; 0 means one per core.</summary>
    public int Threads { get; init; }

    /// <summary>Whether the plot is an image, and not curves.</summary>
    public bool IsPicture => Kind >= PlotKind.Lobe;

    /// <summary>Checks that the angles suit the kind of plot.</summary>
    /// <exception cref="LustraException">There are none, or one is out of range.</exception>
    public void Validate()
    {
        int most = Kind == PlotKind.Spheres ? 180 : 89;
        if (Angles is [] || Angles?.Any(angle => !(angle >= 0 && angle <= most)) == true)
        {
            throw new LustraException(
                Code.BadOption,
                $"{PlotOption.Angles}: an angle is outside 0 to {most} degrees, or there is none. "
                    + $"Stay within them."
            );
        }
    }

    /// <summary>The names of the options that are set, and that this kind of plot has no use for.</summary>
    internal IEnumerable<OptionName> Unused()
    {
        (OptionName Name, bool IsUnused)[] options =
        [
            (PlotOption.Channel, Channel is not null && IsPicture),
            (PlotOption.Angles, Angles is not null && Kind is PlotKind.Albedo or PlotKind.Slice),
            (PlotOption.IsLogarithmic, IsLogarithmic && Kind == PlotKind.Spheres),
            (PlotOption.WithCosine, WithCosine && Kind is PlotKind.Albedo or PlotKind.Spheres),
        ];
        return options.Where(option => option.IsUnused).Select(option => option.Name);
    }
}

/// <summary>The options that diagnostics name.</summary>
internal static class PlotOption
{
    public static OptionName Angles => OptionName.Of<PlotOptions>();
    public static OptionName WithCosine => OptionName.Of<PlotOptions>();
    public static OptionName IsLogarithmic => OptionName.Of<PlotOptions>();
    public static OptionName Channel => OptionName.Of<PlotOptions>();
}
