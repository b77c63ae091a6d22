using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Imaging;

/// <summary>Portable float maps: three lines of text, then floats from the bottom row up.</summary>
internal static class PfmFile
{
    public static bool Recognizes(InputFile file) =>
        file.Bytes is [(byte)'P', (byte)'F' or (byte)'f', <= (byte)' ', ..];

    public static StoredImage Read(InputFile file)
    {
        var reader = new ByteReader(file, 2);
        int channels = file.Bytes[1] == 'F' ? 3 : 1;
        long width = (long)PnmFile.ReadNumber(reader),
            height = (long)PnmFile.ReadNumber(reader);
        bool isBigEndian = PnmFile.ReadNumber(reader) > 0;
        ImageFile.CheckSize(file, width, height);
        PnmFile.BeginPixels(reader, 4 * width * height * channels);
        ReadOnlySpan<int> bits = reader.Read<int>(width * height * channels);
        var image = new Image((int)width, (int)height, hasAlpha: false);
        for (int y = image.Height - 1, next = 0; y >= 0; y--)
        {
            foreach (ref Vector4 pixel in image.Row(y))
            {
                pixel.W = 1;
                for (int channel = 0; channel < 3; channel++)
                {
                    int value = bits[next + (channel % channels)];
                    pixel[channel] = BitConverter.Int32BitsToSingle(
                        isBigEndian ? BinaryPrimitives.ReverseEndianness(value) : value
                    );
                }

                next += channels;
            }
        }

        return new(image);
    }

    public static void Write(Stream stream, Image image)
    {
        stream.Write(Encoding.ASCII.GetBytes($"PF\n{image.Width} {image.Height}\n-1.0\n"));
        var row = new Vector3[image.Width];
        for (int y = image.Height - 1; y >= 0; y--)
        {
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = image.Row(y)[x].AsVector3();
            }

            stream.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        }
    }
}
