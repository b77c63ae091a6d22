namespace Lustra.Numerics;

/// <summary>
/// Samples a discrete distribution in each lane by a linear search of its CDF. The caller offers the items in turn, so
/// no table is needed.
/// </summary>
internal struct DiscreteSampler(Wide totalWeight, Wide random)
{
    private Wide rest = random * totalWeight;
    private Mask isUndecided = Mask.AllBitsSet;

    /// <summary>Gives the lanes that choose this item, and their random number rescaled to [0, 1) for reuse.</summary>
    public Mask Offer(Wide weight, bool isLast, out Wide reused)
    {
        // The last item takes whatever rounding has left over.
        Mask isChosen = isLast ? isUndecided : isUndecided & (rest < weight);
        reused = Clamp(rest / Max(weight, Tiny), 0, BelowOne);
        (rest, isUndecided) = (rest - weight, isUndecided & ~isChosen);
        return isChosen;
    }
}
