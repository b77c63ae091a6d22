namespace Lustra.Export;

/// <summary>A volume or an array laid out as one 2D image, with its slices left to right and top to bottom.</summary>
internal static class SliceSheet
{
    /// <param name="texture">Only its largest level is taken.</param>
    /// <param name="columns">How many slices stand in a row.</param>
    /// <param name="startsAtBottom">Whether the rows within each slice are counted upward.</param>
    public static PackedTexture LayOut(PackedTexture texture, int columns, bool startsAtBottom = false)
    {
        var (width, height, rows) = (texture.Width, texture.Height, (texture.Slices + columns - 1) / columns);
        uint[] texels = new uint[columns * width * rows * height];
        for (int row = 0; row < height * texture.Slices; row++)
        {
            var (slice, y) = Math.DivRem(row, height);
            int sheetRow = (slice / columns * height) + (startsAtBottom ? height - 1 - y : y);
            int start = ((sheetRow * columns) + (slice % columns)) * width;
            Array.Copy(texture.Levels[0], row * width, texels, start, width);
        }

        return new(columns * width, rows * height, depth: 0, layers: 0, [texels]);
    }
}
