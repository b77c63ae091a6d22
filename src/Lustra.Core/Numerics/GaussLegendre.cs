using MathNet.Numerics.Integration;

namespace Lustra.Numerics;

/// <summary>A quadrature rule on [0, 1], for normalising distributions that have no closed form.</summary>
internal static class GaussLegendre
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 32);

    public static readonly (float Node, float Weight)[] Points =
    [
        .. Rule.Abscissas.Zip(Rule.Weights, (node, weight) => ((float)node, (float)weight)),
    ];
}
