using Lustra.Capture.Flat.Pictures;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Numbers = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Lustra.Capture.Flat.Markers;

/// <summary>A corner on the sheet, and where a photograph shows it: from its centre, y up, in diagonals.</summary>
internal readonly record struct Sighting(Vector2 OnSheet, Vector2 InPicture);

/// <summary>The focal length in diagonals of the picture, and the first term of radial distortion.</summary>
internal readonly record struct Lens(float FocalLength, float Distortion);

/// <summary>A camera over the sheet. It looks down its own -z.</summary>
/// <param name="Position">In the sheet's millimetres.</param>
/// <param name="Turn">From the sheet's axes to the camera's.</param>
/// <param name="Lens">Shared by all the photographs.</param>
internal sealed record CameraPose(Vector3 Position, Quaternion Turn, Lens Lens)
{
    /// <summary>Finds each pose and the one lens together, by least squares on the corners (Zhang 2000).</summary>
    /// <param name="photos">The corners that each photograph shows.</param>
    /// <param name="focalLength">What is expected.</param>
    /// <param name="leeway">By what share it may be off. Only photographs from an angle can tell.</param>
    public static CameraPose[] Calibrate(Sighting[][] photos, float focalLength, float leeway)
    {
        // The errors of neighbouring corners go together, so a departure is weighed against many of them at once.
        const float Noise = 2e-3f;
        Lens LensOf(Numbers x) => new(focalLength * MathF.Exp((float)x[0]), (float)x[1]);

        Numbers best = Minimize(2, x =>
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

    /// <summary>The root mean square, in diagonals of the picture.</summary>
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
        CameraPose Moved(Numbers by) =>
            new(
                position + (new Vector3((float)by[0], (float)by[1], (float)by[2]) * position.Length()),
                Quaternion.Normalize(turn * new Quaternion((float)by[3], (float)by[4], (float)by[5], 1)),
                lens
            );

        return Moved(Minimize(6, by => [.. Moved(by).Errors(corners)]));
    }

    // Gauss-Newton from zero, for unknowns that are all of the order of 1.
    private static Numbers Minimize(int count, Func<Numbers, double[]> residuals)
    {
        const double Delta = 2e-3;
        Numbers x = Numbers.Build.Dense(count);
        for (int round = 0; round < 12; round++)
        {
            Numbers here = Numbers.Build.Dense(residuals(x));
            Matrix jacobian = Matrix.Build.DenseOfColumnVectors(
                Enumerable
                    .Range(0, count)
                    .Select(i =>
                        (Numbers.Build.Dense(residuals(x + Numbers.Build.Dense(count, j => i == j ? Delta : 0))) - here)
                        / Delta
                    )
            );
            Numbers step = jacobian.TransposeThisAndMultiply(jacobian).Solve(jacobian.TransposeThisAndMultiply(here));
            double length = step.AbsoluteMaximum();
            x -= double.IsFinite(length) ? step * Math.Min(1, 0.2 / length) : Numbers.Build.Dense(count);
            if (!(length > 1e-4))
            {
                break;
            }
        }

        return x;
    }

    private IEnumerable<double> Errors(Sighting[] corners) =>
        corners.SelectMany(corner =>
            Project(new(corner.OnSheet, 0)) - corner.InPicture is var error ? (double[])[error.X, error.Y] : []
        );
}
