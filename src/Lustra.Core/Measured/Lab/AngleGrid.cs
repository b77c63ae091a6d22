namespace Lustra.Measured.Lab;

/// <summary>Values on a grid over <see cref="AngleAxes"/>, with a slab for each phi_h.</summary>
internal sealed class AngleGrid
{
    private readonly int[] sides,
        strides;
    private readonly SlabShape shape;
    private readonly Volume volume;

    /// <summary>
    /// Takes the number of nodes along theta_h, phi_d, theta_d and phi_h; one along the last makes it isotropic.
    /// </summary>
    public AngleGrid(int[] sides, Vector4[]? nodes = null)
    {
        (this.sides, shape) = (sides, new(new(sides[0], sides[1], sides[2]), sides[3]));
        strides = [1, sides[0], sides[0] * sides[1], sides[0] * sides[1] * sides[2]];
        volume = new(shape.Stack, nodes ?? new Vector4[shape.Count]);
    }

    public Vector4[] Nodes => volume.Nodes;

    private bool IsIsotropic => sides[3] == 1;

    public RgbWide At(in (Vector3Wide Place, Wide Turn) point)
    {
        SlabCell cell = shape.Locate(point.Place, point.Turn);
        return shape.Sample(volume, ref cell);
    }

    /// <summary>Adds values to the nodes about their places, by their filter weights.</summary>
    public void Splat(in (Vector3Wide Place, Wide Turn) point, in RgbWide values)
    {
        SlabCell cell = shape.Locate(point.Place, point.Turn);
        shape.Splat(ref cell, values, Nodes);
    }

    /// <summary>Adds the gradient of the squared second and first differences along every axis.</summary>
    public void AddStiffness(Vector4[] gradient, float bending, float tension)
    {
        Vector4[] nodes = Nodes;
        foreach (var (count, stride) in sides.Zip(strides))
        {
            for (int start = 0; start < nodes.Length; start += count * stride)
            {
                for (int i = start + stride, end = start + (count * stride); i < end; i++)
                {
                    Vector4 difference = nodes[i] - nodes[i - stride],
                        bend = i + stride < end ? (nodes[i + stride] - nodes[i] - difference) * bending : default;
                    gradient[i - stride] += bend - (difference * tension);
                    gradient[i] += (difference * tension) - (2 * bend);
                    gradient[Math.Min(i + stride, end - 1)] += bend;
                }
            }
        }
    }

    /// <summary>
    /// Averages the nodes that stand for one pair of directions: those at the poles, and at both ends of a full turn.
    /// </summary>
    public void JoinSeams()
    {
        void Join(int axis, int step, int poleAxis)
        {
            bool IsOnSeam(int node) => poleAxis < 0 || node / strides[poleAxis] % sides[poleAxis] == 0;
            foreach (int first in LineStarts(axis).Where(IsOnSeam))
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

    /// <summary>
    /// Turns weights into the distance along the axes to the nearest node that has any, with each axis of length 1.
    /// </summary>
    public void BecomeDistances()
    {
        Vector4[] nodes = Nodes;
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = new(nodes[i].X > 0 ? 0 : sides.Length);
        }

        foreach (var (axis, stride) in strides.Index().Where(axis => sides[axis.Index] > 1))
        {
            var step = new Vector4(1f / (sides[axis] - 1));
            foreach (int first in LineStarts(axis))
            {
                int last = first + ((sides[axis] - 1) * stride);
                for (int up = first + stride, down = last - stride; up <= last; up += stride, down -= stride)
                {
                    nodes[up] = Vector4.Min(nodes[up], nodes[up - stride] + step);
                    nodes[down] = Vector4.Min(nodes[down], nodes[down + stride] + step);
                }
            }
        }

        JoinSeams();
    }

    /// <summary>
    /// A finer grid, by four-point subdivision, which keeps the nodes of this one and rounds off its creases. A side
    /// stays, or has its cells halved.
    /// </summary>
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

    private IEnumerable<int> LineStarts(int axis) =>
        Enumerable
            .Range(0, strides[3] * sides[3] / sides[axis])
            .Select(line => (line % strides[axis]) + (line / strides[axis] * strides[axis] * sides[axis]));

    private AngleGrid Subdivided(int axis)
    {
        int count = sides[axis],
            stride = strides[axis];
        var result = new AngleGrid([.. sides.Select((side, i) => i == axis ? (2 * side) - 1 : side)]);
        foreach (var (from, to) in LineStarts(axis).Zip(result.LineStarts(axis)))
        {
            for (int i = 0; i < count; i++)
            {
                int at = from + (i * stride);
                result.Nodes[to + (2 * i * stride)] = Nodes[at];
                if (i > 0)
                {
                    Vector4 near = Nodes[at - stride] + Nodes[at],
                        far = i > 1 && i < count - 1 ? Nodes[at - (2 * stride)] + Nodes[at + stride] : near;
                    result.Nodes[to + (((2 * i) - 1) * stride)] = ((9 * near) - far) / 16;
                }
            }
        }

        return result;
    }
}
