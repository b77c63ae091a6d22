using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Markers;

/// <summary>A marker's corner on the sheet and in a photograph (centred, y up, in image diagonals).</summary>
internal readonly record struct Sighting(Vector2 OnSheet, Vector2 InPicture);

/// <summary>The focal length in diagonals of the picture, and the first term of radial distortion.</summary>
internal readonly record struct Lens(float FocalLength, float Distortion);

/// <summary>The pose of a camera above the marker sheet. The camera looks along its own -z.</summary>
/// <param name="Position">In the sheet's millimetres.</param>
/// <param name="Turn">The rotation from the sheet's axes to the camera's.</param>
/// <param name="Lens">Shared by all the photographs.</param>
internal sealed record CameraPose(Vector3 Position, Quaternion Turn, Lens Lens)
{
    private static readonly LevenbergMarquardt Solver = new(16, FirstDamping: 1e-6, Grow: 30) { MinGain = 0 };

    /// <summary>Finds each pose and the one lens together, by least squares on the corners (Zhang 2000).</summary>
    /// <param name="photos">The corners that each photograph shows.</param>
    /// <param name="focalLength">The prior guess.</param>
    /// <param name="leeway">
    /// The relative standard deviation of that guess. Only oblique photographs constrain the focal length.
    /// </param>
    public static CameraPose[] Calibrate(Sighting[][] photos, float focalLength, float leeway)
    {
        // Scales the priors on the lens. It is larger than one corner's error, since the errors of neighbouring corners
        // are correlated.
        const float Noise = 2e-3f;
        Lens LensOf(double[] x) => new(focalLength * MathF.Exp((float)x[0]), (float)x[1]);

        double[] best = Minimize(2, x =>
            [
                Noise * x[0] / leeway,
                Noise * x[1] / 0.1,
                .. photos.SelectMany(corners => Find(corners, LensOf(x)).Errors(corners)),
            ]
        );
        return Array.ConvertAll(photos, corners => Find(corners, LensOf(best)));
    }

    public Vector2 Project(Vector3 point)
    {
        Vector3 local = Vector3.Transform(point - Position, Turn);
        Vector2 ideal = local.AsVector2() / -local.Z;
        return ideal * (Lens.FocalLength * (1 + (Lens.Distortion * ideal.LengthSquared())));
    }

    /// <summary>The RMS reprojection error, in image diagonals.</summary>
    public float Error(Sighting[] corners) => (float)Math.Sqrt(2 * Errors(corners).Average(error => error * error));

    private static CameraPose Find(Sighting[] corners, Lens lens)
    {
        // The homography's columns are the sheet's axes and origin in the camera's frame, up to a scale.
        var map = Homography.Between([
            .. corners.Select(corner => (corner.OnSheet, corner.InPicture / lens.FocalLength)),
        ]);
        Vector3 scale =
                new Vector3(1, 1, -1)
                * (2 * MathF.Sign(map.Origin.Z is not float.NaN and var z ? z : 1) / (map.X.Length() + map.Y.Length())),
            x = Vector3.Normalize(map.X * scale),
            normal = Vector3.Normalize(Vector3.Cross(x, map.Y * scale));
        var turn = Quaternion.CreateFromRotationMatrix(
            Matrix4x4.Create(x.AsVector4(), Vector3.Cross(normal, x).AsVector4(), normal.AsVector4(), Vector4.UnitW)
        );
        Vector3 position = Vector3.Transform(-map.Origin * scale, Quaternion.Conjugate(turn));
        CameraPose Moved(double[] by) =>
            new(
                position + (new Vector3((float)by[0], (float)by[1], (float)by[2]) * position.Length()),
                Quaternion.Normalize(turn * new Quaternion((float)by[3], (float)by[4], (float)by[5], 1)),
                lens
            );

        return Moved(Minimize(6, by => [.. Moved(by).Errors(corners)]));
    }

    private static double[] Minimize(int count, Func<double[], double[]> residuals) =>
        Solver.Minimize(new Reprojection(count, residuals), new double[count]);

    private IEnumerable<double> Errors(Sighting[] corners) =>
        corners.SelectMany(corner =>
            Project(new(corner.OnSheet, 0)) - corner.InPicture is var error ? (double[])[error.X, error.Y] : []
        );

    // Least squares with a forward-difference Jacobian. The fixed difference step assumes unknowns of order 1.
    private sealed class Reprojection(int count, Func<double[], double[]> residualsAt) : ILeastSquares<double[], double>
    {
        private const double Delta = 2e-3,
            MaxMove = 0.2;

        private readonly SkylineSystem system = new(count);
        private double[] residuals = [];

        public bool HasConverged { get; private set; }

        public double Loss(double[] x) => (residuals = residualsAt(x)).Sum(r => r * r);

        public void Linearize(double[] x)
        {
            double[][] moved = [.. x.Select((value, i) => residualsAt([.. x[..i], value + Delta, .. x[(i + 1)..]]))];
            system.Clear();
            foreach (var (row, r) in residuals.Index())
            {
                system.AddRow(Array.ConvertAll(moved, column => (column[row] - r) / Delta), -r);
            }
        }

        public double[] Step(double[] x, double damping)
        {
            double[] step = system.Damped(i => damping * system[i, i]).Solve() ?? new double[count];
            double length = step.Max(Math.Abs);
            HasConverged = length < 1e-5;
            return [.. x.Zip(step, (value, change) => value + (change * Math.Min(1, MaxMove / length)))];
        }
    }
}
