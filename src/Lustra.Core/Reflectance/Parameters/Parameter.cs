namespace Lustra.Reflectance.Parameters;

/// <summary>
/// One setting of a model or term. The readers, the help, the schema and the docs' table all come from these.
/// </summary>
internal abstract record Parameter(string Name, string Summary)
{
    /// <summary>Whether it has no value unless it is given one.</summary>
    public bool IsOptional { get; init; }

    /// <summary>"number", "color" and so on.</summary>
    public abstract string Kind { get; }

    /// <summary>The default, as it is written inline.</summary>
    public abstract string DefaultText { get; }

    public abstract string RangeText { get; }
}

/// <summary>What a fit does with a parameter that is not given.</summary>
internal enum FitRole
{
    Free,

    /// <summary>It keeps its default, as others can stand in for it or few materials need it.</summary>
    Held,

    /// <summary>It is free only if the source is anisotropic.</summary>
    FreeWithGrain,
}

/// <summary>A number or a colour with bounds.</summary>
internal abstract record RangeParameter(string Name, double Min, double Max, string Summary) : Parameter(Name, Summary)
{
    /// <summary>Empty for a pure number.</summary>
    public string Unit { get; init; } = "";

    /// <summary>
    /// Whether equal ratios of it look like equal steps, so that a slider or a search should work on its logarithm.
    /// </summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>
    /// The size of a large change, for a parameter that is not logarithmic. A fit starts within one such step of the
    /// default.
    /// </summary>
    public double LargeStep { get; init; } = 1;

    /// <summary>
    /// Whether the model is handed the natural logarithm, since the value itself may be too large for a float.
    /// </summary>
    public bool PassesLogarithm { get; init; }

    /// <summary>What black and white in a map stand for, if the whole range would be too wide.</summary>
    public (double Black, double White)? MapRange { get; init; }

    /// <summary>A float or an <see cref="Rgb"/>.</summary>
    public object DefaultValue => this is ColorParameter color ? color.Default : ((NumberParameter)this).Default;

    public FitRole InFits { get; init; }

    /// <summary>Another parameter, such as a layer's weight. While that is 0, this one does nothing.</summary>
    public NumberParameter? Needs { get; init; }

    public override string RangeText =>
        $"{Wording.Number(Min)} to {Wording.Number(Max)}{(Unit.Length > 0 ? " " : "")}{Unit}";

    public float ToInput(double value) => (float)(PassesLogarithm ? Math.Log(value) : value);
}

internal sealed record NumberParameter(string Name, float Default, double Min, double Max, string Summary)
    : RangeParameter(Name, Min, Max, Summary)
{
    /// <summary>Another parameter whose value this one takes when it is not given.</summary>
    public NumberParameter? Follows { get; init; }

    public override string Kind => "number";

    public override string DefaultText => Follows?.Name ?? Wording.Number(Default);
}

internal sealed record ColorParameter(string Name, Rgb Default, double Min, double Max, string Summary)
    : RangeParameter(Name, Min, Max, Summary)
{
    /// <summary>A reflectance, from 0 to 1.</summary>
    public ColorParameter(string name, float grey, string summary)
        : this(name, new(grey), 0, 1, summary) { }

    public override string Kind => "color";

    public override string DefaultText =>
        IsOptional ? ""
        : Default.Min == Default.Max ? Wording.Number(Default.R)
        : $"{Wording.Number(Default.R)}/{Wording.Number(Default.G)}/{Wording.Number(Default.B)}";
}

/// <summary>One of a few words; the first is the default.</summary>
internal sealed record ChoiceParameter(string Name, string[] Choices, string Summary) : Parameter(Name, Summary)
{
    public override string Kind => "choice";

    public override string DefaultText => Choices[0];

    public override string RangeText => string.Join(", ", Choices);
}

internal sealed record FlagParameter(string Name, string Summary) : Parameter(Name, Summary)
{
    public override string Kind => "flag";

    public override string DefaultText => "false";

    public override string RangeText => "true, false";
}

/// <summary>The path of an image that the user painted. It has no default.</summary>
internal sealed record ImageParameter(string Name, bool IsColor, string Summary) : Parameter(Name, Summary)
{
    public override string Kind => "image";

    public override string DefaultText => "";

    public override string RangeText => "a path";
}

/// <summary>A part chosen from a catalogue, with parameters of its own.</summary>
internal record TermParameter(string Name, Catalog Catalog, string Default, string Summary) : Parameter(Name, Summary)
{
    public override string Kind => "term";

    public override string DefaultText => Default;

    public override string RangeText => $"any {Catalog.Kind}";
}

/// <summary>
/// Several such parts, each with a <see cref="Weight"/>. Left out, it is one part of the default kind.
/// </summary>
internal sealed record ListParameter(
    string Name,
    Catalog Catalog,
    string Default,
    RangeParameter Weight,
    string Summary
) : TermParameter(Name, Catalog, Default, Summary)
{
    public const int MaxItems = 16;

    public override string Kind => "list";

    public override string RangeText => $"1 to {MaxItems}, each any {Catalog.Kind} with a {Weight.Name}";
}
