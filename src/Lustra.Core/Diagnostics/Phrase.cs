using System.Globalization;

namespace Lustra;

/// <summary>
/// An interpolated string that keeps its arguments, so that whoever shows it can word them. Join two with <c>+</c>, or
/// put one in a hole of another. A conditional between interpolated strings is a plain string, and loses them: cast one
/// side. A test finds any option or phrase that went into a plain string.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase(int literalLength, int formattedCount) : IEquatable<Phrase>
{
    private readonly List<Part> parts = new(formattedCount + (literalLength > 0 ? formattedCount + 1 : 0));

    public IEnumerable<object> Arguments => parts.Where(part => part.IsArgument).Select(part => part.Value);

    public static implicit operator Phrase(string text) => Of([new(text, IsArgument: false)]);

    public static Phrase operator +(Phrase first, Phrase second) => Of(first.parts.Concat(second.parts));

    public void AppendLiteral(string text) => parts.Add(new(text, IsArgument: false));

    public void AppendFormatted(object? value, string? format = null) =>
        parts.AddRange(value is Phrase inner ? inner.parts : [new(value ?? "", IsArgument: true, format)]);

    public Phrase Replace(Func<object, object> replace) =>
        Of(parts.Select(part => part.IsArgument ? part with { Value = replace(part.Value) } : part));

    public bool Equals(Phrase? other) => other is not null && parts.SequenceEqual(other.parts);

    public override bool Equals(object? other) => Equals(other as Phrase);

    public override int GetHashCode() => parts.Aggregate(0, HashCode.Combine);

    public override string ToString() =>
        string.Concat(
            parts.Select(part =>
                (part.Value as IFormattable)?.ToString(part.Format, CultureInfo.InvariantCulture) ?? $"{part.Value}"
            )
        );

    private static Phrase Of(IEnumerable<Part> parts)
    {
        var phrase = new Phrase(0, 0);
        phrase.parts.AddRange(parts);
        return phrase;
    }

    private readonly record struct Part(object Value, bool IsArgument, string? Format = null);
}
