using Lustra.Geometry;
using Lustra.Rendering;
using Lustra.Reports;
using GalleryEntry = (string Name, string Picture, long Bytes, long? SourceBytes, double? Score);

namespace Lustra.Cli.Batches;

/// <summary>A static page of a batch's results, with a picture, the size and the score of each.</summary>
internal sealed class Gallery(Ledger ledger)
{
    public const string PicturesFolder = "index-pictures";

    private const int Side = 224;
    private const string SealStart = "<!-- Written by Lustra, with SHA-256 ";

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

    // Each picture is an output too, whose source is the file that it shows.
    private readonly Ledger pictures = new(Path.Combine(ledger.Folder, PicturesFolder), "gallery")
    {
        NotesFolder = Path.Combine(ledger.NotesFolder, PicturesFolder),
        Overwrites = ledger.Overwrites,
    };

    public string PagePath { get; } = Path.Combine(ledger.Folder, "index.html");

    public string[] Folders => [pictures.Folder, pictures.NotesFolder];

    public string PicturePath(BatchItem item) => Path.Combine(pictures.Folder, Path.GetFileName(item.Output) + ".jpg");

    /// <summary>Throws if writing the page would overwrite a file that the user made or edited.</summary>
    public void CheckPage(BatchItem[] items)
    {
        if (ledger.Overwrites || !OutputGuard.IsOccupied(PagePath))
        {
            return;
        }

        string page = ReadPage();
        int seal = page.LastIndexOf(SealStart, StringComparison.Ordinal);
        if (seal >= 0 && Sealed(page[..seal]) == page)
        {
            return;
        }

        // A page with no digest is Lustra's if the ledger reproduces it. Add the digest before the ledger changes.
        if (page != Page(items, ledger.Last) && page != Page([.. items.Where(ledger.HasNote)], ledger.Last))
        {
            throw OutputGuard.Refusal(PagePath, wasEdited: seal >= 0, Flags.OverwriteName);
        }

        OutputGuard.Write(PagePath, Sealed(page));
    }

    /// <summary>Adopts an unrecorded picture if rendering the output reproduces it. Call before remaking.</summary>
    public void Recognize(BatchItem item, int threads)
    {
        try
        {
            if (!ledger.Overwrites && File.Exists(PicturePath(item)) && !pictures.HasNote(PictureOf(item)))
            {
                Make(item, threads);
            }
        }
        catch (LustraException)
        {
            // The picture is the user's, and Draw will report that.
        }
    }

    public void Draw(BatchItem item, int threads, Lazy<OutputGuard> inputs)
    {
        if (pictures.Finished(PictureOf(item)) is not null)
        {
            return;
        }

        if (File.Exists(PicturePath(item)))
        {
            inputs.Value.CheckNotInput(PicturePath(item));
        }

        OutputGuard.CreateFolder(pictures.Folder);
        Make(item, threads);
    }

    /// <summary>
    /// Writes the page with the finished items of all shards, and again if another shard finishes one meanwhile.
    /// </summary>
    public void Write(BatchItem[] items)
    {
        CheckPage(items);
        for (string written = ""; Page(items, ledger.Recorded) is var page && page != written; written = page)
        {
            OutputGuard.Write(PagePath, Sealed(page));
        }
    }

    // Appends the page's digest, to detect edits. Concurrent shards could not keep a separate record in step.
    private static string Sealed(string page) => $"{page}{SealStart}{Sources.Digest([page])} -->\n";

    private BatchItem PictureOf(BatchItem item) => new(item.Output, PicturePath(item));

    private void Make(BatchItem item, int threads) => pictures.Make(PictureOf(item), (path, sources) =>
        {
            sources.Add(item.Output);
            Image picture = ImageFormat.FromPath(item.Output) is { CanWrite: true }
                ? Image.Load(item.Output)
                : Renderer.Render(Material.Load(item.Output), Scene.Value with { Threads = threads });
            picture.ShrinkToFit(Side).Save(path);
            return new();
        });

    private string ReadPage()
    {
        try
        {
            return FileNames.HasContent(PagePath) ? File.ReadAllText(PagePath) : "";
        }
        catch (Exception e) when (e.IsOfTheFileSystem())
        {
            return "";
        }
    }

    private string Page(BatchItem[] items, Func<BatchItem, Outcome?> outcomeOf)
    {
        var (shown, missing) = (new List<GalleryEntry>(), new List<string>());
        foreach (BatchItem item in items)
        {
            string name = Path.GetFileName(item.Output);
            if (File.Exists(PicturePath(item)) && outcomeOf(item) is { } outcome)
            {
                long bytes = new FileInfo(item.Output).Length;
                long? sourceBytes = File.Exists(item.Input) ? new FileInfo(item.Input).Length : null;
                shown.Add((name, $"{PicturesFolder}/{name}.jpg", bytes, sourceBytes, outcome.Score));
            }
            else
            {
                missing.Add(name);
            }
        }

        return Plot.Gallery(shown, missing);
    }
}
