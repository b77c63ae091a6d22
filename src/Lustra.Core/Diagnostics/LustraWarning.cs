namespace Lustra;

/// <summary>
/// A loss that could not be avoided, or a decision made from the evidence. The library prints nothing itself.
/// </summary>
public sealed record LustraWarning : Diagnostic
{
    internal LustraWarning(DiagnosticCode kind, Phrase problem)
        : base(kind, place: null, problem) { }

    /// <summary>Whether nothing was lost: something was left open, and the message says how it was settled.</summary>
    public bool IsDecision { get; private init; }

    internal static LustraWarning Decision(DiagnosticCode kind, Phrase problem) =>
        new(kind, problem) { IsDecision = true };

    /// <summary>The same warning, for a list in which it must name its file. An earlier place follows that.</summary>
    internal LustraWarning About(string place) =>
        this with { Place = place, Problem = Place is null ? Problem : (Phrase)$"{Place}: {Problem}" };
}
