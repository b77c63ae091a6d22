namespace Lustra.Materials.MaterialX;

/// <summary>An image as a node reads it, at <c>uv Scale + Offset</c>.</summary>
/// <param name="File">Its path from the document's folder.</param>
/// <param name="Space">One of a map's spaces.</param>
/// <param name="Scale">Its copies in a unit of texture coordinates.</param>
/// <param name="Offset">In its own widths and heights.</param>
internal sealed record PlacedImage(string File, string Space, Vector2 Scale, Vector2 Offset);

/// <summary>Four components, each a linear function of one channel of an image, as a model's maps are.</summary>
/// <param name="Image">Null for the texture coordinates themselves.</param>
/// <param name="Channels">The index of each component's channel.</param>
/// <param name="Black">The value where the channel is 0.</param>
/// <param name="White">The value where it is 1.</param>
internal sealed record Ramp(PlacedImage? Image, Vector4 Channels, Vector4 Black, Vector4 White)
{
    public static readonly Vector4 InOrder = new(0, 1, 2, 3);
}

internal delegate Vector4 Operation(Vector4 a, Vector4 b, Vector4 c);

/// <summary>
/// What a node gives, in four components; a number fills all four. It is a constant, a <see cref="Ramp"/>, or else an
/// operation that must be done for each texel.
/// </summary>
internal sealed class Signal
{
    public Vector4? Constant { get; private init; }

    public Ramp? Ramp { get; private init; }

    public Operation? Operation { get; private init; }

    /// <summary>The operation's three.</summary>
    public Signal[] Operands { get; private init; } = [];

    public static implicit operator Signal(Vector4 value) => new() { Constant = value };

    public static implicit operator Signal(float value) => new Vector4(value);

    public static implicit operator Signal(Ramp ramp) =>
        ramp.Black == ramp.White ? ramp.Black : new Signal { Ramp = ramp };

    public static Signal operator +(Signal a, Signal b) => Linear((x, y, _) => x + y, a, b, 0);

    public static Signal operator -(Signal a, Signal b) => Linear((x, y, _) => x - y, a, b, 0);

    public static Signal operator *(Signal a, Signal b) => Linear((x, y, _) => x * y, a, b, 0);

    public static Signal operator /(Signal a, Signal b) => a * b.Map(x => x == 0 ? 0 : 1 / x);

    public static Signal Mix(Signal from, Signal to, Signal share) =>
        share.Is(0) ? from
        : share.Is(1) ? to
        : Linear(Vector4.Lerp, from, to, share);

    public static Signal Apply(Operation operation, Signal a, Signal b, Signal c) =>
        (a.Constant, b.Constant, c.Constant) is ({ } x, { } y, { } z)
            ? operation(x, y, z)
            : new Signal { Operation = operation, Operands = [a, b, c] };

    public bool Is(float value) => Constant?.AsVector3() == new Vector3(value);

    public Signal Map(Func<float, float> function) => With(0, (x, _) => function(x));

    public Signal With(Signal other, Func<float, float, float> f) =>
        Apply((a, b, _) => new(f(a.X, b.X), f(a.Y, b.Y), f(a.Z, b.Z), f(a.W, b.W)), this, other, 0);

    /// <summary>Each component becomes the one that <paramref name="sourceOf"/> gives for its index.</summary>
    public Signal Swizzle(Func<int, int> sourceOf)
    {
        var (x, y, z, w) = (sourceOf(0), sourceOf(1), sourceOf(2), sourceOf(3));
        Vector4 Pick(Vector4 v) => new(v[x], v[y], v[z], v[w]);
        return Ramp is { } ramp
            ? new Ramp(ramp.Image, Pick(ramp.Channels), Pick(ramp.Black), Pick(ramp.White))
            : Apply((v, _, _) => Pick(v), this, 0, 0);
    }

    /// <summary>This signal's first components, and from the index <paramref name="first"/> on the other's.</summary>
    public Signal Then(int first, Signal other)
    {
        Vector4 isOthers = Vector4.Clamp(Ramp.InOrder - new Vector4(first - 1), Vector4.Zero, Vector4.One);
        return Linear((a, b, _) => Vector4.Lerp(a, b, isOthers), this, other, 0);
    }

    // For an operation that works on each component alone, and is linear in each operand alone.
    private static Signal Linear(Operation operation, Signal a, Signal b, Signal c)
    {
        Vector4 At(Vector4 end) => operation(a.Constant ?? end, b.Constant ?? end, c.Constant ?? end);
        return Array.FindAll([a, b, c], operand => operand.Constant is null) is [{ Ramp: { } ramp }]
            ? ramp with { Black = At(ramp.Black), White = At(ramp.White) }
            : Apply(operation, a, b, c);
    }
}
