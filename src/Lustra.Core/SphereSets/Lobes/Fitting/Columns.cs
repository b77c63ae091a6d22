namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>Linear algebra on columns that hold one number for each test light.</summary>
internal static class Columns
{
    public static int Length => TestLights.Packets.Length;

    public static Span<Wide> Column(this Wide[] columns, int index) => columns.AsSpan(index * Length, Length);

    public static float Dot(ReadOnlySpan<Wide> a, ReadOnlySpan<Wide> b) => Vector.Sum(WideMath.Dot(a, b));

    /// <summary>A step of Gram-Schmidt: subtracts the projection onto a unit column.</summary>
    public static void Reject(Span<Wide> column, ReadOnlySpan<Wide> unit) =>
        AddScaled(column, unit, -Dot(column, unit));

    /// <summary>A column that is nearly zero stays so.</summary>
    public static void Normalize(Span<Wide> column) =>
        AddScaled(column, column, (1 / MathF.Sqrt(Dot(column, column) + 1e-9f)) - 1);

    public static void AddScaled(Span<Wide> target, ReadOnlySpan<Wide> source, float factor)
    {
        source = source[..target.Length];
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = MultiplyAdd(source[i], new(factor), target[i]);
        }
    }
}
