namespace Lustra.Numerics;

/// <summary>Picks one of several weighted items in each lane, as they are offered in turn.</summary>
internal struct LobeChooser(Wide totalWeight, Wide random)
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
