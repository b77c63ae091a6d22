using System.IO.Compression;
using System.Reflection;

namespace Lustra.Export;

/// <summary>What npm built from <c>web</c>, carried inside this assembly.</summary>
internal static class WebAssets
{
    private const string Prefix = "web/";

    /// <summary>Fails now in a build that was made without them, so that no work is done for nothing.</summary>
    public static void Require()
    {
        string[] names = typeof(WebAssets).Assembly.GetManifestResourceNames();
        if (!Array.Exists(names, name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            throw new LustraException(
                Code.MissingProgram,
                "This build has no viewer and no exports for three.js and Babylon.js, as it was made without npm "
                    + "(-p:Web=false). Install Node.js 20 or later, and build again without that option."
            );
        }
    }

    public static byte[] Read(string name)
    {
        Require();
        Assembly home = typeof(WebAssets).Assembly;
        using Stream stream =
            home.GetManifestResourceStream(Prefix + name)
            ?? new GZipStream(home.GetManifestResourceStream($"{Prefix}{name}.gz")!, CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }
}
