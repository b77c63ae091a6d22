namespace Lustra;

/// <summary>
/// Bad input or an unwritable output. The message is written for the user: file, place, cause and mend.
/// </summary>
/// <param name="message">One line.</param>
/// <param name="cause">What went wrong underneath, if anything did.</param>
public sealed class LustraException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The options that the message names as the mend, such as <c>LoadOptions.CsvAngles</c>.</summary>
    public IReadOnlyList<string> Options => OptionNames.In(Message);
}
