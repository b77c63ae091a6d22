namespace Lustra.Export.Pbr;

/// <summary>A file format for layered materials, by the ways in which its numbers are read.</summary>
/// <param name="Specified">As its specification says.</param>
/// <param name="RealTime">As an engine draws it.</param>
/// <param name="HasPlainImporters">Whether some programs drop every layer.</param>
internal sealed record PbrFormat(
    Func<PbrValues, PbrBrdf> Specified,
    Func<PbrValues, PbrBrdf> RealTime,
    bool HasPlainImporters
);
