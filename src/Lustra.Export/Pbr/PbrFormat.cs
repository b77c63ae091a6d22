namespace Lustra.Export.Pbr;

/// <summary>A file format for layered materials, by the ways in which its numbers are read.</summary>
/// <param name="Specified">As its specification says.</param>
/// <param name="RealTime">As an engine draws it.</param>
/// <param name="HasPlainImporters">Whether some programs drop every layer.</param>
internal sealed record PbrFormat(
    Func<PbrValues, PbrBrdf> Specified,
    Func<PbrValues, PbrBrdf> RealTime,
    bool HasPlainImporters
)
{
    /// <summary>What Lustra makes of the written file, if it reads the format. The user is told its score.</summary>
    public Func<PbrValues, Brdf>? ReadBack { get; init; }
}
