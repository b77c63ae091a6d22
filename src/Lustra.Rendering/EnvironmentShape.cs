namespace Lustra.Rendering;

/// <summary>Detects the layout of an environment's image, and locates a cube's faces in it.</summary>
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

    /// <summary>
    /// Detects the layout. A choice made from the pixels is noted in the warnings, and an image without evidence is
    /// refused.
    /// </summary>
    public static EnvironmentLayout Tell(Image image, List<LustraWarning> warnings)
    {
        EnvironmentLayout Decide(EnvironmentLayout layout, Phrase why)
        {
            warnings.Add(LustraWarning.Decision(Code.LayoutGuessed, why));
            return layout;
        }

        bool IsAbout(float ratio) => MathF.Abs(image.Width - (ratio * image.Height)) <= 1 + (0.01f * image.Width);

        // Editors keep a header when they change the layout, so it is trusted only if the aspect ratio agrees.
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

        OptionName option = EnvironmentMap.LayoutOption;
        if (IsAbout(1) && IsBlank(image, point => Vector2.Distance(point, new(0.5f)) > 0.54f))
        {
            return ProbeDisc.Tell(image) switch
            {
                (EnvironmentLayout.Angular, var why) => Decide(
                    EnvironmentLayout.Angular,
                    $"the disc is read as an angular map, as {why}. "
                        + $"{option.Is(EnvironmentLayout.MirrorBall)} reads it as a ball."
                ),
                (var ball, var why) => Decide(
                    ball,
                    $"the disc is read as a mirror ball, as {why}. "
                        + $"{option.Is(EnvironmentLayout.Angular)} reads it as an angular map."
                ),
                null => throw new LustraException(
                    Code.Ambiguous,
                    image.Path,
                    $"it is a disc, and nothing tells how that maps to the sphere. "
                        + $"Add {option.Is(EnvironmentLayout.Angular)} for a light probe's angular map, "
                        + $"or {option.Is(EnvironmentLayout.MirrorBall)} for a picture of a ball."
                ),
            };
        }

        string shape = $"at {image.Width} x {image.Height} it is no panorama of 2 to 1, cube cross, strip or probe";
        return stated == EnvironmentLayout.LatLong ? EnvironmentLayout.LatLong
            : ClosesAsSphere(image)
                ? Decide(
                    EnvironmentLayout.LatLong,
                    $"{shape}; but its sides join and its top and bottom close, so it is read as latitude and "
                        + $"longitude. {option} names another layout."
                )
            : throw new LustraException(
                Code.Ambiguous,
                image.Path,
                $"{shape}. Name its layout; {option.Is(EnvironmentLayout.LatLong)} stretches it over the whole sphere."
            );
    }

    // Whether it looks like a latitude-longitude map: the left and right edges match, and the top and bottom rows are
    // each nearly uniform.
    private static bool ClosesAsSphere(Image image)
    {
        // Tone-mapped, so that one bright lamp does not dominate the differences.
        Vector3 Tone(int x, int y) => image[x % image.Width, y].Map(value => value / (1 + value)).ToVector3();
        float Down(int left, int right) =>
            Enumerable.Range(0, image.Height).Average(y => Vector3.Distance(Tone(left, y), Tone(right, y)));
        float Across(int y) =>
            Enumerable.Range(0, image.Width).Average(x => Vector3.Distance(Tone(x, y), Tone(x + (image.Width / 2), y)));

        int last = image.Width - 1;
        float neighbors = MathF.Max(Down(0, Math.Min(1, last)), Down(last, Math.Max(last - 1, 0))),
            opposites = Down(0, image.Width / 2) + Across(image.Height / 2);
        return Down(0, last) <= 2 * neighbors && MathF.Max(Across(0), Across(image.Height - 1)) <= 0.15f * opposites;
    }

    // Whether a region of the image is of one flat colour, allowing for JPEG's artefacts.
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
