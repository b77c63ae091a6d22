namespace Lustra.Imaging;

// Loading and saving.
public sealed partial class Image
{
    /// <summary>
    /// Reads any <see cref="ImageFormat"/>, recognised by content, and converts the colour that it states. Where it
    /// states none, floats are taken as linear Rec. 709 and levels as sRGB.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="layer">The layer or part of an OpenEXR file to read; by default its beauty pass.</param>
    /// <param name="isData">Takes the samples as they are, as for a roughness or normal map, and not as colour.</param>
    /// <exception cref="LustraException">The file is missing, damaged, too large or of another format.</exception>
    public static Image Load(string path, string? layer = null, bool isData = false) =>
        ImageFile.Read(InputFile.Read(path), new() { Layer = layer, IsData = isData });

    /// <summary>Reads a stream to its end, and leaves it open. Messages call it <paramref name="name"/>.</summary>
    /// <exception cref="LustraException">The image is damaged, too large or of another format.</exception>
    public static Image Load(Stream stream, string name = "image", string? layer = null, bool isData = false) =>
        ImageFile.Read(InputFile.Read(stream, name), new() { Layer = layer, IsData = isData });

    /// <summary>Fails now if an image cannot be saved there, so that no work is done for nothing.</summary>
    /// <exception cref="LustraException">The extension is unknown, or the path cannot be written.</exception>
    public static void CheckWritable(string path)
    {
        _ = FormatToWrite(path);
        OutputFile.CheckWritable(path);
    }

    /// <summary>
    /// Writes the format that the extension names. <c>.exr</c>, <c>.hdr</c> and <c>.pfm</c> are linear and untouched;
    /// <c>.png</c> and <c>.jpg</c> are exposed, tone-mapped and sRGB-encoded. A failure leaves any old file whole.
    /// </summary>
    /// <param name="path">The file to write.</param>
    /// <param name="exposure">In stops: 1 doubles the brightness.</param>
    /// <param name="toneMap">By default what came from an sRGB file is clipped, and all else is soft.</param>
    /// <exception cref="LustraException">The extension is unknown, or the path cannot be written.</exception>
    public void Save(string path, float exposure = 0, ToneMap? toneMap = null)
    {
        ImageFormat format = FormatToWrite(path);
        OutputFile.Write(path, stream => Save(stream, format, exposure, toneMap));
    }

    /// <summary>As <see cref="Save(string, float, ToneMap?)"/>, into a stream that is left open.</summary>
    /// <exception cref="LustraException">The format is only read.</exception>
    public void Save(Stream stream, ImageFormat format, float exposure = 0, ToneMap? toneMap = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(format);
        var write = format.Writer
            ?? throw new LustraException(Code.BadOption, $"{format} is only read. Save as PNG, JPEG, EXR, HDR or PFM.");
        write(stream, this, new(exposure, toneMap ?? DefaultToneMap));
    }

    private static ImageFormat FormatToWrite(string path) =>
        ImageFormat.FromPath(path) is { CanWrite: true } format
            ? format
            : throw new LustraException(
                Code.BadOption,
                path,
                $"the extension names no image format. Use .png, .jpg, .exr, .hdr or .pfm."
            );
}
