using System.Runtime.CompilerServices;
using Lustra.Runtime.Files;
using static Lustra.Runtime.AxisLimits;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Runtime.Anisotropic;

/// <summary>
/// The aligned layout with a fourth axis, the half vector's azimuth, as slabs of one volume: two fetches a light.
/// docs/formats.md states the formulas, the eleven axis parameters and the symmetry.
/// </summary>
internal sealed class StoredAnisotropicSet(
    PackedTexture texture,
    int slabs,
    float[] axes,
    Symmetry symmetry,
    string origin
) : StoredSet(texture, origin)
{
    public const string Name = "anisotropic";

    // Made on first use, as a game that only uploads the texels never needs it.
    private AnisotropicEvaluator? evaluator;

    public override string Layout => Name;

    public override bool IsIsotropic => false;

    public override string Dimensions =>
        $"{Texture.Width} x {Texture.Height} x {Texture.Depth / slabs} x {slabs} texels";

    public int Slabs => slabs;

    public float[] Axes => axes;

    public Symmetry Symmetry => symmetry;

    internal override Vector2 Grain { get; } =
        new((float)Math.Cos(axes[0] * Math.PI / 180), (float)Math.Sin(axes[0] * Math.PI / 180));

    internal override (string Name, object Value)[] Fields => [("axes", axes), ("folds", Folds)];

    internal override float CosineOffset => axes[8];

    private protected override string[] ShaderFiles => ["axes", "anisotropic"];

    private float[] Folds => [slabs, symmetry.Quadrants, symmetry.IsReciprocal ? 1 : 0, symmetry.IsHanded ? 1 : 0];

    public static StoredAnisotropicSet Read(PackedTexture texture, SetMetadata metadata)
    {
        CheckVolume(texture, Name);
        float[] axes = metadata.Numbers("axes"),
            folds = metadata.Numbers("folds");
        bool isValid =
            axes is [>= -180 and <= 180, _, _, >= 0 and <= 1, _, _, >= -0.5f and <= 1, _, _, _, >= 0 and <= 1]
            && axes[9] is >= 1 and <= MaxScale
            && ((float[])[axes[1], axes[2], axes[4], axes[5], axes[7], axes[8]]).All(IsScale);
        if (!isValid)
        {
            throw Fault.Damaged("its 'axes' are not eleven numbers in range");
        }

        return
            folds is [>= 2 and var slabs, 1 or 2 or 4, 0 or 1, 0 or 1]
            && slabs % 1 == 0
            && texture.Depth % slabs == 0
            && texture.Depth >= 2 * slabs
            ? new(texture, (int)slabs, axes, new((int)folds[1], folds[2] > 0, folds[3] > 0), metadata.Origin)
            : throw Fault.Damaged("its 'folds' are not four numbers that suit its texels");
    }

    public override Vector3 Evaluate(Vector3 light, Vector3 view) =>
        evaluator is { } ready
            ? ready.Evaluate(light, view)
            : EvaluateFirst(new Vector4(light, 0), new Vector4(view, 0));

    private protected override (string Name, object Value)[] ShaderFields(PackedTexture whole) =>
        [
            ("SIZE", Floats(Texture.Width, Texture.Height, Texture.Depth / slabs, slabs)),
            ("TEXEL_SIZE", Floats(1f / whole.Width, 1f / whole.Height, 1f / whole.Depth)),
            ("SLAB_DEPTH", (float)Texture.Depth / slabs),
            ("GRAIN", Floats(Grain.X, Grain.Y)),
            ("HALF_BENDS", Floats(axes[1], axes[2])),
            ("HALF_ROOT", axes[3]),
            ("TURN_BENDS", Floats(axes[4], axes[5])),
            ("EDGE_CROWDING", axes[6]),
            ("DIFFERENCE_BEND", axes[7]),
            ("COSINE_OFFSET", axes[8]),
            ("HALF_ZOOM", axes[9]),
            ("COSINE_POWER", axes[10]),
            ("QUADRANTS", Folds[1]),
            ("RECIPROCAL", Folds[2]),
            ("HANDED", Folds[3]),
        ];

    // As in the aligned layout: a Vector3 that is handed on would be kept on the stack in the usual path too.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector3 EvaluateFirst(Vector4 light, Vector4 view)
    {
        Volatile.Write(ref evaluator, new(this));
        return Evaluate(new(light.X, light.Y, light.Z), new(view.X, view.Y, view.Z));
    }
}
