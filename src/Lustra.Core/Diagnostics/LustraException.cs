namespace Lustra;

/// <summary>Bad input or an unwritable output. The message is written for the user: place, cause and fix.</summary>
/// <param name="diagnostic">What went wrong.</param>
/// <param name="cause">What went wrong underneath, if anything did.</param>
public sealed class LustraException(Diagnostic diagnostic, Exception? cause = null)
    : Exception(diagnostic.Message, cause)
{
    /// <summary>For a program's own refusal, with the code <see cref="DiagnosticCode.BadUsage"/>.</summary>
    public LustraException(string message, Exception? cause = null)
        : this(Code.BadUsage, message, cause) { }

    internal LustraException(Code kind, Phrase problem, Exception? cause = null)
        : this(new Diagnostic(kind, place: null, problem), cause) { }

    internal LustraException(Code kind, string place, Phrase problem, Exception? cause = null)
        : this(new Diagnostic(kind, place, problem), cause) { }

    /// <summary>The code, the place and the arguments.</summary>
    public Diagnostic Diagnostic => diagnostic;

    /// <summary>The options that would fix it, such as <c>LoadOptions.CsvAngles</c>.</summary>
    public IReadOnlyList<string> Options => diagnostic.Options;
}
