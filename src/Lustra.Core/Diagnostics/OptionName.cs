namespace Lustra;

/// <summary>An argument of a diagnostic that points to an option of the library, or to a method to call.</summary>
/// <param name="Owner">The type that has it, such as <c>LoadOptions</c>.</param>
/// <param name="Member">Its name there.</param>
/// <param name="Value">What to set it to, if the diagnostic advises that.</param>
public sealed record OptionName(Type Owner, string Member, object? Value = null)
{
    /// <summary>As in <c>LoadOptions.CsvAngles</c>.</summary>
    public string Name => $"{Owner.Name}.{Member}";

    /// <summary>The name, and any value as C# would set it.</summary>
    public override string ToString() => Value is null ? Name : FormattableString.Invariant($"{Name} = {Value}");

    internal static OptionName Of<T>([CallerMemberName] string member = "") => new(typeof(T), member);

    internal OptionName Is(object? value) => this with { Value = value };
}
