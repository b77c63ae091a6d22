using System.Runtime.CompilerServices;
using Lustra.Runtime.Files;
using static Lustra.Runtime.AxisLimits;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Runtime.Aligned;

/// <summary>
/// The BRDF in one volume over theta_h, phi_d and theta_d, so a light costs one fetch. docs/formats.md states the
/// formulas and the five axis parameters.
/// </summary>
internal sealed class StoredAlignedSet(PackedTexture texture, float[] axes, string origin) : StoredSet(texture, origin)
{
    public const string Name = "aligned";

    // Made on first use, as a game that only uploads the texels never needs it.
    private AlignedEvaluator? evaluator;

    public override string Layout => Name;

    public override string Dimensions => $"{Texture.Width} x {Texture.Height} x {Texture.Depth} texels";

    public float[] Axes => axes;

    internal override (string Name, object Value)[] Fields => [("axes", axes)];

    internal override float CosineOffset => axes[4];

    private protected override string[] ShaderFiles => ["axes", "aligned"];

    public static StoredAlignedSet Read(PackedTexture texture, SetMetadata metadata)
    {
        CheckVolume(texture, Name);
        float[] axes = metadata.Numbers("axes");
        bool isValid =
            axes is [_, >= 0 and <= 1, >= -0.5f and <= 1, _, _]
            && IsScale(axes[0])
            && IsScale(axes[3])
            && IsScale(axes[4]);
        return isValid
            ? new(texture, axes, metadata.Origin)
            : throw Fault.Damaged("its 'axes' are not five numbers in range");
    }

    public override Vector3 Evaluate(Vector3 light, Vector3 view) =>
        evaluator is { } ready
            ? ready.Evaluate(light, view)
            : EvaluateFirst(new Vector4(light, 0), new Vector4(view, 0));

    private protected override (string Name, object Value)[] ShaderFields(PackedTexture whole) =>
        [
            ("SIZE", Floats(Texture.Width, Texture.Height, Texture.Depth)),
            ("TEXEL_SIZE", Floats(1f / whole.Width, 1f / whole.Height, 1f / whole.Depth)),
            ("HALF_BEND", axes[0]),
            ("HALF_ROOT", axes[1]),
            ("EDGE_CROWDING", axes[2]),
            ("DIFFERENCE_BEND", axes[3]),
            ("COSINE_OFFSET", axes[4]),
        ];

    // Handing a Vector3 on would make the JIT keep it on the stack in the usual path too, which triples a call's time.
    // Threads that race here make equal evaluators, and either may stay.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector3 EvaluateFirst(Vector4 light, Vector4 view)
    {
        Volatile.Write(ref evaluator, new(Texture, axes));
        return Evaluate(new(light.X, light.Y, light.Z), new(view.X, view.Y, view.Z));
    }
}
