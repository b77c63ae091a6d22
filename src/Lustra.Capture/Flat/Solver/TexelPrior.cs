namespace Lustra.Capture.Flat.Solver;

/// <summary>A pixel's Gaussian prior, learnt from similar pixels, and the noise of its photographs.</summary>
internal struct TexelPrior
{
    public Texel Mean;

    /// <summary>The inverse of the covariance.</summary>
    public TexelMatrix Precision;

    /// <summary>The inverse of the variance of a residual.</summary>
    public Wide NoisePrecision;

    public void SetCovariance(TexelMatrix covariance)
    {
        covariance.Factor();
        Precision = covariance.Inverse();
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
