using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>What the heading of a column of values says: their cosine, their unit and their logarithm.</summary>
internal sealed partial class ValueHeading
{
    private readonly double scale = 1;

    // The natural logarithm of what one step in a cell multiplies the value by; 0 if the cells are linear.
    private readonly double step;

    /// <param name="heading">With its unit.</param>
    /// <param name="title">Speaks for a heading that says nothing.</param>
    public ValueHeading(string heading, string title)
    {
        string text = heading.ToLowerInvariant();
        (Cosine, IsCosineVague) = CosineIn(text);
        text += Marks().IsMatch(text) ? "" : string.Concat(InTitle().Matches(title).Select(said => $" {said.Value}"));
        text = text.ToLowerInvariant();
        bool isPercent = Percent().IsMatch(text),
            isPerSteradian = Steradian().IsMatch(text),
            isBrdf = Brdf().IsMatch(text);
        IsFactor = Factor().IsMatch(text) || (isPercent && !isPerSteradian && !isBrdf);
        Unit =
            IsFactor || isPerSteradian ? UnitBasis.Stated
            : isBrdf ? UnitBasis.Named
            : UnitBasis.Open;
        step = Logarithm().Match(text).Value switch
        {
            "" => 0,
            "ln" => 1,
            ['d', ..] or ['1', ..] => Math.Log(10) / 10,
            _ => Math.Log(10),
        };

        // "BRDF (1e-3/sr)" names a unit, and "BRDF x 1000" what the values were multiplied by.
        GroupCollection multiple = Multiple().Match(text).Groups;
        scale =
            (isPercent ? 0.01 : text.Contains("ppm", StringComparison.Ordinal) ? 1e-6 : 1)
            * Math.Pow(10, TextNumber.Parse(multiple["power"].ValueSpan) ?? 0)
            / (TextNumber.Parse(multiple["times"].ValueSpan) ?? 1)
            / (IsFactor ? Math.PI : 1);
    }

    /// <summary>Null if the heading does not speak of one.</summary>
    public CosineFactor? Cosine { get; }

    /// <summary>Whether it names a cosine and does not say whose.</summary>
    public bool IsCosineVague { get; }

    /// <summary>Whether the values are reflectance factors, <c>pi f</c>.</summary>
    public bool IsFactor { get; }

    public bool IsLogarithm => step != 0;

    public UnitBasis Unit { get; }

    /// <summary>The name alone, so that "log10(BRDF*cos(theta_s))" and "BRDF %" are "brdf".</summary>
    public static string NameIn(string heading)
    {
        string name = heading.ToLowerInvariant();
        foreach (Regex part in (Regex[])[Cosines(), Logarithm(), Multiple(), Percent(), Steradian(), Fillers()])
        {
            name = part.Replace(name, " ");
        }

        name = Leftovers().Replace(name, "");
        return name is ['(', .. var inner, ')'] ? inner : name;
    }

    /// <summary>A cell in 1/sr, with any cosine still in it.</summary>
    public double Decode(double cell) => scale * (IsLogarithm ? Math.Exp(step * cell) : cell);

    private static (CosineFactor?, bool) CosineIn(string text)
    {
        if (ViewsByName().IsMatch(text))
        {
            return (CosineFactor.View, false);
        }

        // A value that was divided by a cosine has lost it.
        Match[] all = [.. Cosines().Matches(text).Cast<Match>()],
            held = Array.FindAll(all, cosine => !cosine.Groups["divided"].Success);
        if (held.Length == 0 || Negation().IsMatch(text))
        {
            return (all.Length > 0 ? CosineFactor.Excluded : null, false);
        }

        bool Names(string[] marks, string[] words) =>
            held.Any(cosine => marks.Contains(cosine.Groups["whose"].Value))
            || words.Any(word => text.Contains(word, StringComparison.Ordinal));
        return (
            Names(AngleHeadings.LightMarks, AngleHeadings.LightWords),
            Names(AngleHeadings.ViewMarks, AngleHeadings.ViewWords)
        ) switch
        {
            (true, true) => (CosineFactor.Both, false),
            (false, true) => (CosineFactor.View, false),
            var (isLights, _) => (CosineFactor.Included, !isLights),
        };
    }

    // A lone r is red, as in "cos_r".
    [GeneratedRegex(
        @"((?<divided>/)|[*\u00D7\u00B7]|\bx\b)? ?(cos(ine)?( ?\( ?((theta|\u03B8)[ _]?)?(?<whose>[a-z]*) ?\)"
            + @"|[ _]?(theta|\u03B8)[ _]?(?<whose>[a-z]*)|[ _]?(?<whose>in|out|[ilosv])(?![a-z]))?"
            + @"|\(?\bn ?(\.|\u00B7|dot) ?(?<whose>[lv])\b\)?)"
    )]
    private static partial Regex Cosines();

    // The differential scattering function, angle-resolved scatter, and ASTM's cosine-corrected BRDF.
    [GeneratedRegex(@"(?<![a-z])(dsf|ars|ccb[rs]df|cos(ine)?[ _-]?corrected)(?![a-z])")]
    private static partial Regex ViewsByName();

    [GeneratedRegex(@"(?<![a-z])(no|not|without|excl\w*)(?![a-z])")]
    private static partial Regex Negation();

    [GeneratedRegex(@"(?<![a-z])(db|decibels?|ln|(10 ?\*? ?)?log(_?10)?)(?![a-z])|log(10)?(?=b[rs]df)")]
    private static partial Regex Logarithm();

    [GeneratedRegex(@"([x\u00D7*] ?)?(1e|10\^?)(?<power>[-\u2212][0-9]\b)|[x\u00D7*] ?(?<times>10{1,9}|1e[0-9])\b")]
    private static partial Regex Multiple();

    [GeneratedRegex(@"%|(?<![a-z])(per ?cent|pct)(?![a-z])")]
    private static partial Regex Percent();

    [GeneratedRegex(@"(1? ?/ ?|per[ _])?(?<![a-z])(sr|steradians?)(?![a-z])(\^?[-\u2212]1|\u207B\u00B9)?")]
    private static partial Regex Steradian();

    [GeneratedRegex(@"b[rs]df|dsf")]
    private static partial Regex Brdf();

    [GeneratedRegex(@"(?<![a-z])brf(?![a-z])|reflectance[ _]?factor")]
    private static partial Regex Factor();

    [GeneratedRegex(@"%|percent|b[rs]df|brf|factor|(?<![a-z])(sr|db|log|ln|ppm)(?![a-z])")]
    private static partial Regex Marks();

    [GeneratedRegex(
        @"(\bin |[(\[])(%|percent|db|decibels|1/sr)(?![a-z])|\b(brdf|brf|reflectance factor)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex InTitle();

    [GeneratedRegex(@"(?<![a-z])(in|ppm|times|corrected|weighted|with|without|no)(?![a-z])")]
    private static partial Regex Fillers();

    [GeneratedRegex(@"[(\[]\s*[)\]]|[\s_*-]")]
    private static partial Regex Leftovers();
}
