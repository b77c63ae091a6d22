using System.Globalization;

namespace Lustra;

/// <summary>An argument of a diagnostic that points to an option of the library, or to a method to call.</summary>
/// <param name="Owner">The type that has it, such as <c>LoadOptions</c>.</param>
/// <param name="Member">The name of a property or a method there, or of a method's parameter.</param>
/// <param name="Value">What to set it to, if the diagnostic advises that.</param>
public sealed record OptionName(Type Owner, string Member, object? Value = null)
{
    /// <summary>As in <c>LoadOptions.CsvAngles</c>.</summary>
    public string Name => $"{Owner.Name}.{Member}";

    /// <summary>The name, and any value as C# would set it.</summary>
    public override string ToString() =>
        (char.IsLower(Member[0]) ? $"the argument {Member}" : Name)
        + (Value is null ? "" : $" = {ValueText}");

    private string? ValueText =>
        Value is bool isSet ? isSet ? "true" : "false" : Convert.ToString(Value, CultureInfo.InvariantCulture);

    internal static OptionName Of<T>([CallerMemberName] string member = "") => new(typeof(T), member);

    internal OptionName Is(object? value) => this with { Value = value };
}
