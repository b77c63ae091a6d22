using System.Globalization;
using System.Text.RegularExpressions;
using Lustra.Imaging.Color;
using Lustra.Imaging.Tiff;

namespace Lustra.Imaging;

/// <summary>A kind of camera file that another program turns into a plain image, if that is on the PATH.</summary>
/// <param name="Kind">The format's name.</param>
/// <param name="Program">The program's.</param>
/// <param name="Package">Where the program comes from.</param>
/// <param name="Input">What the program's copy of the file is called.</param>
internal sealed partial record CameraFile(string Kind, string Program, string Package, string Input)
{
    public static readonly CameraFile Heif = new("HEIC", "heif-convert", "libheif", "in.heic"),
        Raw = new("camera raw", "dcraw_emu", "LibRaw", "in.raw");

    public static readonly string[] RawExtensions =
        ".dng .cr2 .cr3 .crw .nef .nrw .arw .sr2 .raf .orf .rw2 .pef .srw .rwl .3fr .iiq".Split(' ');

    private static readonly CameraFile RawHeader = Raw with { Program = "raw-identify" };

    private static readonly LustraWarning Daylight = LustraWarning.Decision(
        Code.WhiteBalanceChosen,
        "it records no white balance, so it is balanced for daylight (D65), by the camera's matrix."
    );

    public bool IsAvailable => OutsideProgram.Find(Program) is not null;

    public string Need => $"needs the program {Program}, from {Package}, on the PATH";

    public static bool IsHeif(InputFile file) =>
        file.Bytes.Length > 12
        && file.Bytes.AsSpan(4).StartsWith("ftyp"u8)
        && System.Text.Encoding.ASCII.GetString(file.Bytes, 8, 4) is "heic" or "heix" or "hevc" or "mif1" or "avif";

    public static bool IsRaw(InputFile file)
    {
        if (!TiffDirectory.Recognizes(file))
        {
            return RawExtensions.Contains(file.Extension) || file.StartsWith("FUJIFILMCCD-RAW"u8);
        }

        var tags = new TiffDirectory(file);
        return RawExtensions.Contains(file.Extension)
            || tags.Has(TiffTag.DngVersion)
            || file.Bytes.AsSpan(8).StartsWith("CR\u0002"u8)
            || (tags.Has(TiffTag.Make) && tags.Has(TiffTag.SubDirectories) && tags.Number(TiffTag.SubfileType) == 1);
    }

    public static StoredImage ReadRaw(InputFile file)
    {
        // LibRaw folds a DNG's AsShotWhiteXY into its colour matrix, which shifts saturated colours. So the tag is
        // hidden from it, and passed as channel multipliers.
        TiffDirectory? tags = TiffDirectory.Recognizes(file) ? new(file) : null;
        Vector3? neutral = tags is null ? null : DngWhite.Neutral(tags);
        return Raw.OnCopy(file, neutral is null ? file.Bytes : tags!.Without(TiffTag.AsShotWhiteXy), folder =>
        {
            string header = RawHeader.Run(file, folder, "-v", Raw.Input);
            CheckRawSize(file, FullSize().Match(header));

            // With -w and no recorded white balance, LibRaw would assume a grey world. With no flag it uses daylight.
            string[] balance =
                neutral is { } n ? FormattableString.Invariant($"-r {n.Y / n.X} 1 {n.Y / n.Z} 1").Split(' ')
                : CameraBalance().IsMatch(header) ? ["-w"]
                : [];

            // Linear 16-bit Rec. 709, without auto-brightness or any other adjustment to the picture's content.
            Raw.Run(file, folder, [.. balance, "-4", "-o", "1", "-c", "0", "-T", "-Z", "out.tiff", Raw.Input]);
            StoredImage stored = Raw.ReadOutput(file, folder);
            stored.Color = new(ColorSpace.Linear);
            stored.Warnings.AddRange(balance is [] ? [Daylight] : []);
            return stored;
        });
    }

    public static StoredImage ReadHeif(InputFile file)
    {
        var boxes = new HeifBoxes(file);
        foreach (var (width, height) in boxes.Sizes)
        {
            ImageFile.CheckSize(file, width, height);
        }

        StoredImage stored = Heif.OnCopy(file, boxes.WithPrimaryAlone(), folder =>
        {
            Heif.Run(file, folder, Heif.Input, "out.png");
            return Heif.ReadOutput(file, folder);
        });

        // heif-convert applies the orientation, and passes on an ICC profile but not the CICP code points. Those win
        // for HDR curves, which a plain profile cannot hold.
        stored.Orientation = 1;
        ColorTag? coded = boxes.CodePoints is var (primaries, transfer)
            ? ColorTag.OfCodePoints(primaries, transfer)
            : null;
        stored.Color = (coded?.HdrWhite is null ? stored.Color : null) ?? coded ?? new(ColorSpace.Srgb);
        return stored;
    }

    // No raw format compresses better than JPEG, so a shorter file is truncated.
    private static void CheckRawSize(InputFile file, Match size)
    {
        long Side(int group) => size.Success ? long.Parse(size.Groups[group].Value, CultureInfo.InvariantCulture) : 1;
        ImageFile.CheckSize(file, Side(1), Side(2));
        if (file.Bytes.Length < Side(1) * Side(2) / BitmapEnds.JpegPixelsPerByte)
        {
            throw file.Truncated("the pixels");
        }
    }

    [GeneratedRegex(@"^Full size: *([0-9]{1,9}) x ([0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex FullSize();

    [GeneratedRegex(@"^ *(As shot|Camera multipliers:) +[0-9.]*[1-9]", RegexOptions.Multiline)]
    private static partial Regex CameraBalance();

    private string Locate(InputFile file) =>
        OutsideProgram.Find(Program)
        ?? throw file.Error(Code.MissingProgram, $"{Kind} {Need}. Install that, or export the picture as TIFF.");

    // The program gets a copy under a fixed name, so that a user's file name cannot be taken for an option.
    private StoredImage OnCopy(InputFile file, byte[] bytes, Func<string, StoredImage> convert)
    {
        if (file.Disk != Disk.Whole)
        {
            throw file.Unsupported($"{Kind} from a stream, an upload or a restricted material", "Open it by its path.");
        }

        Locate(file);
        using var scratch = Scratch.PrivateFolder();
        File.WriteAllBytes(Path.Combine(scratch.Path, Input), bytes);
        return convert(scratch.Path);
    }

    // The shortest name is the picture. Any others are auxiliary images, such as depth maps.
    private StoredImage ReadOutput(InputFile file, string folder)
    {
        string output = Directory.GetFiles(folder, "out*").MinBy(made => made.Length)
            ?? throw Failure(file, "it wrote nothing");
        InputFile plain = new(file.Path, InputFile.Read(output).Bytes);
        return TiffDirectory.Recognizes(plain) ? TiffFile.Read(plain) : BitmapFile.Read(plain);
    }

    private LustraException Failure(InputFile file, string cause) =>
        file.Error(
            Code.Unreadable,
            $"{Program} could not read it ({Wording.Excerpt(cause, 160).Trim(' ', '.')}). Export the picture as TIFF."
        );

    private string Run(InputFile file, string folder, params string[] arguments) =>
        OutsideProgram.Run(Locate(file), folder, arguments, cause => Failure(file, cause));
}
