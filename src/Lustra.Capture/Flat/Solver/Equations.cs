namespace Lustra.Capture.Flat.Solver;

/// <summary>The normal equations of a packet of texels, with their prior.</summary>
internal struct Equations
{
    public TexelMatrix Hessian;

    /// <summary>Minus half the gradient of the cost.</summary>
    public Texel Right;

    /// <summary>Twice the negative logarithm of the posterior, up to a constant.</summary>
    public Wide Cost;

    /// <summary>
    /// The Cholesky factor of the damped Hessian. An unknown on a bound that is pushed outward is pinned.
    /// </summary>
    public readonly TexelMatrix Factor(in Texel texel, Wide damping)
    {
        TexelMatrix system = Hessian;
        for (int i = 0; i < Texel.Count; i++)
        {
            Mask isPinned =
                (~(texel[i] > Texel.Least[i]) & (Right[i] < 0)) | (~(texel[i] < Texel.Most[i]) & (Right[i] > 0));
            system[TexelMatrix.At(i, i)] *= 1 + Select(isPinned, new(1e5f), damping);
        }

        system.Factor();
        return system;
    }

    public void Take(Mask mask, in Equations other)
    {
        Texel.Take(mask, other.Hessian, Hessian);
        Texel.Take(mask, other.Right, Right);
        Cost = Select(mask, other.Cost, Cost);
    }
}
