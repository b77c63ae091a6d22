using System.IO.Compression;

namespace Lustra.Materials.Maps;

/// <summary>A zip of maps. Its files are unpacked into memory one at a time, and never onto the disk.</summary>
internal sealed class ZipPack
{
    private const int MaxEntries = 4096,
        MaxNameLength = 1024;
    private const long MaxUnpackedBytes = 4L << 30;

    private static readonly uint[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(i => Enumerable.Range(0, 8).Aggregate((uint)i, (c, _) => (c >> 1) ^ ((c & 1) * 0xEDB88320))),
    ];

    private readonly InputFile file;
    private readonly Dictionary<string, ZipArchiveEntry> entries = [];
    private readonly HashSet<string> unpacked = [];

    public ZipPack(InputFile file)
    {
        this.file = file;
        var all = file.Parse("zip", () => new ZipArchive(new MemoryStream(file.Bytes)).Entries);
        if (all.Count > MaxEntries)
        {
            throw file.Error(
                Code.TooLarge,
                $"the zip passes the limit of {MaxEntries} files. Unzip it, and name a folder of maps."
            );
        }

        foreach (ZipArchiveEntry entry in all.Where(entry => entry.FullName is [.., not ('/' or '\\')]))
        {
            string[] parts = [.. entry.FullName.Split('/', '\\').Where(part => part is not ("" or "."))];
            if (
                parts.Any(part => part == ".." || Path.IsPathRooted(part) || part.Any(char.IsControl))
                || entry.FullName.Length > MaxNameLength
            )
            {
                throw file.Error(
                    $"the name '{Wording.Excerpt(entry.FullName)}' leads out of the zip, or is no plain name. "
                        + $"Zip the maps again from within their folder."
                );
            }

            // The Finder keeps a second file of the same name there for each.
            if (parts is [not "__MACOSX", ..])
            {
                entries[string.Join('/', parts)] = entry;
            }
        }
    }

    /// <summary>The paths of its files, with slashes.</summary>
    public IReadOnlyCollection<string> Names => entries.Keys;

    /// <summary>Workbooks and PyTorch's weights are zips too.</summary>
    public static bool Recognizes(InputFile file) =>
        file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..]
        && file.Extension is not (".xlsx" or ".xlsm" or ".ods")
        && file.Bytes.AsSpan().IndexOf("[Content_Types].xml"u8) < 0
        && ForeignFormat.Of(file) is null;

    public bool Has(string name) => entries.ContainsKey(name);

    /// <summary>Its size once unpacked.</summary>
    public long LengthOf(string name) => entries[name].Length;

    public byte[] Read(string name)
    {
        ZipArchiveEntry entry = entries[name];
        string shown = $"'{Wording.Excerpt(name)}'";
        if (entry.IsEncrypted)
        {
            throw file.Unsupported($"a zip with a password, as on {shown},", "Unzip it, and name the folder.");
        }

        if (entry.Length < 0 || entry.Length / Zlib.MaxRatio > Math.Min(entry.CompressedLength, file.Bytes.Length))
        {
            throw file.Damaged($"{shown} claims {entry.Length} bytes, which it cannot hold");
        }

        unpacked.Add(name);
        if (entry.Length > InputFile.MaxBytes || unpacked.Sum(LengthOf) > MaxUnpackedBytes)
        {
            throw file.Error(
                Code.TooLarge,
                $"{shown} passes the limit of 1 GiB a file, or 4 GiB in all. Use smaller maps."
            );
        }

        return file.Parse($"zip at {shown}", () =>
        {
            using Stream stream = entry.Open();
            byte[] bytes = new byte[entry.Length];
            stream.ReadExactly(bytes);
            return Crc32(bytes) == entry.Crc32 ? bytes : throw file.Damaged($"{shown} fails its checksum");
        });
    }

    // ZipArchive reads the checksum, and does not test it.
    private static uint Crc32(byte[] bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = CrcTable[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }
}
