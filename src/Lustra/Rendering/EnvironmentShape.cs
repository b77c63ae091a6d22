using Lustra.Imaging;

namespace Lustra.Rendering;

/// <summary>Tells the layout of an environment's image, and where a cube's faces lie in it.</summary>
internal static class EnvironmentShape
{
    // Cells of a grid, in the order of CubeMap's faces.
    private static readonly FaceGrid[] Grids =
    [
        new(EnvironmentLayout.Cross, 4, 3, [6, 4, 1, 9, 5, 7]),
        new(EnvironmentLayout.Cross, 3, 4, [5, 3, 1, 7, 4, 10]) { IsLastTurned = true },
        new(EnvironmentLayout.Strip, 6, 1, [0, 1, 2, 3, 4, 5]),
        new(EnvironmentLayout.Strip, 1, 6, [0, 1, 2, 3, 4, 5]),
        new(EnvironmentLayout.ExrCube, 1, 6, [0, 1, 2, 3, 5, 4]),
    ];

    /// <summary>Null unless the image divides into that layout's square faces.</summary>
    public static FaceGrid? GridOf(Image image, EnvironmentLayout layout) =>
        Array.Find(Grids, grid => grid.Layout == layout && grid.Fits(image));

    /// <summary>Says what it had to guess.</summary>
    public static EnvironmentLayout Tell(Image image, List<LustraWarning> warnings)
    {
        EnvironmentLayout Guess(EnvironmentLayout layout, string why)
        {
            warnings.Add(new("layout-guessed", why));
            return layout;
        }

        bool IsAbout(float ratio) => MathF.Abs(image.Width - (ratio * image.Height)) <= 1 + (0.01f * image.Width);

        // Programs keep a header when they change the layout, so it counts only if the shape agrees.
        EnvironmentLayout? stated = image.StatedLayout;
        if (
            stated == EnvironmentLayout.ExrCube
                ? GridOf(image, stated.Value) is not null
                : stated == EnvironmentLayout.Angular && IsAbout(1)
        )
        {
            return stated.Value;
        }

        if (IsAbout(2) || Array.TrueForAll(image.Data, pixel => pixel == image.Data[0]))
        {
            return EnvironmentLayout.LatLong;
        }

        if (Array.Find(Grids, grid => grid.Fits(image)) is { } cube && IsBlank(image, cube.IsWellOutside))
        {
            return cube.Layout;
        }

        return IsAbout(1) && IsBlank(image, point => Vector2.Distance(point, new(0.5f)) > 0.54f)
                ? Guess(
                    EnvironmentLayout.Angular,
                    "it is a disc, and is taken as an angular map. If it shows a mirror ball, add "
                        + $"{OptionNames.EnvironmentLayout} = MirrorBall."
                )
            : stated == EnvironmentLayout.LatLong ? EnvironmentLayout.LatLong
            : Guess(
                EnvironmentLayout.LatLong,
                $"at {image.Width} x {image.Height} it is no panorama of 2 to 1, cube cross, strip or probe, and is "
                    + "stretched over the whole sphere as latitude and longitude. "
                    + $"{OptionNames.EnvironmentLayout} names its layout."
            );
    }

    // Whether that part of the unit square is of one colour, as far as JPEG leaves it so.
    private static bool IsBlank(Image image, Func<Vector2, bool> isOutside)
    {
        const int Side = 48;
        ILookup<bool, Vector3> samples = Enumerable
            .Range(0, Side * Side)
            .Select(i => new Vector2((i % Side) + 0.5f, (i / Side) + 0.5f) / Side)
            .ToLookup(isOutside, point =>
                image.Row((int)(point.Y * image.Height))[(int)(point.X * image.Width)].AsVector3()
            );
        Vector3 blank = samples[true].FirstOrDefault();
        float contrast = samples[false].Average(color => MathF.Min(Vector3.Distance(color, blank), 1e3f));
        return samples[true].Count(color => Vector3.Distance(color, blank) > 0.01f * contrast)
            <= samples[true].Count() / 20;
    }
}

/// <summary>A cube's faces as cells of a grid, counted row by row.</summary>
internal sealed record FaceGrid(EnvironmentLayout Layout, int Columns, int Rows, int[] Cells)
{
    /// <summary>Whether the last face is upside down, as at the foot of an upright cross.</summary>
    public bool IsLastTurned { get; init; }

    public bool Fits(Image image) => image.Width / Columns is > 0 and var side && side == image.Height / Rows;

    /// <summary>Whether a point of the unit square is clear of every face and its edge.</summary>
    public bool IsWellOutside(Vector2 point) =>
        Array.TrueForAll(Cells, cell =>
            MathF.Abs((point.X * Columns) - (cell % Columns) - 0.5f) > 0.6f
            || MathF.Abs((point.Y * Rows) - (cell / Columns) - 0.5f) > 0.6f
        );

    public CubeMap Cut(Image image)
    {
        var cube = new CubeMap(image.Width / Columns);
        for (int face = 0, side = cube.Side; face < CubeMap.Faces; face++)
        {
            for (int y = 0; y < side; y++)
            {
                image
                    .Row((Cells[face] / Columns * image.Height / Rows) + y)
                    .Slice(Cells[face] % Columns * image.Width / Columns, side)
                    .CopyTo(cube.Texels.AsSpan(((face * side) + y) * side));
            }
        }

        cube.Texels.AsSpan(IsLastTurned ? ^(cube.Side * cube.Side).. : ^0..).Reverse();
        return cube;
    }
}
