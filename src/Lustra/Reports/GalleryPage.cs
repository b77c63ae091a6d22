global using GalleryEntry = (string Name, string Picture, long Bytes, long? SourceBytes, double? Score);

namespace Lustra.Reports;

/// <summary>A static page with a picture, the size and the score of each of some files.</summary>
internal static class GalleryPage
{
    /// <summary>The page. <paramref name="missing"/> names files that should be there and are not.</summary>
    public static string ToHtml(IReadOnlyList<GalleryEntry> entries, IReadOnlyList<string>? missing = null)
    {
        ArgumentNullException.ThrowIfNull(entries);
        string mean = entries.Average(entry => entry.Score) is { } score
            ? $" Against their sources they have a mean probe score of {Decibels(score)}; "
                + "above about 40 a difference is hard to see."
            : "";
        string absent = missing is [_, ..] ? $"<h2>Not made</h2><p>{Html.Text(string.Join(", ", missing))}</p>" : "";
        return Html.Page(
            "Gallery",
            $"""
            <p>{entries.Count} files, {Size(entries.Sum(entry => entry.Bytes))} in all.{mean}</p>
            <div class="grid" style="--cell: 11rem">{string.Concat(entries.Select(Card))}</div>
            {absent}
            """
        );
    }

    private static string Decibels(double score) => FormattableString.Invariant($"<b>{score:F1} dB</b>");

    private static string Size(long bytes) =>
        bytes < 10_000 ? $"{bytes} bytes"
        : bytes < 1_000_000 ? FormattableString.Invariant($"{bytes / 1e3:F1} kB")
        : FormattableString.Invariant($"{bytes / 1e6:F1} MB");

    private static string Card(GalleryEntry entry)
    {
        string link = Uri.EscapeDataString(entry.Name),
            picture = string.Join('/', entry.Picture.Split('/').Select(Uri.EscapeDataString));
        string from = entry.SourceBytes is { } bytes ? $" from {Size(bytes)}" : "",
            score = entry.Score is { } decibels ? $", {Decibels(decibels)}" : "";
        string facts = Size(entry.Bytes) + from + score;
        return $"""
            <figure><img loading="lazy" alt="" src="{picture}">
            <figcaption><a href="./{link}">{Html.Text(entry.Name)}</a><br>{facts}</figcaption></figure>

            """;
    }
}
