using System.Text;
using Lustra.Files;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Rendering;
using Lustra.Reports;

namespace Lustra.Cli.Batches;

/// <summary>A static page of a batch's results, with a picture, the size and the score of each.</summary>
internal sealed class Gallery(string folder, Ledger ledger)
{
    public const string PicturesFolder = "index-pictures";

    private const int Side = 224;

    private static readonly Lazy<RenderSettings> Scene = new(() =>
        new()
        {
            Width = Side,
            Height = Side,
            Samples = 12,
            Denoise = true,
            Mesh = Mesh.Load("ball"),
        }
    );

    public string PagePath { get; } = Path.Combine(folder, "index.html");

    /// <summary>Removes the picture of an output that is about to change.</summary>
    public static void Forget(BatchItem item)
    {
        if (File.Exists(PicturePath(item)))
        {
            File.Delete(PicturePath(item));
        }
    }

    public static string PicturePath(BatchItem item) =>
        Path.Combine(Path.GetDirectoryName(item.Output) ?? "", PicturesFolder, Path.GetFileName(item.Output) + ".jpg");

    public void Draw(BatchItem item, int threads)
    {
        if (File.Exists(PicturePath(item)))
        {
            return;
        }

        OutputFile.CreateFolder(Path.Combine(folder, PicturesFolder));
        Image picture = ImageFormat.FromPath(item.Output) is { CanWrite: true }
            ? Image.Load(item.Output)
            : Renderer.Render(Material.Load(item.Output), Scene.Value with { Threads = threads });
        picture.ShrinkToFit(Side).Save(PicturePath(item));
    }

    /// <summary>
    /// Shows whatever is finished, by any shard. Another may end meanwhile, so the page is written until it is true.
    /// </summary>
    public void Write(BatchItem[] items)
    {
        for (string written = ""; Page(items) is var page && page != written; written = page)
        {
            OutputFile.Write(PagePath, Encoding.UTF8.GetBytes(page));
        }
    }

    private static GalleryEntry Entry(BatchItem item, Outcome outcome)
    {
        string name = Path.GetFileName(item.Output);
        long? sourceBytes = File.Exists(item.Input) ? new FileInfo(item.Input).Length : null;
        return new(name, $"{PicturesFolder}/{name}.jpg", new FileInfo(item.Output).Length, sourceBytes, outcome.Score);
    }

    private string Page(BatchItem[] items)
    {
        var (shown, missing) = (new List<GalleryEntry>(), new List<string>());
        foreach (BatchItem item in items)
        {
            if (File.Exists(PicturePath(item)) && ledger.Recorded(item) is { } outcome)
            {
                shown.Add(Entry(item, outcome));
            }
            else
            {
                missing.Add(Path.GetFileName(item.Output));
            }
        }

        return GalleryPage.ToHtml(shown, missing);
    }
}
