using Lustra.Runtime.Aligned;
using Lustra.Runtime.Anisotropic;
using Lustra.Runtime.Classic;
using Lustra.Runtime.Files;
using Lustra.Runtime.Levels;
using Lustra.Runtime.Lobes;
using Lustra.Runtime.Taps;

namespace Lustra.Runtime;

/// <summary>From the bytes of a file to a set.</summary>
internal static class SetReader
{
    public const string MetadataKey = "lustra",
        LevelsKey = "lustraLevels",
        LobesKey = "lustraLobes",
        TapsKey = "lustraTaps";

    /// <summary>Version 2 adds the blurred levels, and a set without them is written as version 1.</summary>
    public const int PlainVersion = 1,
        Version = 2;

    // A new layout is a folder, and a line here.
    private static readonly Dictionary<string, Func<PackedTexture, SetMetadata, StoredSet>> Layouts = new()
    {
        [StoredAlignedSet.Name] = StoredAlignedSet.Read,
        [StoredAnisotropicSet.Name] = StoredAnisotropicSet.Read,
        [StoredClassicSet.Name] = StoredClassicSet.Read,
    };

    /// <summary>Any message starts with <paramref name="subject"/>.</summary>
    public static StoredSet Read(ReadOnlySpan<byte> bytes, string subject)
    {
        try
        {
            return Read(Gzip.Recognizes(bytes) ? Gzip.Unpack(bytes.ToArray()) : bytes);
        }
        catch (InvalidDataException e)
        {
            throw new InvalidDataException($"{subject}: {e.Message}", e);
        }
    }

    private static StoredSet Read(ReadOnlySpan<byte> bytes)
    {
        var (texture, values) = Ktx2Reader.Read(bytes, MetadataKey);
        var metadata = new SetMetadata(values[MetadataKey]);
        float version = metadata.Number("version");
        if (version is not (PlainVersion or Version))
        {
            throw Fault.LaterVersion("the set", version, Version);
        }

        string layout = metadata.Text("layout");
        StoredSet set = Layouts.TryGetValue(layout, out var read)
            ? read(texture, metadata)
            : throw new InvalidDataException(
                $"the layout '{Fault.Quote(layout)}' is unknown to this release. Update Lustra."
            );
        if (values.TryGetValue(set.IsIsotropic ? LobesKey : TapsKey, out byte[]? table))
        {
            set.Table = set.IsIsotropic ? StoredLobes.Read(table) : StoredTaps.Read(table);
        }

        if (version > PlainVersion && set is StoredAlignedSet && values.TryGetValue(LevelsKey, out byte[]? levels))
        {
            set.FileLevels = LevelFile.Read(levels);
        }

        return set;
    }
}
