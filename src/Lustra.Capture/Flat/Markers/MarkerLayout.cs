namespace Lustra.Capture.Flat.Markers;

/// <summary>
/// A square ring of markers, in millimetres from its centre with y up. Users keep their printed sheets, so the layout
/// and the codes must never change.
/// </summary>
internal static class MarkerLayout
{
    public const int Count = 4 * (PerSide - 1);

    /// <summary>The cells across a marker: four of code, and a black border on either side.</summary>
    public const int Cells = 6;

    public const float Side = 18,
        UsualWidth = 100,
        Window = ((PerSide - 1) * Pitch) - Side;

    private const int PerSide = 7;
    private const float Pitch = 24;

    // 4 x 4 bits, row by row from the lowest, 1 for white. The Hamming distance is at least 5 under any rotation.
    private static readonly ushort[] Codes =
    [
        0xE9B1,
        0x6D60,
        0x50F3,
        0xD7D0,
        0x38EA,
        0x7B53,
        0x808F,
        0xB198,
        0x2839,
        0xA633,
        0x1E5F,
        0xD328,
        0xC386,
        0x6CBC,
        0x8778,
        0x7D8B,
        0x1B70,
        0x6134,
        0x5A3B,
        0xAA62,
        0x73AD,
        0xC1E0,
        0x4D11,
        0x9AB5,
    ];

    /// <summary>The corners of a unit square, clockwise from the top left, with y down.</summary>
    public static Vector2[] UnitSquare { get; } = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];

    /// <summary>The markers run clockwise from the top left.</summary>
    public static Vector2 Centre(int marker)
    {
        var (side, along) = Math.DivRem(marker % Count, PerSide - 1);
        Vector2 centre = new Vector2(along - ((PerSide - 1) / 2), (PerSide - 1) / 2) * Pitch;
        for (int turn = 0; turn < side; turn++)
        {
            centre = new(centre.Y, -centre.X);
        }

        return centre;
    }

    public static Vector2 Corner(int marker, int corner) =>
        Centre(marker) + ((UnitSquare[corner] - new Vector2(0.5f)) * new Vector2(Side, -Side));

    public static bool IsWhite(int marker, int column, int row) =>
        column is > 0 and < Cells - 1
        && row is > 0 and < Cells - 1
        && ((Codes[marker] >> ((4 * (row - 1)) + column - 1)) & 1) == 1;
}
