namespace Lustra.SphereSets.Solving;

/// <summary>
/// Texels on three axes or four. The fourth runs through slabs, which are volumes that follow each other in depth.
/// </summary>
internal readonly record struct TexelGrid(VolumeShape Slab, int Slabs = 1)
{
    /// <summary>All slabs as one volume, which is the texture.</summary>
    public VolumeShape Stack => Slab with { Depth = Slab.Depth * Slabs };

    public int Count => Stack.Count;

    public int Node(int x, int y, int z, int slab) =>
        x + (Slab.Width * (y + (Slab.Height * (z + (Slab.Depth * slab)))));

    /// <summary>
    /// Finds the cell of a point of the unit cube and a place along the slabs, of which there are two or more.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public TexelCell Locate(in Vector3Wide point, Wide place)
    {
        Unsafe.SkipInit(out TexelCell cell);
        cell.Near = Slab.LocateUnit(point);
        place *= Slabs - 1;
        cell.Slab = ToIndex(place, Slabs - 2);
        cell.Blend = Clamp(place - ToWide(cell.Slab), 0, 1);
        cell.Near.Node += cell.Slab * Slab.Count;
        return cell;
    }

    [MethodImpl(AggressiveInlining)]
    public RgbWide Sample(Volume texels, ref TexelCell cell)
    {
        RgbWide near = texels.Sample(ref cell.Near, out _);
        if (Slabs == 1)
        {
            return near;
        }

        VolumeCell far = Far(cell);
        return RgbWide.Lerp(near, texels.Sample(ref far, out _), cell.Blend);
    }

    /// <summary>Adds a value a lane to the nodes about it, by their filter weights.</summary>
    public void Splat(ref TexelCell cell, in RgbWide values, Vector4[] nodes)
    {
        Volume.Splat(Slab, ref cell.Near, values * (1 - cell.Blend), nodes);
        if (Slabs > 1)
        {
            VolumeCell far = Far(cell);
            Volume.Splat(Slab, ref far, values * cell.Blend, nodes);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private VolumeCell Far(in TexelCell cell) => cell.Near with { Node = cell.Near.Node + new WideInt(Slab.Count) };
}

/// <summary>A cell of one slab, and how far a position lies toward the same cell of the next.</summary>
internal struct TexelCell
{
    public VolumeCell Near;
    public WideInt Slab;
    public Wide Blend;
}
