using Lustra.Reflectance;

namespace Lustra.Measured.Lab;

/// <summary>
/// Values on a grid of the root of theta_h, phi_d and theta_d, and for an anisotropic material phi_h too. The slabs of phi_h are
/// stacked along the depth of one volume.
/// </summary>
internal sealed class AngleGrid
{
    private readonly int[] sides;
    private readonly Volume volume;

    /// <summary>Takes the number of nodes along theta_h, phi_d, theta_d and phi_h; one along the last makes it isotropic.</summary>
    public AngleGrid(params int[] sides) => (this.sides, volume) = (sides, new(new(sides[0], sides[1], sides[2] * sides[3])));

    public Vector4[] Nodes => volume.Nodes;

    private bool IsIsotropic => sides[3] == 1;

    /// <summary>The place of pairs of directions in any grid of that kind, from 0 to 1 along each axis.</summary>
    public static (Vector3Wide Place, Wide Turn) Locate(in Vector3Wide light, in Vector3Wide view, bool isIsotropic)
    {
        var angles = new HalfDifference(light, view);
        Wide turn = isIsotropic ? default : Fraction((light + view).Phi * (0.5f / Pi)), azimuth = angles.Difference.Phi * (0.5f / Pi);

        // Where theta_h vanishes only the sum of the two azimuths has a meaning.
        return (new(Sqrt(Max(angles.ThetaHalf, 0) * (2 / Pi)), isIsotropic ? 2 * Abs(azimuth) : Fraction(azimuth + turn), angles.Difference.Theta * (2 / Pi)), turn);
    }

    public RgbWide At(in Vector3Wide light, in Vector3Wide view) => At(Locate(light, view, IsIsotropic));

    public RgbWide At(in (Vector3Wide Place, Wide Turn) point)
    {
        VolumeCell cell = Cell(point, out Wide blend);
        RgbWide value = volume.Sample(ref cell, out _);
        cell.Node += NextSlab;
        return IsIsotropic ? value : RgbWide.Lerp(value, volume.Sample(ref cell, out _), blend);
    }

    /// <summary>Adds values to the nodes about their places, by their filter weights.</summary>
    public void Splat(in (Vector3Wide Place, Wide Turn) point, in RgbWide values)
    {
        VolumeCell cell = Cell(point, out Wide blend);
        Volume.Splat(volume.Shape, ref cell, values * (1 - blend), Nodes);
        if (!IsIsotropic)
        {
            cell.Node += NextSlab;
            Volume.Splat(volume.Shape, ref cell, values * blend, Nodes);
        }
    }

    /// <summary>Averages the nodes that stand for one pair of directions: those at the poles, and at both ends of a full turn.</summary>
    public void JoinSeams()
    {
        int[] strides = Strides(sides);
        void Join(int axis, int step, int poleAxis)
        {
            foreach (int first in LineStarts(sides, axis).Where(first => poleAxis < 0 || first / strides[poleAxis] % sides[poleAxis] == 0))
            {
                Vector4 sum = default;
                for (int i = 0; i < sides[axis]; i += step)
                {
                    sum += Nodes[first + (i * strides[axis])];
                }

                for (int i = 0; i < sides[axis]; i += step)
                {
                    Nodes[first + (i * strides[axis])] = sum / (((sides[axis] - 1) / step) + 1);
                }
            }
        }

        Join(IsIsotropic ? 1 : 3, step: 1, poleAxis: 0);
        Join(1, step: 1, poleAxis: 2);
        if (!IsIsotropic)
        {
            Join(1, sides[1] - 1, poleAxis: -1);
            Join(3, sides[3] - 1, poleAxis: -1);
        }
    }

    /// <summary>A finer grid, by cubic B-spline subdivision, which rounds off the creases of this one. A side stays, or has its cells halved.</summary>
    public AngleGrid Refined(int[] finer)
    {
        AngleGrid grid = this;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            grid = finer[axis] == sides[axis] ? grid : grid.Subdivided(axis);
        }

        grid.JoinSeams();
        return grid;
    }

    private WideInt NextSlab => new(sides[0] * sides[1] * sides[2]);

    private static int[] Strides(int[] sides) => [1, sides[0], sides[0] * sides[1], sides[0] * sides[1] * sides[2]];

    private static IEnumerable<int> LineStarts(int[] sides, int axis)
    {
        int stride = Strides(sides)[axis];
        return Enumerable.Range(0, sides[0] * sides[1] * sides[2] * sides[3] / sides[axis]).Select(line => (line % stride) + (line / stride * stride * sides[axis]));
    }

    private VolumeCell Cell(in (Vector3Wide Place, Wide Turn) point, out Wide blend)
    {
        VolumeCell cell = new VolumeShape(sides[0], sides[1], sides[2]).LocateUnit(point.Place);
        WideInt slab = ToIndex(point.Turn * (sides[3] - 1), Math.Max(sides[3] - 2, 0));
        blend = (point.Turn * (sides[3] - 1)) - ToWide(slab);
        cell.Node += slab * NextSlab;
        return cell;
    }

    private AngleGrid Subdivided(int axis)
    {
        int count = sides[axis], stride = Strides(sides)[axis];
        var result = new AngleGrid([.. sides.Select((side, i) => i == axis ? (2 * side) - 1 : side)]);
        foreach (var (from, to) in LineStarts(sides, axis).Zip(LineStarts(result.sides, axis)))
        {
            for (int i = 0; i < count; i++)
            {
                Vector4 here = Nodes[from + (i * stride)];
                bool isInner = i > 0 && i < count - 1;
                result.Nodes[to + (2 * i * stride)] = isInner ? (Nodes[from + ((i - 1) * stride)] + (6 * here) + Nodes[from + ((i + 1) * stride)]) / 8 : here;
                if (i > 0)
                {
                    result.Nodes[to + (((2 * i) - 1) * stride)] = (Nodes[from + ((i - 1) * stride)] + here) / 2;
                }
            }
        }

        return result;
    }
}
