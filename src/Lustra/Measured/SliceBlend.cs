namespace Lustra.Measured;

/// <summary>
/// The slices of an RGL table that surround a view direction: two in theta, in one or two rows of phi.
/// </summary>
internal readonly struct SliceBlend
{
    private readonly WideInt first;
    private readonly Wide alongTheta,
        alongPhi;

    // In slices; 0 if the table has one azimuth.
    private readonly int toNextPhi;

    public SliceBlend(float[] phis, float[] thetas, Wide phi, Wide theta)
    {
        (first, alongTheta) = Knots.Locate(thetas, theta);
        if (phis.Length > 1)
        {
            (WideInt row, alongPhi) = Knots.Locate(phis, phi);
            (first, toNextPhi) = (first + (row * thetas.Length), thetas.Length);
        }
    }

    /// <summary>The blend of one entry of every slice, where slices lie <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public Wide Mix(float[] table, int stride, WideInt entry)
    {
        entry += first * stride;
        Wide near = Lerp(Gather(table, entry), Gather(table, entry + new WideInt(stride)), alongTheta);
        if (toNextPhi == 0)
        {
            return near;
        }

        entry += new WideInt(toNextPhi * stride);
        return Lerp(near, Lerp(Gather(table, entry), Gather(table, entry + new WideInt(stride)), alongTheta), alongPhi);
    }

    /// <summary>The blend of a volume's slices at a position that is given in nodes.</summary>
    public RgbWide Sample(Volume slices, Wide x, Wide y, out Wide fourth)
    {
        Wide z = ToWide(first) + alongTheta;
        VolumeCell cell = slices.Shape.Locate(new(x, y, z));
        RgbWide near = slices.Sample(ref cell, out fourth);
        if (toNextPhi == 0)
        {
            return near;
        }

        cell = slices.Shape.Locate(new(x, y, z + toNextPhi));
        RgbWide far = slices.Sample(ref cell, out Wide farFourth);
        fourth = Lerp(fourth, farFourth, alongPhi);
        return RgbWide.Lerp(near, far, alongPhi);
    }
}
