namespace Lustra.Imaging.Color;

/// <summary>How a file's samples become linear Rec. 709: through a curve for each channel, and then a matrix.</summary>
internal sealed class ColorSpace
{
    public static readonly ColorSpace Linear = new(null, Matrix4x4.Identity),
        Srgb = new(Imaging.Srgb.ToLinear, Matrix4x4.Identity);

    private readonly Func<float, float>[]? curves;
    private readonly Lazy<float[][]> levels;

    /// <summary>A null curve leaves the samples as they are.</summary>
    public ColorSpace(Func<float, float>? curve, Matrix4x4 matrix)
        : this(matrix, curve is null ? null : [curve, curve, curve]) { }

    public ColorSpace(Matrix4x4 matrix, Func<float, float>[]? curves) =>
        (Matrix, this.curves, levels) = (matrix, curves, new(Tabulate));

    public Matrix4x4 Matrix { get; }

    /// <summary>A profile's look-up tables, which come just before the matrix.</summary>
    public Func<Vector3, Vector3>? Table { get; init; }

    /// <summary>Each channel's curve, tabulated for all 16-bit values.</summary>
    public float[][] Levels => levels.Value;

    public static Func<float, float> Gamma(float gamma) => encoded => MathF.Pow(encoded, gamma);

    /// <summary>For floats, which may be negative: the curves are mirrored about zero.</summary>
    public void ApplyCurves(Span<Vector4> pixels)
    {
        foreach (ref Vector4 pixel in curves is null ? [] : pixels)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                pixel[channel] = MathF.CopySign(curves![channel](MathF.Abs(pixel[channel])), pixel[channel]);
            }
        }
    }

    public void ApplyMatrix(Span<Vector4> pixels)
    {
        foreach (ref Vector4 pixel in Matrix.IsIdentity ? [] : pixels)
        {
            pixel = Vector4.Transform(Table is null ? pixel : new(Table(pixel.AsVector3()), pixel.W), Matrix);
        }
    }

    private float[][] Tabulate()
    {
        static float[] Table(Func<float, float>? curve) =>
            [.. Enumerable.Range(0, 1 << 16).Select(level => curve?.Invoke(level / 65535f) ?? level / 65535f)];

        float[] first = Table(curves?[0]);
        return curves is null
            ? [first, first, first]
            : Array.ConvertAll(curves, curve => curve == curves[0] ? first : Table(curve));
    }
}
