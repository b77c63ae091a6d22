namespace Lustra.Materials.MaterialX;

/// <summary>The nodes of MaterialX's standard library that do arithmetic, or pass channels on.</summary>
internal static class MtlxNodes
{
    /// <summary>Null if the node is none of these.</summary>
    public static Signal? Evaluate(MtlxGraph graph, MtlxElement node, string? output)
    {
        Signal In(string name, float usual = 0) => graph.In(node, name, usual);
        Signal Share() => (In("in") - In("inlow")) / (In("inhigh", 1) - In("inlow"));
        Signal Spread(Signal share) => Signal.Mix(In("outlow"), In("outhigh", 1), share);
        Signal Gamma(Signal x) => In("gamma", 1).Is(1) ? x : x.With(1 / In("gamma", 1), SignedPower);
        Signal Clamped(Signal x, string low, string high) => x.With(In(low), MathF.Max).With(In(high, 1), MathF.Min);

        return node.Category switch
        {
            "constant" => In("value"),
            "dot" => In("in"),
            "convert" => node.Child("in")?.Size is int size and > 1 ? In("in").Then(size, Vector4.UnitW) : In("in"),
            "extract" => Component(In("in"), (int)graph.Fixed(node, "index", 0).X, node),
            "separate2" or "separate3" or "separate4" => Component(In("in"), IndexOf(output?[^1] ?? 'r'), node),
            "combine2" or "combine3" or "combine4" => Combine(graph, node),
            "swizzle" => Swizzle(In("in"), MtlxGraph.Text(node, "channels") ?? "r", node),
            "add" => In("in1") + In("in2"),
            "subtract" => In("in1") - In("in2"),
            "multiply" => In("in1") * In("in2", 1),
            "divide" => In("in1") / In("in2", 1),
            "power" => In("in1").With(In("in2", 1), MathF.Pow),
            "min" => In("in1").With(In("in2"), MathF.Min),
            "max" => In("in1").With(In("in2"), MathF.Max),
            "absval" => In("in").Map(MathF.Abs),
            "sqrt" => In("in").Map(MathF.Sqrt),
            "clamp" => Clamped(In("in"), "low", "high"),
            "invert" => In("amount", 1) - In("in"),
            "mix" => Signal.Mix(In("bg"), In("fg"), In("mix")),
            "contrast" => ((In("in") - In("pivot", 0.5f)) * In("amount", 1)) + In("pivot", 0.5f),
            "remap" => Spread(Share()),
            "range" when In("doclamp").Is(0) => Spread(Gamma(Share())),
            "range" => Clamped(Spread(Gamma(Share())), "outlow", "outhigh"),
            "luminance" => Luminance(graph, node),
            "saturate" => Signal.Mix(Luminance(graph, node), In("in"), In("amount", 1)),
            _ => graph.IsDirection ? Direction(graph, node) : null,
        };
    }

    /// <summary>By letters such as <c>rgb</c> or <c>xxx</c>, as MaterialX 1.38 has them.</summary>
    public static Signal Swizzle(Signal value, string channels, MtlxElement owner) =>
        channels.Length <= 4 && channels.All(letter => IndexOf(letter) >= 0)
            ? value.Swizzle(i => IndexOf(channels[Math.Min(i, channels.Length - 1)]))
            : throw owner.Error(
                Code.Unsupported,
                $"{owner} picks the channels '{Wording.Excerpt(channels)}'. Use up to four of r, g, b and a."
            );

    /// <summary>From a normal map's levels to a normal, which is not of unit length.</summary>
    public static Signal Bumps(Signal levels, Signal scale) => ((levels * 2) - 1) * scale.Then(2, 1);

    private static int IndexOf(char channel) => "rgbaxyzw".IndexOf(channel) % 4;

    private static float SignedPower(float x, float power) => MathF.CopySign(MathF.Pow(MathF.Abs(x), power), x);

    private static Signal Component(Signal value, int index, MtlxElement node) =>
        index is >= 0 and < 4
            ? value.Swizzle(_ => index)
            : throw node.Error(Code.BadContent, $"{node} is asked for a channel that it lacks. Fix that.");

    private static Signal Combine(MtlxGraph graph, MtlxElement node)
    {
        Signal whole = 0;
        for (int part = 1, first = 0; part <= node.Category[^1] - '0' && first < 4; part++)
        {
            Signal value = graph.In(node, $"in{part}", 0).Swizzle(i => Math.Max(i - first, 0));
            whole = first == 0 ? value : whole.Then(first, value);
            first += Math.Max(node.Child($"in{part}")?.Size ?? 1, 1);
        }

        return whole;
    }

    // The default weights are those of ACEScg.
    private static Signal Luminance(MtlxGraph graph, MtlxElement node) =>
        Signal.Apply(
            (color, weights, _) => new(new Vector3(Vector3.Dot(color.AsVector3(), weights.AsVector3())), color.W),
            graph.In(node, "in", 0),
            graph.In(node, "lumacoeffs", new Vector4(0.2722287f, 0.6740818f, 0.0536895f, 0)),
            0
        );

    // In the surface's frame, where x is the tangent and z the normal.
    private static Signal? Direction(MtlxGraph graph, MtlxElement node)
    {
        Signal In(string name, Vector4 usual = default) => graph.In(node, name, usual);
        bool IsIn(string space) => (MtlxGraph.Text(node, "space") ?? space) == space;
        bool IsOwn(string name, Vector3 axis) =>
            graph.Geometric(node, name, new Vector4(axis, 0)).Constant?.AsVector3() == axis;
        static Signal Of(Func<Vector3, Vector3, float, Vector3> function, Signal a, Signal b, Signal c) =>
            Signal.Apply((x, y, z) => new(function(x.AsVector3(), y.AsVector3(), z.X), 0), a, b, c);

        return node.Category switch
        {
            "normal" => Vector4.UnitZ,
            "tangent" => Vector4.UnitX,
            "bitangent" => Vector4.UnitY,
            "normalize" => Of((v, _, _) => Vector3.Normalize(v), In("in"), 0, 0),
            "crossproduct" => Of((a, b, _) => Vector3.Cross(a, b), In("in1"), In("in2"), 0),
            "rotate3d" => Of(Rotate, In("in"), In("axis", Vector4.UnitY), In("amount")),
            "normalmap" when IsIn("tangent") && IsOwn("normal", Vector3.UnitZ) && IsOwn("tangent", Vector3.UnitX) =>
                Bumps(In("in", new(0.5f, 0.5f, 1, 1)), In("scale", Vector4.One)),
            _ => null,
        };
    }

    // MaterialX's shaders turn clockwise.
    private static Vector3 Rotate(Vector3 vector, Vector3 axis, float degrees) =>
        Vector3.Transform(
            vector,
            Quaternion.CreateFromAxisAngle(Vector3.Normalize(axis), -degrees * Directions.Degree)
        );
}
