using System.Buffers.Text;
using System.Net;

namespace Lustra.Export;

/// <summary>A product's <c>.glb</c> with a page that shows it in a web engine, and a swatch for each variant.</summary>
internal static class ProductPage
{
    /// <summary>The largest model of which the page gets a copy, with which it opens from the disk.</summary>
    public const int MaxCopyMebibytes = 32;

    private const string CopyName = "model-copy.js";

    private static readonly (string File, string[] Extensions)[] Decoders =
    [
        ("decoder.draco.js", ["KHR_draco_mesh_compression"]),
        ("decoder.meshopt.js", ["EXT_meshopt_compression", "KHR_meshopt_compression"]),
        ("decoder.basis.js", ["KHR_texture_basisu"]),
    ];

    /// <summary>The files for an engine, which is "three" or "babylon". The model is the second.</summary>
    public static ExportResult Create(
        string engine,
        ExportFile glb,
        string title,
        IReadOnlyCollection<string> extensionsUsed
    )
    {
        string[] decoders = [.. from one in Decoders where one.Extensions.Any(extensionsUsed.Contains) select one.File];
        bool hasCopy = glb.Length <= MaxCopyMebibytes << 20;
        string page = Template.Fill(
            "product.html",
            ("TITLE", WebUtility.HtmlEncode(title)),
            ("MODEL", WebUtility.HtmlEncode(glb.Name)),
            ("COPY", hasCopy ? CopyName : ""),
            ("DECODERS", string.Join(' ', decoders))
        );
        return new(
            Readme(engine, glb.Name, hasCopy, decoders),
            [
                glb,
                new("index.html", page),
                new("configurator.ts", WebAssets.Read($"example.product.{engine}.ts")),
                new("configurator.bundle.js", WebAssets.Read($"example.product.{engine}.js")),
                .. decoders.Select(name => new ExportFile(name, WebAssets.Read($"example.{name}"))),
                .. hasCopy ? [new(CopyName, ScriptWith(glb.Bytes.Span))] : (ExportFile[])[],
                new($"lustra-{engine}.tgz", WebAssets.Read($"lustra-{engine}.tgz")),
            ]
        );
    }

    private static string Readme(string engine, string model, bool hasCopy, string[] decoders)
    {
        string opening = hasCopy
            ? Template.Fill("product-disk.md")
            : Template.Fill("product-server.md", ("MIB", MaxCopyMebibytes));
        return Template.Fill(
            "product.md",
            ("ENGINE", engine == "three" ? "three.js" : "Babylon.js"),
            ("PACKAGE", $"lustra-{engine}"),
            ("OPENING", opening),
            ("MODEL", model),
            ("DECODER", decoders),
            ("COPY", hasCopy ? [CopyName] : (string[])[]),
            ("CODE", Template.Fill($"product-{engine}.js", ("URL", Uri.EscapeDataString(model))))
        );
    }

    // Written in place, as a string of it would take twice its size again.
    private static byte[] ScriptWith(ReadOnlySpan<byte> model)
    {
        ReadOnlySpan<byte> start = "(globalThis.carriedFiles ??= {}).model = '"u8,
            end = "';\n"u8;
        byte[] script = new byte[start.Length + Base64.GetMaxEncodedToUtf8Length(model.Length) + end.Length];
        start.CopyTo(script);
        Base64.EncodeToUtf8(model, script.AsSpan(start.Length), out _, out int written);
        end.CopyTo(script.AsSpan(start.Length + written));
        return script;
    }
}
