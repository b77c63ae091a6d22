namespace Lustra.Numerics;

/// <summary>
/// Samples a discrete distribution in each lane by a linear search of its CDF, as the items are offered in turn.
/// </summary>
internal struct DiscreteSampler(Wide totalWeight, Wide random)
{
    private Wide rest = random * totalWeight;
    private Mask isOpen = Mask.AllBitsSet;

    /// <summary>The lanes that take this item, and their random number stretched back over [0, 1).</summary>
    public Mask Offer(Wide weight, bool isLast, out Wide reused)
    {
        // The last item takes whatever rounding has left over.
        Mask isChosen = isLast ? isOpen : isOpen & (rest < weight);
        reused = Clamp(rest / Max(weight, Tiny), 0, BelowOne);
        (rest, isOpen) = (rest - weight, isOpen & ~isChosen);
        return isChosen;
    }
}
