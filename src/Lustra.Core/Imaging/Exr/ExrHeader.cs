using System.Runtime.InteropServices;
using Lustra.Imaging.Color;

namespace Lustra.Imaging.Exr;

internal enum ExrCompression
{
    None,
    Rle,
    Zips,
    Zip,
    Piz,
    Pxr24,
    B44,
    B44a,
    Dwaa,
    Dwab,
    Htj2k256,
    Htj2k32,
}

internal enum ExrSampleType
{
    Unsigned,
    Half,
    Single,
}

/// <summary>A channel, which may be subsampled: it has a sample every StepX columns and StepY rows.</summary>
internal readonly record struct ExrChannel(string Name, ExrSampleType Type, bool IsPerceptual, int StepX, int StepY)
{
    public int Bytes => Type == ExrSampleType.Half ? 2 : 4;

    /// <summary>Its name up to the last dot, with that dot.</summary>
    public string Prefix => Name[..(Name.LastIndexOf('.') + 1)];

    public string Suffix => Name[Prefix.Length..];
}

/// <summary>The attributes of one part of an OpenEXR file that say how its pixels are stored.</summary>
internal sealed class ExrHeader
{
    public const int Magic = 20000630;

    private const int TiledFlag = 0x200,
        DeepFlag = 0x800,
        MultiPartFlag = 0x1000,
        MaxChannels = 1024,
        MaxParts = 1024,
        MaxStep = 8;

    private int tileWidth,
        tileHeight;

    private ExrHeader(ByteReader reader, int flags, int? index)
    {
        (IsTiled, IsDeep, Index) = ((flags & TiledFlag) != 0, index is null && (flags & DeepFlag) != 0, index);
        for (string name; (name = reader.ReadUntil('\0')).Length > 0;)
        {
            string type = reader.ReadUntil('\0');
            int length = reader.Take(reader.Read<uint>()).Length;
            long end = reader.Position;
            reader.Position -= length;
            ReadAttribute(reader, name, type, length);
            reader.Position = end;
        }
    }

    /// <summary>Null in a file of one part.</summary>
    public int? Index { get; }

    public string Name { get; private set; } = "";

    public List<ExrChannel> Channels { get; } = [];

    public ExrCompression Compression { get; private set; }

    public bool IsTiled { get; private set; }

    public bool IsDeep { get; private set; }

    public int Top { get; private set; }

    public int Width { get; private set; }

    public int Height { get; private set; }

    /// <summary>The length of its offset table, which only multi-part files state.</summary>
    public uint BlockCount { get; private set; }

    public Primaries? Chromaticities { get; private set; }

    public Vector2? AdoptedNeutral { get; private set; }

    public EnvironmentLayout? Layout { get; private set; }

    public int BlockWidth => IsTiled ? tileWidth : Width;

    public int BlockHeight =>
        IsTiled ? tileHeight
        : Compression <= ExrCompression.Zips ? 1
        : Compression is ExrCompression.Zip or ExrCompression.Pxr24 ? 16
        : Compression == ExrCompression.Dwab ? 256
        : 32;

    /// <summary>Reads the header of every part, and leaves the reader at the first table of blocks.</summary>
    public static List<ExrHeader> ReadAll(ByteReader reader)
    {
        int flags = reader.Read<int>(2)[1];
        if ((flags & MultiPartFlag) == 0)
        {
            return [new(reader, flags, index: null)];
        }

        List<ExrHeader> parts = [];
        while (reader.Read<byte>() != 0)
        {
            reader.Position--;
            parts.Add(
                parts.Count < MaxParts
                    ? new(reader, flags, parts.Count)
                    : throw reader.File.Unsupported($"EXR with more than {MaxParts} parts", "Save the colour alone.")
            );
        }

        return parts;
    }

    /// <summary>Fails unless this part can be read.</summary>
    public void Check(InputFile file)
    {
        if (IsDeep)
        {
            throw file.Unsupported("deep EXR", "Flatten it.");
        }

        if (Compression > ExrCompression.Dwab)
        {
            throw file.Unsupported(
                $"EXR compression {Compression.ToString().ToUpperInvariant()}",
                "Save it with ZIP, PIZ or DWAA."
            );
        }

        ImageFile.CheckSize(file, Width, Height);
        bool Fits(ExrChannel channel) =>
            (channel.StepX, channel.StepY) == (1, 1)
            || (
                !IsTiled
                && channel is { StepX: > 0 and <= MaxStep, StepY: > 0 and <= MaxStep }
                && Width % channel.StepX + Height % channel.StepY == 0
            );
        if (BlockWidth < 1 || BlockHeight < 1 || !Channels.TrueForAll(Fits))
        {
            throw file.Damaged("the size of its tiles, or the sampling of a channel, is impossible");
        }
    }

    private void ReadAttribute(ByteReader reader, string name, string type, int length)
    {
        switch (name, type)
        {
            case ("channels", _):
                ReadChannels(reader);
                break;
            case ("compression", _):
                Compression = (ExrCompression)reader.Read<byte>();
                break;
            case ("dataWindow", _):
                ReadOnlySpan<int> box = reader.Read<int>(4);
                (Top, Width, Height) = (
                    box[1],
                    int.CreateSaturating(1L + box[2] - box[0]),
                    int.CreateSaturating(1L + box[3] - box[1])
                );
                break;
            case ("tiles", _):
                (tileWidth, tileHeight) = (
                    Math.Min(reader.Read<int>(), Image.MaxSide),
                    Math.Min(reader.Read<int>(), Image.MaxSide)
                );
                break;
            case ("name", "string") when Index is not null:
                Name = System.Text.Encoding.UTF8.GetString(reader.Take(length));
                break;
            case ("type", "string") when Index is not null:
                ReadOnlySpan<byte> kind = reader.Take(length);
                (IsTiled, IsDeep) = (kind.StartsWith("tiled"u8), kind.StartsWith("deep"u8));
                break;
            case ("chunkCount", "int"):
                BlockCount = reader.Read<uint>();
                break;
            case ("chromaticities", "chromaticities"):
                Chromaticities = Primaries.From(reader.Read<float>(8));
                break;
            case ("adoptedNeutral", "v2f"):
                AdoptedNeutral = reader.Read<Vector2>();
                break;
            case ("envmap", "envmap"):
                Layout = reader.Read<byte>() == 1 ? EnvironmentLayout.ExrCube : EnvironmentLayout.LatLong;
                break;
        }
    }

    private void ReadChannels(ByteReader reader)
    {
        for (string name; (name = reader.ReadUntil('\0')).Length > 0;)
        {
            if (Channels.Count == MaxChannels)
            {
                throw reader.File.Unsupported($"EXR with more than {MaxChannels} channels", "Save the colour alone.");
            }

            Channels.Add(
                MemoryMarshal.Cast<byte, int>(reader.Take(16)) is [>= 0 and <= 2 and var type, var flag, var x, var y]
                    ? new(name, (ExrSampleType)type, (flag & 0xFF) != 0, x, y)
                    : throw reader.File.Damaged($"channel '{Wording.Excerpt(name)}' is of no known type")
            );
        }
    }
}
