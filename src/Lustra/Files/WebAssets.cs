namespace Lustra.Files;

/// <summary>What npm built from <c>web</c>, carried inside this assembly.</summary>
internal static class WebAssets
{
    public static byte[] Read(string name)
    {
        using Stream stream = typeof(WebAssets).Assembly.GetManifestResourceStream($"web/{name}")
            ?? throw new LustraException(
                "This build has no viewer and no npm packages, as npm was missing or failed when it was made. "
                    + "Install Node.js 20 or later, and build again."
            );
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
