using Lustra.Geometry;

namespace Lustra.Rendering;

/// <summary>
/// An orbit camera that looks at the origin. Its image plane passes through the origin, and is fitted to the object's
/// outline.
/// </summary>
internal sealed class Camera
{
    private const float Margin = 1.12f,
        FloorMargin = 1.28f,
        OrthographicDistance = 3;

    // A narrower view puts the eye too far off for single precision, and is treated as orthographic.
    private const float MinFieldOfView = 2;

    private readonly Vector3 right,
        up,
        back;
    private readonly Vector2 topLeft;
    private readonly float distance;
    private readonly bool isOrthographic;

    public Camera(RenderSettings settings, Mesh? mesh, float elevation, bool hasFloor)
    {
        ToWorld =
            Matrix4x4.CreateRotationX(-elevation * Directions.Degree)
            * Matrix4x4.CreateRotationY(settings.Azimuth % 360 * Directions.Degree);
        (right, up, back) = (ToWorld.X.AsVector3(), ToWorld.Y.AsVector3(), ToWorld.Z.AsVector3());
        isOrthographic = mesh is null || settings.FieldOfView < MinFieldOfView;
        distance = isOrthographic ? OrthographicDistance : 1 / MathF.Sin(settings.FieldOfView * Directions.Degree / 2);
        var (low, high) = mesh is null ? (-Vector2.One, Vector2.One) : Outline(mesh, settings.FramesAnyTurn);
        Vector2 pixels = new(settings.Width, settings.Height),
            fit = (high - low) / pixels;
        PixelSize =
            MathF.Max(MathF.Max(fit.X, fit.Y), 1e-9f)
            * (
                mesh is null ? 1
                : hasFloor ? FloorMargin
                : Margin
            )
            / settings.Zoom;
        topLeft = ((low + high) / 2) + (new Vector2(-pixels.X, pixels.Y) * (PixelSize / 2));
    }

    public Matrix4x4 ToWorld { get; }

    /// <summary>The side of a pixel at the distance of the origin.</summary>
    public float PixelSize { get; }

    /// <summary>The ray through a point of the image, given in pixels from its top left corner.</summary>
    [MethodImpl(AggressiveInlining)]
    public (Vector3 Origin, Vector3 Direction) Ray(float x, float y)
    {
        Vector3 target = (right * (topLeft.X + (x * PixelSize))) + (up * (topLeft.Y - (y * PixelSize))),
            eye = back * distance;
        return isOrthographic ? (target + eye, -back) : (eye, Vector3.Normalize(target - eye));
    }

    private (Vector2 Low, Vector2 High) Outline(Mesh mesh, bool forAnyTurn)
    {
        Vector2 low = new(float.MaxValue),
            high = new(float.MinValue);
        foreach (int index in mesh.Positions.Indices)
        {
            Vector3 point = mesh.Positions.Values[index];
            if (forAnyTurn)
            {
                // On a turntable the point sweeps a circle, which is bounded by its left, right, nearest and farthest
                // points.
                float radius = new Vector2(point.X, point.Z).Length();
                Vector3 axis = new(0, point.Y, 0),
                    toward = Vector3.Cross(right, Vector3.UnitY) * radius;
                Include(axis + (right * radius));
                Include(axis - (right * radius));
                Include(axis + toward);
                Include(axis - toward);
            }
            else
            {
                Include(point);
            }
        }

        return (low, high);

        void Include(Vector3 point)
        {
            float scale = isOrthographic ? 1 : distance / (distance - Vector3.Dot(point, back));
            Vector2 seen = new Vector2(Vector3.Dot(point, right), Vector3.Dot(point, up)) * scale;
            (low, high) = (Vector2.MinNative(low, seen), Vector2.MaxNative(high, seen));
        }
    }
}
