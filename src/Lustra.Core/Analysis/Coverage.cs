namespace Lustra.Analysis;

internal static class Coverage
{
    private const int Pairs = 1 << 14;

    /// <summary>
    /// The share of all pairs of directions above the horizon at which a material rests on data, and is not filled in.
    /// </summary>
    public static double Measure(Brdf brdf)
    {
        static Vector3Wide Even(Vector2Wide random) => Directions.FromVersine(random.Y, random.X);

        int covered = 0;
        for (int first = 0; first < Pairs; first += Lanes)
        {
            covered += Vector.CountWhereAllBitsSet(
                brdf.IsCovered(Even(Sobol.Points(first, seed: 0)), Even(Sobol.Points(first, seed: 1)))
            );
        }

        return (double)covered / Pairs;
    }
}
