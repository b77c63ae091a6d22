using Lustra.Runtime.Files;

namespace Lustra.Runtime;

/// <summary>A set's table for environment light, of either kind.</summary>
internal abstract class StoredTable(bool isCompact)
{
    /// <summary>The first version holds 16-bit floats. The second is for small sets, and holds mostly bytes.</summary>
    public const byte FullVersion = 1,
        CompactVersion = 2;

    private protected const string Place = "the environment table";

    public bool IsCompact { get; } = isCompact;

    /// <summary>Reads the version, and tells whether it is the compact one.</summary>
    private protected static bool ReadVersion(ref SpanReader reader) =>
        reader.ReadByte() switch
        {
            FullVersion => false,
            CompactVersion => true,
            var other => throw Fault.LaterVersion(Place, other, CompactVersion),
        };

    private protected static float[][] ReadRows(ref SpanReader reader, bool compact, int rows, int stored, int width) =>
        compact ? reader.ReadCompactRows(rows, stored, width) : reader.ReadRows(rows, stored, width);

    /// <summary>The function for environment light, with its table as constants.</summary>
    public abstract string GetShader(ShaderLanguage language, EnvironmentDetail detail);
}
