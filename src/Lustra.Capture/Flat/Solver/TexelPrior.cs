namespace Lustra.Capture.Flat.Solver;

/// <summary>A pixel's Gaussian prior, learnt from similar pixels, and the noise of its photographs.</summary>
internal struct TexelPrior
{
    public Texel Mean;

    /// <summary>The inverse of the covariance.</summary>
    public TexelMatrix Precision;

    /// <summary>The inverse of the variance of a residual.</summary>
    public Wide NoisePrecision;

    private readonly Mask IsMixed => (Mean[Texel.Metallic] > 0) & (Mean[Texel.Metallic] < 1);

    /// <summary>Metallic is held at its mean, whatever the covariance says of it.</summary>
    public void SetCovariance(TexelMatrix covariance)
    {
        for (int i = 0; i < Texel.Count; i++)
        {
            covariance[TexelMatrix.At(Math.Max(i, Texel.Metallic), Math.Min(i, Texel.Metallic))] = default;
        }

        covariance[TexelMatrix.At(Texel.Metallic, Texel.Metallic)] = new(1e-7f);
        covariance.Factor();
        Precision = covariance.Inverse();
    }

    /// <summary>
    /// Holds metallic at 0 or 1, and leaves it free about any value between, as at the edge of a metal.
    /// </summary>
    public void SetMetallic(Wide metallic)
    {
        Mean[Texel.Metallic] = metallic;
        Precision[TexelMatrix.At(Texel.Metallic, Texel.Metallic)] = Select(IsMixed, new(1 / (0.3f * 0.3f)), new(1e7f));
    }

    public readonly TexelPrior HoldingColorOf(in Texel texel)
    {
        TexelPrior held = this;
        for (int c = 0; c < 3; c++)
        {
            held.Mean[c] = texel[c];
            for (int i = 0; i < Texel.Count; i++)
            {
                held.Precision[TexelMatrix.At(Math.Max(i, c), Math.Min(i, c))] = new(i == c ? 1e6f : 0);
            }
        }

        return held;
    }

    /// <summary>The texel with a metallic that was held set exactly.</summary>
    public readonly Texel WithKind(Texel texel)
    {
        texel[Texel.Metallic] = Select(IsMixed, texel[Texel.Metallic], Mean[Texel.Metallic]);
        return texel;
    }

    public void Add(in TexelPrior other, Wide share)
    {
        for (int i = 0; i < Texel.Count; i++)
        {
            Mean[i] = MultiplyAdd(other.Mean[i], share, Mean[i]);
        }

        for (int i = 0; i < TexelMatrix.Length; i++)
        {
            Precision[i] = MultiplyAdd(other.Precision[i], share, Precision[i]);
        }

        NoisePrecision = MultiplyAdd(other.NoisePrecision, share, NoisePrecision);
    }
}
