using System.Buffers.Binary;
using System.ComponentModel;
using System.Diagnostics;
using Lustra.Files;
using Lustra.Imaging.Color;
using Lustra.Imaging.Tiff;

namespace Lustra.Imaging;

/// <summary>A kind of camera file that another program turns into a plain image, if that is on the PATH.</summary>
/// <param name="Kind">The format's name.</param>
/// <param name="Program">The program's.</param>
/// <param name="Package">Where the program comes from.</param>
/// <param name="Arguments">They name the input <c>in</c>, and an output that begins with <c>out</c>.</param>
internal sealed record CameraFile(string Kind, string Program, string Package, string[] Arguments)
{
    public static readonly CameraFile Heif = new("HEIC", "heif-convert", "libheif", ["in.heic", "out.png"]);

    // Linear 16 bits in Rec. 709, with the camera's white balance and no brightening or levelling by picture.
    public static readonly CameraFile Raw = new(
        "camera raw",
        "dcraw_emu",
        "LibRaw",
        ["-4", "-o", "1", "-w", "-c", "0", "-T", "-Z", "out.tiff", "in.raw"]
    );

    public static readonly string[] RawExtensions =
        ".dng .cr2 .cr3 .crw .nef .nrw .arw .sr2 .raf .orf .rw2 .pef .srw .rwl .3fr .iiq".Split(' ');

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>The folders that programs are looked for in. A test may name others for its own flow.</summary>
    public static AsyncLocal<string?> SearchPath { get; } = new();

    public bool IsAvailable => Find() is not null;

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
        StoredImage stored = Raw.Convert(file);
        stored.Color = new(ColorSpace.Linear);
        return stored;
    }

    public static StoredImage ReadHeif(InputFile file)
    {
        ReadOnlySpan<byte> Box(ReadOnlySpan<byte> name, int length) =>
            file.Bytes.AsSpan().IndexOf(name) is > 0 and var start && start + name.Length + length <= file.Bytes.Length
                ? file.Bytes.AsSpan(start + name.Length, length)
                : [];

        if (Box("ispe\0\0\0\0"u8, 8) is [_, ..] size)
        {
            ImageFile.CheckSize(
                file,
                BinaryPrimitives.ReadUInt32BigEndian(size),
                BinaryPrimitives.ReadUInt32BigEndian(size[4..])
            );
        }

        // The program turns the picture upright, and passes on a profile but not code points.
        StoredImage stored = Heif.Convert(file);
        stored.Orientation = 1;
        stored.Color ??= Box("colrnclx"u8, 4) is [0, var primaries, 0, var transfer]
            ? ColorTag.OfCodePoints(primaries, transfer)
            : new(ColorSpace.Srgb);
        return stored;
    }

    // Only absolute entries count, so that a program which came with the photographs is never run.
    private string? Find() =>
        (SearchPath.Value ?? Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? Program + ".exe" : Program))
            .FirstOrDefault(File.Exists);

    // The program sees a copy under a fixed name, so no name of the user's can pass for an option.
    private StoredImage Convert(InputFile file)
    {
        if (file.Disk != Disk.Whole)
        {
            throw file.Unsupported($"{Kind} from a stream, an upload or a restricted material", "Open it by its path.");
        }

        string program = Find() ?? throw file.Error($"{Kind} {Need}. Install that, or export the picture as TIFF.");
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-");
        try
        {
            string input = Array.Find(Arguments, argument => argument.StartsWith("in.", StringComparison.Ordinal))!;
            File.WriteAllBytes(Path.Combine(scratch.FullName, input), file.Bytes);
            string? failure = Run(program, scratch.FullName);

            // A file of several pictures gives out-1.png and so on, and others for depth, with longer names.
            FileInfo? output = scratch
                .GetFiles("out*")
                .OrderBy(made => made.Name.Length)
                .ThenBy(made => made.Name)
                .FirstOrDefault();
            if (failure is not null || output is null)
            {
                throw file.Error(
                    $"{Program} could not read it "
                        + $"({Wording.Excerpt(failure ?? "it wrote nothing", 160).Trim(' ', '.')}). "
                        + "Export the picture as TIFF."
                );
            }

            InputFile plain = new(file.Path, InputFile.Read(output.FullName).Bytes);
            return TiffDirectory.Recognizes(plain) ? TiffFile.Read(plain) : BitmapFile.Read(plain);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    // Null if it went well.
    private string? Run(string program, string folder)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, Arguments)
                {
                    WorkingDirectory = folder,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    CreateNoWindow = true,
                }
            )!;
            process.BeginOutputReadLine();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                return $"it took more than {Patience.TotalMinutes} minutes";
            }

            return process.ExitCode == 0 ? null
                : errors.Result.Trim() is [_, ..] said ? said
                : $"exit code {process.ExitCode}";
        }
        catch (Win32Exception e)
        {
            return e.Message;
        }
    }
}
