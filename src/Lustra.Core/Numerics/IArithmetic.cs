namespace Lustra.Numerics;

/// <summary>
/// What the solvers need of a number. Through it one solver serves a single problem in doubles, or a problem in each
/// lane of a vector. The implementations are structs, so the compiler inlines them.
/// </summary>
internal interface IArithmetic<T>
{
    static abstract T Scale(T a, double factor);

    static abstract T Multiply(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T Max(T a, double least);

    static abstract T InverseSqrt(T a);

    static abstract T Dot(ReadOnlySpan<T> a, ReadOnlySpan<T> b);

    /// <summary><c>a &lt; b ? then : otherwise</c>, in each lane.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    static abstract bool AnyLess(T a, T b);
}

internal readonly struct Doubles : IArithmetic<double>
{
    public static double Scale(double a, double factor) => a * factor;

    public static double Multiply(double a, double b) => a * b;

    public static double Subtract(double a, double b) => a - b;

    public static double Max(double a, double least) => Math.Max(a, least);

    public static double InverseSqrt(double a) => 1 / Math.Sqrt(a);

    [MethodImpl(AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += Vector.LoadUnsafe(in a[0], (nuint)i) * Vector.LoadUnsafe(in b[0], (nuint)i);
        }

        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double IfLess(double a, double b, double then, double otherwise) => a < b ? then : otherwise;

    public static bool AnyLess(double a, double b) => a < b;
}

internal readonly struct Wides : IArithmetic<Wide>
{
    public static Wide Scale(Wide a, double factor) => a * (float)factor;

    public static Wide Multiply(Wide a, Wide b) => a * b;

    public static Wide Subtract(Wide a, Wide b) => a - b;

    public static Wide Max(Wide a, double least) => WideMath.Max(a, (float)least);

    public static Wide InverseSqrt(Wide a) => 1 / Sqrt(a);

    [MethodImpl(AggressiveInlining)]
    public static Wide Dot(ReadOnlySpan<Wide> a, ReadOnlySpan<Wide> b) => WideMath.Dot(a, b);

    public static Wide IfLess(Wide a, Wide b, Wide then, Wide otherwise) => Select(a < b, then, otherwise);

    public static bool AnyLess(Wide a, Wide b) => Any(a < b);
}
