using System.Buffers.Binary;
using System.Text;

namespace Lustra.Imaging;

/// <summary>What the <c>meta</c> box of a HEIF or AVIF file says of its primary picture (ISO/IEC 23008-12).</summary>
internal sealed class HeifBoxes
{
    private readonly InputFile file;
    private readonly Box[] meta,
        properties;
    private readonly HashSet<int> ofPrimary = [];
    private readonly long primary;

    public HeifBoxes(InputFile file)
    {
        this.file = file;
        Box whole = new("", 0, file.Bytes.Length);
        meta = [.. Within(whole, 0).Where(box => box.Type == "meta").Take(1).SelectMany(box => Within(box, 4))];
        Box[] lists = [.. Find("iprp").SelectMany(box => Within(box, 0))];
        properties = [.. lists.Where(box => box.Type == "ipco").SelectMany(box => Within(box, 0))];
        primary = Find("pitm").Select(box => Number(box.Start + 4, Version(box) == 0 ? 2 : 4)).FirstOrDefault(-1);
        Array.ForEach(Array.FindAll(lists, box => box.Type == "ipma"), ReadAssociations);
    }

    /// <summary>The sizes of all its pictures and tiles.</summary>
    public IEnumerable<(long Width, long Height)> Sizes =>
        from box in properties
        where box.Type == "ispe"
        select (Number(box.Start + 4, 4), Number(box.Start + 8, 4));

    /// <summary>
    /// The primary picture's CICP code points, or for a grid those of its tiles. Null if it states none.
    /// </summary>
    public (int Primaries, int Transfer)? CodePoints
    {
        get
        {
            IEnumerable<Box> own = properties.Where((_, i) => ofPrimary.Contains(i + 1));
            return own.Concat(IsGrid ? properties : [])
                .Where(box => box.Type == "colr" && Text(box.Start) == "nclx")
                .Select(box => ((int, int)?)((int)Number(box.Start + 4, 2), (int)Number(box.Start + 6, 2)))
                .FirstOrDefault();
        }
    }

    private bool IsGrid => Items.Any(item => IdOf(item) == primary && Text(item.Start + 6 + IdBytes(item)) == "grid");

    private IEnumerable<Box> Items =>
        Find("iinf").SelectMany(box => Within(box, Version(box) == 0 ? 6 : 8)).Where(box => box.Type == "infe");

    /// <summary>A copy with every other item marked as hidden, so that a decoder shows the primary alone.</summary>
    public byte[] WithPrimaryAlone()
    {
        byte[] bytes = [.. file.Bytes];
        foreach (Box item in Items.Where(item => primary >= 0 && IdOf(item) != primary))
        {
            bytes[item.Start + 3] |= 1;
        }

        return bytes;
    }

    private void ReadAssociations(Box box)
    {
        int idBytes = Version(box) == 0 ? 2 : 4,
            indexBytes = 1 + (int)(Number(box.Start, 4) & 1);
        for (long left = Number(box.Start + 4, 4), at = box.Start + 8; left > 0 && at < box.End; left--)
        {
            bool isPrimary = Number(at, idBytes) == primary;
            long count = Number(at + idBytes, 1);
            for (at += idBytes + 1; count > 0; count--, at += indexBytes)
            {
                // The top bit says whether the property is essential.
                int index = (int)Number(at, indexBytes) & (indexBytes == 1 ? 0x7F : 0x7FFF);
                ofPrimary.UnionWith(isPrimary ? [index] : []);
            }
        }
    }

    private IEnumerable<Box> Find(string type) => meta.Where(box => box.Type == type);

    private long Version(Box box) => Number(box.Start, 1);

    private int IdBytes(Box item) => Version(item) < 3 ? 2 : 4;

    private long IdOf(Box item) => Number(item.Start + 4, IdBytes(item));

    // The child boxes. A length of 1 means that a 64-bit length follows, and 0 that the box runs to the end.
    private IEnumerable<Box> Within(Box outer, int skip)
    {
        for (long at = outer.Start + skip, length; at + 8 <= outer.End; at += length)
        {
            int header = Number(at, 4) == 1 ? 16 : 8;
            length = header == 16 ? Number(at + 8, 8) : Number(at, 4) is > 0 and var stated ? stated : outer.End - at;
            yield return length >= header && length <= outer.End - at
                ? new(Text(at + 4), at + header, at + length)
                : throw file.Truncated($"its box '{Wording.Excerpt(Text(at + 4))}'");
        }
    }

    private string Text(long at) => Encoding.ASCII.GetString(new ByteReader(file, at).Take(4));

    private long Number(long at, int size)
    {
        Span<byte> word = [0, 0, 0, 0, 0, 0, 0, 0];
        new ByteReader(file, at).Take(size).CopyTo(word[(8 - size)..]);
        return BinaryPrimitives.ReadInt64BigEndian(word);
    }

    private readonly record struct Box(string Type, long Start, long End);
}
