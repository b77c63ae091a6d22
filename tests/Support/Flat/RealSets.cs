using System.Globalization;

namespace Lustra.Tests.Support.Flat;

/// <summary>Scores written maps against real photographs, and gives the plain methods that they must beat.</summary>
internal static class RealSets
{
    public const float CardsWidth = 6.848f;

    /// <summary>The rows of a positions.csv or an .lp file.</summary>
    public static (string Path, Vector3 Light)[] Rows(string list) =>
        [
            .. from line in File.ReadLines(list).Skip(1)
            let cells = line.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            where cells.Length == 4
            select (
                Path.Combine(Path.GetDirectoryName(list)!, cells[0]),
                new Vector3([.. cells[1..].Select(cell => float.Parse(cell, CultureInfo.InvariantCulture))])
            ),
        ];

    /// <summary>The score of flash photographs at 128 pixels.</summary>
    public static double FlashScore(Swatch maps, IEnumerable<(string Path, Vector3 Light)> rows, float width) =>
        Picture.Psnr(
            rows.Select(row =>
                Picture
                    .Read(row.Path)
                    .Shrunk(128)
                    .ErrorOf(place => maps.Lit(place, row.Light / width, row.Light / width))
            )
        );

    /// <summary>
    /// Every sixth photograph's score from the maps, and from Lambertian photometric stereo on the others: after one
    /// gain for each photograph, or after one for all.
    /// </summary>
    public static (double Maps, double Stereo) LampScores(
        Swatch maps,
        (string Path, Vector3 Light)[] rows,
        bool sharesGain
    )
    {
        (Picture Photo, Vector3 Light)[] all = [.. rows.Select(row => (Picture.Read(row.Path), row.Light))],
            shown = [.. all.Where((_, i) => i % 6 != 5)],
            hidden = [.. all.Except(shown)];

        // Least squares for albedo times normal, in each channel, is one matrix for all pixels (Woodham 1980).
        var inverse = MathNet
            .Numerics.LinearAlgebra.Matrix<float>.Build.Dense(shown.Length, 3, (i, axis) => shown[i].Light[axis])
            .PseudoInverse();
        Func<Vector2, Vector3> Stereo(Vector3 light)
        {
            float[] weights =
            [
                .. inverse.LeftMultiply(
                    MathNet.Numerics.LinearAlgebra.Vector<float>.Build.Dense(3, axis => light[axis])
                ),
            ];
            return place => shown.Select((other, i) => other.Photo.At(place) * weights[i]).Aggregate(Vector3.Add);
        }

        double Score(Func<Vector3, Func<Vector2, Vector3>> predict) =>
            Picture.Psnr(
                hidden
                    .Chunk(sharesGain ? hidden.Length : 1)
                    .Select(some => Picture.ErrorOf([.. some.Select(one => (one.Photo, predict(one.Light)))]))
            );

        return (Score(light => place => maps.Lit(place, light, null)), Score(Stereo));
    }

    /// <summary>
    /// The greatest relative difference in a channel's mean base colour between the middle and the four corners, each
    /// a square of this share of the sides.
    /// </summary>
    public static float CentreAgainstCorners(string maps, float share)
    {
        var color = Picture.Read(Path.Combine(maps, "basecolor.png"));
        Vector2 half = new(0.5f, 0.5f * color.Height / color.Width);
        Vector3 Mean(Func<Vector2, bool> isInside) =>
            color
                .Places.Zip(color.Pixels)
                .Where(p => isInside(Vector2.Abs(p.First) / half))
                .Select(p => p.Second)
                .ToArray()
                is var some
                ? some.Aggregate(Vector3.Add) / some.Length
                : default;

        Vector3 change = Vector3.Abs(
            (Mean(at => at.X > 1 - (2 * share) && at.Y > 1 - (2 * share)) / Mean(at => at.X < share && at.Y < share))
                - Vector3.One
        );
        return MathF.Max(change.X, MathF.Max(change.Y, change.Z));
    }
}
