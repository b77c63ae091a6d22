namespace Lustra.Capture.Flat.Methods;

/// <summary>The measured places of the camera, the screen and the sample's corners, in the user's unit.</summary>
/// <param name="Camera">The camera's position.</param>
/// <param name="Screen">Its top left, top right and bottom left corners, as one who faces it sees them.</param>
/// <param name="Corners">
/// Four points of the sample's plane and the pixels that show them; none if the photographs are rectified.
/// </param>
internal sealed record ScreenGeometry(Vector3 Camera, Vector3[] Screen, (Vector2 From, Vector2 To)[] Corners)
{
    public const string FileName = "screen.csv";

    public const string Example = """
        # Copy this to the folder of photographs as screen.csv and put in your own measures in any one unit.
        # The origin is the middle of the sample. x runs to its right and y away from the camera and z up.
        # The screen's corners are named as you see them when you face it.
        # Column and row are where the photographs show each corner of the sample: in pixels from the top left.
        # Remove the sample's four rows if the photographs are already rectified.
        point,x,y,z,column,row
        camera,0,-35,40,,
        screen-top-left,-26,12,42,,
        screen-top-right,26,12,42,,
        screen-bottom-left,-26,28,17,,
        sample-top-left,-5,5,0,1210,820
        sample-top-right,5,5,0,2790,820
        sample-bottom-right,5,-5,0,2900,2180
        sample-bottom-left,-5,-5,0,1100,2180

        """;

    private static readonly string[] Places = ["top-left", "top-right", "bottom-right", "bottom-left"];

    public static ScreenGeometry Read(InputFile file)
    {
        var csv = CsvTable.Open(file, ["point", "name"], ["x"], ["y"], ["z"]);
        List<string> names = csv.Words(csv.Find("point", "name")),
            bare = names.ConvertAll(CsvTable.Bare);
        string[] known =
        [
            "camera",
            .. Places.Select(place => $"screen-{place}"),
            .. Places.Select(place => $"sample-{place}"),
        ];
        if (names.Find(name => !known.Select(CsvTable.Bare).Contains(CsvTable.Bare(name))) is { } unknown)
        {
            throw file.Error(
                $"'{Wording.Excerpt(unknown)}' is not a point that Lustra knows. Is it "
                    + $"{Wording.Nearest(unknown, known)}?"
            );
        }

        float Cell(string point, string column)
        {
            int[] rows = [.. Enumerable.Range(0, bare.Count).Where(row => bare[row] == CsvTable.Bare(point))];
            return
                rows is [var only]
                && csv.Find(column) is >= 0 and var index
                && TextNumber.Parse(csv.Words(index)[only]) is > -1e9 and < 1e9 and var number
                ? (float)number
                : throw file.Error($"it needs one row for {point}, with a number under {column}. Fix that row.");
        }

        Vector3 Point(string name) => new(Cell(name, "x"), Cell(name, "y"), Cell(name, "z"));

        var geometry = new ScreenGeometry(
            Point("camera"),
            [Point("screen-top-left"), Point("screen-top-right"), Point("screen-bottom-left")],
            [
                .. from name in known[^Places.Length..]
                where bare.Exists(row => row.StartsWith("sample", StringComparison.Ordinal))
                select (Point(name).AsVector2(), new Vector2(Cell(name, "column"), Cell(name, "row"))),
            ]
        );
        return geometry.Problem() is { } problem ? throw file.Error(problem) : geometry;
    }

    // Whether four points form a convex quadrilateral in clockwise order, with y up. True if there are none.
    private static bool IsClockwise(Vector2[] points) =>
        points
            .Select((point, i) => (A: points[(i + 1) % 4] - point, B: points[(i + 2) % 4] - point))
            .All(sides => sides.A.X * sides.B.Y < sides.A.Y * sides.B.X);

    private string? Problem()
    {
        Vector3 across = Screen[1] - Screen[0],
            down = Screen[2] - Screen[0];
        Vector2[] onSample = [.. Corners.Select(corner => corner.From)],
            inPicture = [.. Corners.Select(corner => corner.To * new Vector2(1, -1))];
        return Camera.Z <= 0 || Screen.Any(corner => corner.Z < 0)
                ? "the camera or the screen is below the sample. Give z as the height above it."
            : !(MathF.Abs(Vector3.Dot(Vector3.Normalize(across), Vector3.Normalize(down))) < 0.1f)
                ? "the screen's three corners make no right angle at its top left. Measure them again."
            : Vector3.Dot(Vector3.Cross(down, across), Screen[0]) >= 0
                ? "the screen faces away from the sample. Name its corners as you see them when you face it."
            : !(IsClockwise(onSample) && IsClockwise(inPicture))
                ? "the sample's corners do not go round clockwise. Check their x and y, and their columns and rows."
            : null;
    }
}
