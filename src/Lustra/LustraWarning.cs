namespace Lustra;

/// <summary>
/// Something that was dropped, replaced or guessed, or a doubt about a file. The library prints nothing itself.
/// </summary>
/// <param name="Code">Names the kind of warning and does not change, as in <c>maps-averaged</c>.</param>
/// <param name="Message">Says it to the user.</param>
public sealed record LustraWarning(string Code, string Message)
{
    /// <summary>The options that the message names, such as <c>BakeOptions.MaxBytes</c>.</summary>
    public IReadOnlyList<string> Options => OptionNames.In(Message);

    /// <summary>The message.</summary>
    public override string ToString() => Message;

    /// <summary>The same warning, for a list in which it must name its file.</summary>
    internal LustraWarning About(string name) => this with { Message = $"{name}: {Message}" };
}
