namespace Lustra.Numerics;

/// <summary>
/// The shape of a grid with three axes or four. The fourth runs through slabs, which are 3D grids stacked along the
/// depth of one <see cref="Volume"/>.
/// </summary>
internal readonly record struct SlabShape(VolumeShape Slab, int Slabs = 1)
{
    /// <summary>All slabs as one volume, which is the texture.</summary>
    public VolumeShape Stack => Slab with { Depth = Slab.Depth * Slabs };

    public int Count => Stack.Count;

    public int Node(int x, int y, int z, int slab) =>
        x + (Slab.Width * (y + (Slab.Height * (z + (Slab.Depth * slab)))));

    /// <summary>Finds the cell of a point of the unit cube, and of a coordinate from 0 to 1 across the slabs.</summary>
    [MethodImpl(AggressiveInlining)]
    public SlabCell Locate(in Vector3Wide point, Wide place)
    {
        Unsafe.SkipInit(out SlabCell cell);
        cell.Near = Slab.LocateUnit(point);
        (cell.Slab, cell.Blend) = ToCell(place * (Slabs - 1), Slabs);
        cell.Near.Node += cell.Slab * Slab.Count;
        return cell;
    }

    [MethodImpl(AggressiveInlining)]
    public RgbWide Sample(Volume texels, ref SlabCell cell)
    {
        RgbWide near = texels.Sample(ref cell.Near, out _);
        if (Slabs == 1)
        {
            return near;
        }

        VolumeCell far = Far(cell);
        return RgbWide.Lerp(near, texels.Sample(ref far, out _), cell.Blend);
    }

    /// <summary>Adds each lane's value to the nodes of its cell, by their filter weights.</summary>
    public void Splat(ref SlabCell cell, in RgbWide values, Vector4[] nodes)
    {
        Volume.Splat(Slab, ref cell.Near, values * (1 - cell.Blend), nodes);
        if (Slabs > 1)
        {
            VolumeCell far = Far(cell);
            Volume.Splat(Slab, ref far, values * cell.Blend, nodes);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private VolumeCell Far(in SlabCell cell) => cell.Near with { Node = cell.Near.Node + new WideInt(Slab.Count) };
}

/// <summary>A cell of one slab, and how far a position lies toward the same cell of the next.</summary>
internal struct SlabCell
{
    public VolumeCell Near;
    public WideInt Slab;
    public Wide Blend;
}
