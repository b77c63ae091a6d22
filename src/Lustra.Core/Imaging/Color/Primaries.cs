namespace Lustra.Imaging.Color;

/// <summary>The CIE xy chromaticities of a colour space's red, green, blue and white.</summary>
internal readonly record struct Primaries(Vector2 Red, Vector2 Green, Vector2 Blue, Vector2 White)
{
    // A matrix this close to the identity is snapped to it: sRGB profiles differ by as much through rounding alone.
    private const float Rounding = 2e-3f;

    private static readonly Vector2 D65 = new(0.3127f, 0.3290f);

    public static readonly Primaries Rec709 = new(new(0.64f, 0.33f), new(0.3f, 0.6f), new(0.15f, 0.06f), D65),
        Rec2020 = new(new(0.708f, 0.292f), new(0.17f, 0.797f), new(0.131f, 0.046f), D65),
        Smpte170 = new(new(0.63f, 0.34f), new(0.31f, 0.595f), new(0.155f, 0.07f), D65),
        DisplayP3 = new(new(0.68f, 0.32f), new(0.265f, 0.69f), new(0.15f, 0.06f), D65),
        AdobeRgb = Rec709 with { Green = new(0.21f, 0.71f) },
        Xyz = new(new(1, 0), new(0, 1), new(0, 0), new(1 / 3f));

    public static readonly Matrix4x4 XyzToRec709 = Rows(
        Colorimetry.FromXyz(1, 0, 0).ToVector4(0).AsVector3(),
        Colorimetry.FromXyz(0, 1, 0).ToVector4(0).AsVector3(),
        Colorimetry.FromXyz(0, 0, 1).ToVector4(0).AsVector3()
    );

    // The cone responses of the Bradford transform, which the ICC uses for chromatic adaptation.
    private static readonly Matrix4x4 Cones = Rows(
        new(0.8951f, -0.7502f, 0.0389f),
        new(0.2664f, 1.7135f, -0.0685f),
        new(-0.1614f, 0.0367f, 1.0296f)
    );

    /// <summary>How much each channel adds to luminance.</summary>
    public Vector3 Luminances => ToXyz() is var matrix ? new(matrix.M12, matrix.M22, matrix.M32) : default;

    /// <summary>From the ICC's profile connection space: XYZ with a D50 white.</summary>
    public static Matrix4x4 ConnectionToRec709 => Adapted(Matrix4x4.Identity, new(0.9642f, 1, 0.8249f))!.Value;

    /// <summary>From eight numbers, in the order of the members.</summary>
    public static Primaries From(ReadOnlySpan<float> xy) => new(new(xy), new(xy[2..]), new(xy[4..]), new(xy[6..]));

    /// <summary>From the XYZ of red, green and blue, whose sum becomes white. Null if they span no space.</summary>
    public static Matrix4x4? ToRec709(Vector3 red, Vector3 green, Vector3 blue) =>
        Adapted(Rows(red, green, blue), red + green + blue);

    /// <summary>
    /// The matrix to Rec. 709 that adapts <paramref name="neutral"/>, or else this space's white, to D65. XYZ data is
    /// not adapted. Null if the primaries are degenerate.
    /// </summary>
    public Matrix4x4? ToRec709(Vector2? neutral = null) =>
        Adapted(ToXyz(), OfLuminanceOne(neutral ?? ((Red, Green) == (Xyz.Red, Xyz.Green) ? D65 : White)));

    private static Matrix4x4? Adapted(Matrix4x4 toXyz, Vector3 white)
    {
        Vector3 target = Vector3.Transform(Vector3.One, Inverse(XyzToRec709)),
            gains = Vector3.Transform(target, Cones) / Vector3.Transform(white, Cones);
        Matrix4x4 matrix = toXyz * Cones * Matrix4x4.CreateScale(gains) * Inverse(Cones) * XyzToRec709;
        float offset = Enumerable
            .Range(0, 9)
            .Select(i => MathF.Abs(matrix[i / 3, i % 3] - (i % 4 == 0 ? 1 : 0)))
            .Aggregate(MathF.Max);
        return offset < Rounding ? Matrix4x4.Identity
            : offset < 100 && MathF.Abs(matrix.GetDeterminant()) > 1e-3f ? matrix
            : null;
    }

    private static Vector3 WithZ(Vector2 xy) => new(xy, 1 - xy.X - xy.Y);

    private static Vector3 OfLuminanceOne(Vector2 xy) => WithZ(xy) / xy.Y;

    private static Matrix4x4 Inverse(Matrix4x4 matrix) =>
        Matrix4x4.Invert(matrix, out Matrix4x4 inverse) ? inverse : default;

    private static Matrix4x4 Rows(Vector3 x, Vector3 y, Vector3 z) =>
        Matrix4x4.Create(new Vector4(x, 0), new Vector4(y, 0), new Vector4(z, 0), Vector4.UnitW);

    private Matrix4x4 ToXyz()
    {
        Matrix4x4 unscaled = Rows(WithZ(Red), WithZ(Green), WithZ(Blue));
        return Matrix4x4.CreateScale(Vector3.Transform(OfLuminanceOne(White), Inverse(unscaled))) * unscaled;
    }
}
