using Lustra.Runtime.Aligned;
using Lustra.Runtime.Anisotropic;
using Lustra.Runtime.Classic;
using Lustra.Runtime.Files;
using Lustra.Runtime.Lobes;
using Lustra.Runtime.Taps;

namespace Lustra.Runtime;

/// <summary>From the bytes of a file to a set.</summary>
internal static class SetReader
{
    public const string MetadataKey = "lustra",
        LobesKey = "lustraLobes",
        TapsKey = "lustraTaps";
    public const int Version = 1;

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
        if (metadata.Number("version") is not Version and var version)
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

        return set;
    }
}
