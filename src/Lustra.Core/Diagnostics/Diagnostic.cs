using System.Text.Json;

namespace Lustra;

/// <summary>
/// What went wrong, was lost or was decided: a code, a place and arguments. Act on those, and only show the
/// <see cref="Message"/>, whose wording may change.
/// </summary>
public record Diagnostic
{
    internal Diagnostic(DiagnosticCode kind, string? place, Phrase problem) =>
        (Kind, Place, Problem) = (kind, place, problem);

    /// <summary>What kind of thing happened.</summary>
    public DiagnosticCode Kind { get; }

    /// <summary>The <see cref="Kind"/> as text, such as <c>maps-averaged</c>. It does not change.</summary>
    public string Code => JsonNamingPolicy.KebabCaseLower.ConvertName(Kind.ToString());

    /// <summary>
    /// The file, folder or material that it is about. Null if that is the very object whose warning it is, or if it is
    /// about the options alone.
    /// </summary>
    public string? Place { get; internal init; }

    /// <summary>The line or row of a text file, counted from 1, if the fault lies in one.</summary>
    public int? Line { get; internal init; }

    /// <summary>The value of a material, such as <c>lobes[0].alpha</c>, if the fault lies in one.</summary>
    public string? Field { get; internal init; }

    /// <summary>The numbers, names and <see cref="OptionName"/>s that the message quotes, in its order.</summary>
    public IReadOnlyList<object> Arguments => [.. Problem.Arguments];

    /// <summary>The options that decide it, such as <c>BakeOptions.MaxBytes</c>.</summary>
    public IReadOnlyList<string> Options => [.. Arguments.OfType<OptionName>().Select(name => name.Name).Distinct()];

    /// <summary>One line for the user: the place, the cause and the fix.</summary>
    public string Message => (Place is null ? "" : $"{Place}: ") + Problem.ToString();

    internal Phrase Problem { get; init; }

    /// <summary>
    /// A copy with the place and each argument replaced. A program words a diagnostic for its own users this way, as
    /// by putting the name of its flag or slider for each <see cref="OptionName"/>.
    /// </summary>
    public Diagnostic Replace(Func<object, object> replace)
    {
        ArgumentNullException.ThrowIfNull(replace);
        return this with { Place = Place is null ? null : $"{replace(Place)}", Problem = Problem.Replace(replace) };
    }

    /// <summary>The message.</summary>
    public sealed override string ToString() => Message;
}
