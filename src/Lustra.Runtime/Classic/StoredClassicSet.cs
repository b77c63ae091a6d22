using Lustra.Runtime.Files;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Runtime.Classic;

/// <summary>Mihalik and Durikovic's images of a lit ball, and their morph between the two nearest.</summary>
/// <param name="texture">One square image for each angle.</param>
/// <param name="angles">Between light and view in each image, in degrees, rising.</param>
/// <param name="morph">Its index in <see cref="Morphs"/>.</param>
/// <param name="origin">What it was baked from.</param>
internal sealed class StoredClassicSet(PackedTexture texture, float[] angles, int morph, string origin)
    : StoredSet(texture, origin)
{
    public const string Name = "classic";
    public const int MinSize = 2,
        MaxSize = 4096,
        MaxAngles = 64,
        MaxTexels = 1 << 26;

    /// <summary>Keeps the filter from reaching the black outside the disc.</summary>
    public const float Shrink = 0.995f;

    /// <summary>
    /// Beyond the range of the images there is one image to turn, and this is the paper's compromise for it.
    /// </summary>
    public const float OutsideTurn = 0.75f;

    /// <summary>Below this sine of their angle, light and view span no plane.</summary>
    public const float MinSinPhi = 1e-4f;

    private const float Tiny = 1e-18f;

    // Each with the paper's k at the highlight, and at right angles to it.
    private static readonly (string Name, float Near, float Far)[] Morphs =
    [
        ("blended", 0.5f, 1),
        ("full", 1, 1),
        ("half", 0.5f, 0.5f),
    ];

    public override string Layout => Name;

    public override string Dimensions =>
        $"{angles.Length} {(angles.Length == 1 ? "image" : "images")} of {Texture.Width} x {Texture.Height}";

    public float[] Degrees => angles;

    public float[] Radians { get; } = Array.ConvertAll(angles, angle => angle * (MathF.PI / 180));

    public float NearTurn => Morphs[morph].Near;

    public float FarTurn => Morphs[morph].Far;

    internal override (string Name, object Value)[] Fields => [("angles", angles), ("morph", Morphs[morph].Name)];

    internal override float CosineOffset => AxisLimits.MinScale;

    private protected override string[] ShaderFiles => ["classic"];

    public static StoredClassicSet Read(PackedTexture texture, SetMetadata metadata)
    {
        float[] angles = metadata.Numbers("angles");
        int morph = Array.FindIndex(Morphs, known => known.Name == metadata.Text("morph"));
        bool hasImages = texture.Width == texture.Height && texture.Depth == 0 && texture.Layers == angles.Length;
        string? problem = Problem(angles, texture.Width)
            ?? (
                !hasImages ? "it lacks a square image for each angle"
                : !angles.SequenceEqual(angles.OrderBy(angle => angle)) ? "its angles do not rise"
                : morph < 0 ? "its morph is unknown"
                : null
            );
        return problem is null ? new(texture, angles, morph, metadata.Origin) : throw Fault.Damaged(problem);
    }

    /// <summary>Why no classic set can have these images, or null if one can.</summary>
    public static string? Problem(IReadOnlyList<float> angles, int size)
    {
        static bool IsOutOfRange(float angle) => angle is not (>= 0 and <= 180);
        return size is < MinSize or > MaxSize ? $"the size is {size}, but must be from {MinSize} to {MaxSize}"
            : angles.Count is < 1 or > MaxAngles
                ? $"there are {angles.Count} angles, but there must be from 1 to {MaxAngles}"
            : angles.Any(IsOutOfRange)
                ? FormattableString.Invariant($"the angle {angles.First(IsOutOfRange)} is not from 0 to 180 degrees")
            : angles.Distinct().Count() < angles.Count ? "an angle is listed twice; list each once"
            : (long)size * size * angles.Count > MaxTexels
                ? $"{angles.Count} images of {size} x {size} pass the limit of {MaxTexels} texels; "
                    + "use fewer or smaller ones"
            : null;
    }

    public override Vector3 Evaluate(Vector3 light, Vector3 view)
    {
        if (!(light.Z > 0 && view.Z > 0))
        {
            return default;
        }

        // The paper's turn by -gamma: the normal in a frame with the view along z and the light in the plane y = 0.
        Vector3 up = Vector3.Cross(view, light);
        float sinPhi = up.Length(),
            phi = MathF.Atan2(sinPhi, Vector3.Dot(view, light));
        Vector3 normal =
            sinPhi > MinSinPhi
                ? new(Vector3.Cross(up, view).Z / sinPhi, up.Z / sinPhi, view.Z)
                : new(MathF.Sqrt((view.X * view.X) + (view.Y * view.Y)), 0, view.Z);

        int passed = 0;
        while (passed < Radians.Length && phi >= Radians[passed])
        {
            passed++;
        }

        int first = Math.Max(passed - 1, 0),
            second = Math.Min(passed, Radians.Length - 1);
        float toFirst = Radians[first] - phi,
            toSecond = Radians[second] - phi;
        float share = first < second ? TurnShare(normal, phi) : OutsideTurn;
        Vector4 pixel = Fetch(first, normal, share * toFirst);
        if (first < second)
        {
            pixel = Vector4.Lerp(pixel, Fetch(second, normal, share * toSecond), toFirst / (toFirst - toSecond));
        }

        return new Vector3(pixel.X, pixel.Y, pixel.Z) / (MathF.PI * MathF.Max(light.Z, Tiny));
    }

    /// <summary>Filters one image at a point of its unit square, whose y runs downward.</summary>
    public Vector4 Bilinear(int level, int image, Vector2 point)
    {
        int size = Math.Max(Texture.Width >> level, 1);
        Span<uint> texels = Texture.Levels[level].AsSpan(image * size * size, size * size);
        Vector2 position = Vector2.Clamp((point * size) - new Vector2(0.5f), Vector2.Zero, new(size - 1));
        int x = Math.Clamp((int)position.X, 0, size - 1),
            y = Math.Clamp((int)position.Y, 0, size - 1),
            right = Math.Min(x + 1, size - 1),
            top = y * size,
            bottom = Math.Min(y + 1, size - 1) * size;
        Vector4 upper = Vector4.Lerp(
            PackedTexture.Unpack(texels[top + x]),
            PackedTexture.Unpack(texels[top + right]),
            position.X - x
        );
        Vector4 lower = Vector4.Lerp(
            PackedTexture.Unpack(texels[bottom + x]),
            PackedTexture.Unpack(texels[bottom + right]),
            position.X - x
        );
        return Vector4.Lerp(upper, lower, position.Y - y);
    }

    private protected override (string Name, object Value)[] ShaderFields(PackedTexture whole) =>
        [
            ("SIZE", Floats(Texture.Width)),
            ("IMAGE_SHARE", (float)Texture.Width / whole.Width),
            ("COUNT", angles.Length),
            ("ANGLES", Floats(Radians)),
            ("NEAR_SHARE", NearTurn),
            ("FAR_SHARE", FarTurn),
        ];

    // The paper's equation 3: k, interpolated by the sine of the normal's angle from the half vector.
    private float TurnShare(Vector3 normal, float phi)
    {
        float sin = MathF.Sin(phi / 2),
            cos = MathF.Cos(phi / 2),
            length = MathF.Max(MathF.Sqrt((normal.X * normal.X) + (normal.Z * normal.Z)), Tiny);
        float sinAlpha =
            (normal.X * sin) + (normal.Z * cos) < 0 ? 1 : MathF.Abs((normal.X * cos) - (normal.Z * sin)) / length;
        return NearTurn + ((FarTurn - NearTurn) * sinAlpha);
    }

    private Vector4 Fetch(int image, Vector3 normal, float turn)
    {
        float x = (normal.X * MathF.Cos(turn)) + (normal.Z * MathF.Sin(turn));
        return Bilinear(level: 0, image, new(0.5f + (x * (Shrink / 2)), 0.5f - (normal.Y * (Shrink / 2))));
    }
}
