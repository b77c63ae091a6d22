namespace Lustra.Materials.Maps;

/// <summary>Which way the green of a normal map points.</summary>
internal enum NormalConvention
{
    /// <summary>Up the image, as in glTF, Blender and Unity.</summary>
    Opengl,

    /// <summary>Down the image, as in Unreal.</summary>
    Directx,
}

/// <summary>Settles which way the green of a normal map points.</summary>
internal static class NormalConventions
{
    private const string ByName = "as its name says",
        ByUnreal = "as the names are Unreal's";

    // A name is overruled only by slopes that contradict it all over.
    private const float Plain = 0.1f;

    /// <summary>What its name says, or else the tool that wrote the names; null if neither tells.</summary>
    public static (NormalConvention, string)? FromNames(MapName[] maps, Workflow workflow)
    {
        MapWord word = maps.Select(map => map.Word!).First(found => found.Parts[0].Role == MapRole.Normal);

        // Substance's preset for glTF differs from that for Unreal only by a small first letter.
        bool isUnreal =
            word.Text == MapWord.UnrealNormal
            || maps.Any(map => map.Path.Contains(MapWord.UnrealPacked, StringComparison.Ordinal));

        // Only glTF and Unity pack maps under whole words; Poliigon and Vizoo write NRM, and Quixel counts LODs.
        bool isOpenGl =
            workflow == Workflow.Aittala
            || word.Text == "nrm"
            || maps.Any(map => map.Word is { Parts.Length: > 1, Text.Length: > 5 } || MapSet.Mentions(map.Path, "lod"));
        return word.Convention is { } named ? (named, ByName)
            : isUnreal ? (NormalConvention.Directx, ByUnreal)
            : isOpenGl ? (NormalConvention.Opengl, "as is usual with these names")
            : null;
    }

    /// <summary>The convention, and how it is known. The user's word is final, and after it a document's.</summary>
    public static (NormalConvention, string) Settle(MapPack pack, MapInput map, bool isDescribed, MaterialLoader loader)
    {
        if (loader.Options.NormalsAreDirectX is { } isDown)
        {
            return isDown ? (NormalConvention.Directx, "DirectX") : (NormalConvention.Opengl, "OpenGL");
        }

        if (isDescribed && map.Normals is var (stated, source))
        {
            return (stated, $"{NameOf(stated)}, {source}");
        }

        (NormalConvention, string) Decide(NormalConvention convention, string why)
        {
            loader.Decide(
                Code.NormalsGuessed,
                $"{Wording.Excerpt(map.File!, 255)} is read in the {NameOf(convention)} convention, {why}. "
                    + $"{LoadOption.NormalsAreDirectX.Is(convention == NormalConvention.Opengl)} turns its green "
                    + $"over."
            );
            return (convention, $"{NameOf(convention)}, {why}");
        }

        Image image = loader.ReadImage(pack.PathOf(map.File!), isColor: false, AlphaUse.Ignore);
        float lead = NormalImage.LeadOfGreenUp(image);
        NormalConvention bySlopes = lead > 0 ? NormalConvention.Opengl : NormalConvention.Directx;
        const string Surface = "as only then are its slopes those of a surface";
        return map.Normals switch
        {
            (var named, ByName) when named != bySlopes && MathF.Abs(lead) > Plain => Decide(
                bySlopes,
                $"{Surface}, whatever its name says"
            ),
            (var named, ByName) => (named, NameOf(named)),
            _ when lead != 0 => Decide(bySlopes, Surface),
            (var hinted, ByUnreal) => Decide(hinted, ByUnreal),
            var (hinted, why) => (hinted, $"{NameOf(hinted)}, {why}"),
            _ when !NormalImage.HasReliefInGreen(image) => (NormalConvention.Opengl, "OpenGL, as its green is flat"),
            _ => throw new LustraException(
                Code.Ambiguous,
                pack.PathOf(map.File!),
                $"neither its name nor its slopes tell whether its green points up or down. "
                    + $"Add {LoadOption.NormalsAreDirectX.Is(false)}, as for Blender, Unity and glTF, or "
                    + $"{LoadOption.NormalsAreDirectX.Is(true)}, as for Unreal."
            ),
        };
    }

    private static string NameOf(NormalConvention convention) =>
        convention == NormalConvention.Opengl ? "OpenGL" : "DirectX";
}
