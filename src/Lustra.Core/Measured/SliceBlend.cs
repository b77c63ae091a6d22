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

    [MethodImpl(AggressiveInlining)]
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

    /// <summary>The same for entries of four numbers.</summary>
    [MethodImpl(AggressiveInlining)]
    public QuadWide Mix(Vector4[] table, int stride, WideInt entry)
    {
        entry += first * stride;
        QuadWide near = AlongTheta(table, stride, entry);
        return toNextPhi == 0 ? near : AlongPhi(near, table, stride, entry);
    }

    /// <summary>The blend of a volume's slices at a point of the unit square.</summary>
    public RgbWide Sample(Volume slices, in Vector2Wide point)
    {
        Wide x = point.X * (slices.Shape.Width - 1),
            y = point.Y * (slices.Shape.Height - 1),
            z = ToWide(first) + alongTheta;
        VolumeCell cell = slices.Shape.Locate(new(x, y, z));
        RgbWide near = slices.Sample(ref cell, out _);
        if (toNextPhi == 0)
        {
            return near;
        }

        cell = slices.Shape.Locate(new(x, y, z + toNextPhi));
        return RgbWide.Lerp(near, slices.Sample(ref cell, out _), alongPhi);
    }

    [MethodImpl(AggressiveInlining)]
    private QuadWide AlongTheta(Vector4[] table, int stride, WideInt entry) =>
        QuadWide.Lerp(QuadWide.Gather(table, entry), QuadWide.Gather(table, entry + new WideInt(stride)), alongTheta);

    [MethodImpl(NoInlining)]
    private QuadWide AlongPhi(QuadWide near, Vector4[] table, int stride, WideInt entry) =>
        QuadWide.Lerp(near, AlongTheta(table, stride, entry + new WideInt(toNextPhi * stride)), alongPhi);
}
