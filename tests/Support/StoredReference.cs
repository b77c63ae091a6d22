using System.IO.Compression;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Support;

/// <summary>
/// A path-traced picture that is kept in <c>tests/references</c>, because tracing it takes seconds. It is stale once
/// the hash of its inputs changes, or once the tracer no longer draws the thumbnail that is kept with it.
/// </summary>
/// <param name="Material">What is drawn.</param>
/// <param name="Settings">How it is drawn. They must name the number of samples.</param>
/// <param name="Inputs">
/// What the material, the mesh and the lights were made from: the paths of files, whose bytes are hashed, or any text.
/// </param>
internal sealed record StoredReference(Material Material, RenderSettings Settings, string[] Inputs)
{
    private const int ThumbnailSide = 24,
        ThumbnailSamples = 4,
        BytesInPixel = 8;

    // Rounding differs between processors and vector widths, and now and then it sends a sample another way.
    private const float Tolerance = 0.003f,
        MaxChangedShare = 0.02f;

    /// <summary>The stored picture. A sweep has more cases than are stored, so there it is traced afresh.</summary>
    /// <param name="name">The file's name, which no other reference has.</param>
    public Image Get(string name)
    {
        if (Sweep.IsWhole)
        {
            return Renderer.Render(Material, Settings);
        }

        string path = Path.Combine(Programs.Repository, "tests", "references", $"{name}.reference");
        if (Environment.GetEnvironmentVariable("LUSTRA_RETRACE") == "1" && Read(path) is null)
        {
            Write(path);
        }

        return Read(path)
            ?? throw new InvalidOperationException(
                $"{path} is missing, or its inputs, its model or the path tracer have changed. Remake it with: "
                    + $"dotnet test -e LUSTRA_RETRACE=1 --filter {TestContext.Current.TestClass?.TestClassName}"
            );
    }

    /// <summary>
    /// The file is a Brotli stream of the hash, and then of the thumbnail and the picture as RGBA half floats. The
    /// first bytes of all pixels come first, then their second bytes and so on, which compresses better.
    /// </summary>
    public void Write(string path)
    {
        Vector4[] pixels = [.. Thumbnail(), .. Renderer.Render(Material, Settings).Data];
        Half[] halves = [.. pixels.SelectMany(p => (Half[])[(Half)p.X, (Half)p.Y, (Half)p.Z, (Half)p.W])];
        using var stream = new BrotliStream(File.Create(path), CompressionLevel.SmallestSize);
        stream.Write(Hash());
        stream.Write(Transposed(MemoryMarshal.AsBytes(halves.AsSpan()).ToArray(), BytesInPixel));
    }

    /// <summary>Null if the file is missing or stale.</summary>
    public Image? Read(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        using var stream = new BrotliStream(File.OpenRead(path), CompressionMode.Decompress);
        byte[] hash = new byte[SHA256.HashSizeInBytes];
        stream.ReadExactly(hash);
        if (!hash.SequenceEqual(Hash()))
        {
            return null;
        }

        Vector4[] thumbnail = Thumbnail();
        int count = thumbnail.Length + (Settings.Width * Settings.Height);
        byte[] planes = new byte[count * BytesInPixel];
        stream.ReadExactly(planes);
        Half[] halves = MemoryMarshal.Cast<byte, Half>(Transposed(planes, count)).ToArray();
        Vector4[] pixels = [.. halves.Chunk(4).Select(pixel => new Vector4(Array.ConvertAll(pixel, h => (float)h)))];
        int changed = thumbnail.Zip(pixels, IsClose).Count(isClose => !isClose);
        return changed > MaxChangedShare * thumbnail.Length
            ? null
            : new(Settings.Width, Settings.Height, Settings.IsTransparent, pixels[thumbnail.Length..]);
    }

    private static bool IsClose(Vector4 traced, Vector4 stored) =>
        Vector4.LessThanOrEqualAll(Vector4.Abs(traced - stored), (Tolerance * stored) + new Vector4(1e-5f));

    private static byte[] Transposed(byte[] table, int columns)
    {
        int rows = table.Length / columns;
        return [.. Enumerable.Range(0, table.Length).Select(i => table[(i % rows * columns) + (i / rows)])];
    }

    private Vector4[] Thumbnail() =>
        Renderer
            .Render(
                Material,
                Settings with
                {
                    Width = ThumbnailSide,
                    Height = ThumbnailSide,
                    Samples = ThumbnailSamples,
                    Threads = 1,
                }
            )
            .Data;

    // Settings at their defaults are left out, so that a new one makes nothing stale.
    private byte[] Hash()
    {
        RenderSettings defaults = new() { Threads = Settings.Threads };
        IEnumerable<string> settings =
            from property in typeof(RenderSettings).GetProperties(BindingFlags.Public | BindingFlags.Instance)
            let value = property.GetValue(Settings)
            where value is ValueType && !value.Equals(property.GetValue(defaults))
            let rounded = value is float real ? MathF.Round(real, 3) : value
            select FormattableString.Invariant($"{property.Name}={rounded}");
        IEnumerable<string> inputs = Inputs.Select(input =>
            File.Exists(input) ? Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(input))) : input
        );
        return SHA256.HashData(
            Encoding.UTF8.GetBytes(string.Join('\n', [.. settings.Order(StringComparer.Ordinal), .. inputs]))
        );
    }
}
