using Lustra.Analysis;

namespace Lustra.Cli.Viewer;

/// <summary>The file of a material that is no model, for a finish's JSON to name as its base.</summary>
internal static class BaseFile
{
    // The probe score from which two materials are the same, but for rounding.
    private const double Same = 100;

    /// <summary>
    /// Null unless the file alone gives the same material, which it may not if that was read with options, from a pipe
    /// or with files beside it.
    /// </summary>
    public static byte[]? Of(OpenedMaterial opened, int threads)
    {
        try
        {
            byte[]? bytes =
                opened.Upload
                ?? (opened.Base.Files is [var path] && new FileInfo(path) is { Exists: true, Length: > 0 }
                    ? File.ReadAllBytes(path)
                    : null);
            if (bytes is null)
            {
                return null;
            }

            using var file = new MemoryStream(bytes, writable: false);
            Material again = Material.Load(file, opened.Base.Label);
            return ProbeScore.Measure(opened.Base.Brdf, again.Brdf, threads) >= Same ? bytes : null;
        }
        catch (Exception e) when (e is LustraException || e.IsOfTheFileSystem())
        {
            return null;
        }
    }
}
