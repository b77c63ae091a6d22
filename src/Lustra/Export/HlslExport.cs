using Lustra.Imaging;
using Lustra.SphereSets;
using static Lustra.Export.Template;

namespace Lustra.Export;

/// <summary>HLSL, with the texture also as the sheets of slices that Unity and Unreal import.</summary>
internal static class HlslExport
{
    private const int MaxSheetSide = 16384;

    public static ExportFolder Create(SphereSet set)
    {
        Ktx2Texture texture = set.Texture;
        bool isClassic = set is ClassicSet;

        // Unity makes a slice of every cell, so the columns must divide the slices evenly.
        int columns = Enumerable
            .Range(1, texture.Slices)
            .First(n => texture.Slices % n == 0 && texture.Slices / n * texture.Height <= MaxSheetSide);
        if (columns * texture.Width > MaxSheetSide)
        {
            throw new LustraException(
                $"A set of {set.Dimensions} fits no sheet of {MaxSheetSide} pixels, which engines import. Bake a smaller one."
            );
        }

        string readme = Fill(
            "hlsl.md",
            ("DIMENSIONS", set.Dimensions),
            ("SHAPE", isClassic ? "2D Array" : "3D"),
            ("TYPE", isClassic ? "Texture2DArray" : "Texture3D"),
            ("COLUMNS", Whole(columns)),
            ("ROWS", Whole(texture.Slices / columns)),
            ("MIPMAPS", isClassic ? "on" : "off"),
            ("LAST_ARGUMENTS", isClassic ? "View, 0" : "View"),
            (
                "UNREAL",
                isClassic
                    ? Fill("unreal-classic.md")
                    : Fill("unreal-aligned.md", ("WIDTH", Whole(texture.Width)), ("HEIGHT", Whole(texture.Height)))
            )
        );
        ExportFile[] files =
        [
            new("set.ktx2", set.Save),
            ExportFile.Text("set.hlsl", ShaderSource.Hlsl(set)),
            new("unity.exr", path => Sheet(texture, columns, startsAtBottom: true).Save(path)),
        ];
        return new(
            readme,
            isClassic ? files : [.. files, new("unreal.exr", path => Sheet(texture, columns, startsAtBottom: false).Save(path))]
        );
    }

    // Slices run left to right and top to bottom. Within one, Unity counts rows from the bottom and Unreal from the top.
    private static Image Sheet(Ktx2Texture texture, int columns, bool startsAtBottom)
    {
        var (width, height) = (texture.Width, texture.Height);
        var sheet = new Image(columns * width, texture.Slices / columns * height, hasAlpha: false);
        for (int row = 0; row < height * texture.Slices; row++)
        {
            var (slice, y) = Math.DivRem(row, height);
            Span<Vector4> target = sheet
                .Row((slice / columns * height) + (startsAtBottom ? height - 1 - y : y))
                .Slice(slice % columns * width, width);
            for (int x = 0; x < width; x++)
            {
                target[x] = Rgb9e5.Unpack(texture.Levels[0][(row * width) + x]) + Vector4.UnitW;
            }
        }

        return sheet;
    }
}
