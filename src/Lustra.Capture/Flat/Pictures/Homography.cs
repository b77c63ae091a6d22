using MathNet.Numerics;

namespace Lustra.Capture.Flat.Pictures;

/// <summary>The map between two views of a plane. Its columns are the images of x, of y and of the origin.</summary>
internal readonly record struct Homography(Vector3 X, Vector3 Y, Vector3 Origin)
{
    /// <summary>A rotation and scale, given as a complex number, followed by a translation.</summary>
    public static Homography Similarity(Vector2 turn, Vector2 shift) =>
        new(new(turn.X, turn.Y, 0), new(-turn.Y, turn.X, 0), new(shift, 1));

    /// <summary>Fits four or more point pairs by least squares, normalising them first (Hartley 1997).</summary>
    public static Homography Between(IReadOnlyList<(Vector2 From, Vector2 To)> pairs)
    {
        var (fromCentre, fromSize) = Extent([.. pairs.Select(pair => pair.From)]);
        var (toCentre, toSize) = Extent([.. pairs.Select(pair => pair.To)]);
        List<double[]> rows = [];
        List<double> targets = [];
        foreach (var (from, to) in pairs)
        {
            Vector2 a = (from - fromCentre) / fromSize,
                b = (to - toCentre) / toSize;
            rows.AddRange(
                [a.X, a.Y, 1, 0, 0, 0, -a.X * b.X, -a.Y * b.X],
                [0, 0, 0, a.X, a.Y, 1, -a.X * b.Y, -a.Y * b.Y]
            );
            targets.AddRange(b.X, b.Y);
        }

        float[] h = Array.ConvertAll(
            Fit.MultiDim([.. rows], [.. targets], method: MathNet.Numerics.LinearRegression.DirectRegressionMethod.QR),
            value => (float)value
        );
        return Similarity(new(1 / fromSize, 0), -fromCentre / fromSize)
            .Then(new(new(h[0], h[3], h[6]), new(h[1], h[4], h[7]), new(h[2], h[5], 1)))
            .Then(Similarity(new(toSize, 0), toCentre));
    }

    public Vector2 Apply(Vector2 point) => Times(new(point, 1)) is var image ? image.AsVector2() / image.Z : default;

    public Homography Then(Homography next) => new(next.Times(X), next.Times(Y), next.Times(Origin));

    private static (Vector2 Centre, float Size) Extent(Vector2[] points)
    {
        Vector2 centre = points.Aggregate(Vector2.Add) / points.Length;
        return (centre, points.Average(point => Vector2.Distance(point, centre)) + 1e-9f);
    }

    private Vector3 Times(Vector3 point) => (X * point.X) + (Y * point.Y) + (Origin * point.Z);
}
