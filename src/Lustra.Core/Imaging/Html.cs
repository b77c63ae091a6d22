using System.Net;

namespace Lustra.Imaging;

/// <summary>Static pages with no script, in one style.</summary>
internal static class Html
{
    private const string Style = """
        body {
          margin: 0 auto; max-width: 76rem; padding: 1.5rem;
          background: #17181b; color: #e4e4e7; font: 1rem/1.5 system-ui, sans-serif
        }
        h1 { font-size: 1.6rem; margin: 0 0 .5rem; overflow-wrap: anywhere }
        h2 { font-size: 1.15rem; margin: 2rem 0 .5rem }
        p, li { max-width: 48rem } a { color: #8ec5ff } b { color: #ffc66b }
        small, figcaption { color: #a9abb3; font-size: .85rem }
        .grid {
          display: grid; gap: 1rem;
          grid-template-columns: repeat(auto-fill, minmax(min(var(--cell, 17rem), 100%), 1fr))
        }
        figure { margin: 0; overflow-wrap: anywhere } img, svg { display: block; width: 100%; border-radius: .4rem }
        svg text { fill: #a9abb3; font-size: 9px; text-anchor: middle }
        """;

    /// <summary>Escapes text. Every string that comes from a user goes through this.</summary>
    public static string Text(string text) => WebUtility.HtmlEncode(text);

    public static string List(IEnumerable<string> items) =>
        $"<ul>{string.Concat(items.Select(item => $"<li>{Text(item)}</li>"))}</ul>";

    public static string DataUrl(Image image, float exposure = 0)
    {
        using var jpeg = new MemoryStream();
        BitmapWriter.WriteJpeg(jpeg, image, new(exposure, image.DefaultToneMap));
        return $"data:image/jpeg;base64,{Convert.ToBase64String(jpeg.ToArray())}";
    }

    public static string Page(string title, string body) =>
        $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="script-src 'none'">
            <meta name="generator" content="Lustra">
            <title>{Text(title)}</title>
            <style>{Style}</style>
            <h1>{Text(title)}</h1>
            {body}
            </html>

            """;
}
