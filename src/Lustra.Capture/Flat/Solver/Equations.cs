namespace Lustra.Capture.Flat.Solver;

/// <summary>The normal equations of a packet of texels, with their prior.</summary>
internal struct Equations
{
    public TexelMatrix Curvature;

    /// <summary>Minus half the gradient of the cost.</summary>
    public Texel Downhill;

    /// <summary>Twice the negative logarithm of the posterior, up to a constant.</summary>
    public Wide Cost;

    /// <summary>The curvature's factor, with each unknown held fast that presses against its limit.</summary>
    public readonly TexelMatrix Factor(in Texel texel, Wide damping)
    {
        TexelMatrix system = Curvature;
        for (int i = 0; i < Texel.Count; i++)
        {
            Mask isHeld =
                (~(texel[i] > Texel.Least[i]) & (Downhill[i] < 0)) | (~(texel[i] < Texel.Most[i]) & (Downhill[i] > 0));
            system[TexelMatrix.At(i, i)] *= 1 + Select(isHeld, new(1e5f), damping);
        }

        system.Factor();
        return system;
    }

    public void Take(Mask mask, in Equations other)
    {
        Texel.Take(mask, other.Curvature, Curvature);
        Texel.Take(mask, other.Downhill, Downhill);
        Cost = Select(mask, other.Cost, Cost);
    }
}
