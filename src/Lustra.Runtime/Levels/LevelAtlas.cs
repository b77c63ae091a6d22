namespace Lustra.Runtime.Levels;

/// <summary>Lays the sharp texels and the blurred levels out in one texture, so that a set takes one sampler.</summary>
internal static class LevelAtlas
{
    /// <summary>
    /// In a volume the levels lie above the sharp texels, one upon another. An array gets one more layer, in which they
    /// lie side by side, each as a column of slices.
    /// </summary>
    public static PackedTexture Join(PackedTexture sharp, BlurredLevels levels)
    {
        LevelPlan plan = levels.Plan;
        bool isArray = sharp.Layers > 0;
        int deep = plan.Depth * plan.Slabs,
            rows = plan.Count * plan.Height,
            side = Math.Max(sharp.Width, Math.Max(plan.Count * plan.Width, plan.Depth * plan.Height));
        var (width, height, slices) = isArray
            ? (side, side, sharp.Layers + 1)
            : (Math.Max(sharp.Width, plan.Width), sharp.Height + rows, Math.Max(sharp.Depth, deep));
        uint[] texels = new uint[width * height * slices];

        // An image's last column and row are repeated, as clamping to the texture's edge would.
        for (int z = 0; z < sharp.Slices; z++)
        {
            for (int y = 0; y < (isArray ? height : sharp.Height); y++)
            {
                int from = sharp.Width * (Math.Min(y, sharp.Height - 1) + (sharp.Height * z));
                Span<uint> row = texels.AsSpan(width * (y + (height * z)), width);
                row.Fill(sharp.Levels[0][from + sharp.Width - 1]);
                sharp.Levels[0].AsSpan(from, sharp.Width).CopyTo(row);
            }
        }

        for (int row = 0; row < rows * deep; row++)
        {
            var (y, z, level) = (row % plan.Height, row / plan.Height % deep, row / plan.Height / deep);
            int start = isArray
                ? (level * plan.Width) + (side * (y + (z * plan.Height) + (side * sharp.Layers)))
                : width * (sharp.Height + (level * plan.Height) + y + (height * z));
            for (int x = 0; x < plan.Width; x++)
            {
                texels[start + x] = levels.Packed((row * plan.Width) + x);
            }
        }

        return new(width, height, isArray ? 0 : slices, isArray ? slices : 0, [texels]);
    }
}
