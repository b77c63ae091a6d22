using System.Collections.Concurrent;
using Lustra.SphereSets.Solving;
using Lustra.Training;

namespace Lustra.SphereSets.Aligned;

/// <summary>
/// A cheap estimate of what one axis of an aligned set loses. The loss of a trilinear fit is close to the sum, over the
/// axes, of the loss of piecewise-linear fits to lines along that axis. Each of those is a tridiagonal system, and each
/// lane holds one line.
/// </summary>
internal sealed class AxisLines
{
    // Keeps a weight above 0 at black.
    private const float MinSquare = 3e-3f;

    // Lower than in TexelSolver, or the few lines that cross a high peak would outweigh all others.
    private const float EnergyWeight = 0.003f;

    private readonly int axis,
        points;
    private readonly TrainingPacket[] samples;

    // The points of one line. Every line has the same coordinates along the axis.
    private readonly DirectionPair[] places;
    private readonly ConcurrentDictionary<float, Lazy<Target[]>> targets = new();

    /// <summary>The numbers of lines and points are multiples of the widest vector.</summary>
    public AxisLines(Brdf source, int axis, int lines, int points, int threads)
    {
        (this.axis, this.points) = (axis, points);
        samples = new TrainingPacket[lines / Lanes * points];
        Workers.For(lines / Lanes, threads, packet =>
        {
            Vector2Wide across = Sobol.Points(packet * Lanes, seed: axis);
            for (int i = 0; i < points; i++)
            {
                Vector3Wide point = InCube(new((i + 0.5f) / points), across);
                samples[(packet * points) + i] = TrainingSet.SampleAt(
                    source,
                    point,
                    1f / (lines * points),
                    packet * Lanes
                );
            }
        });
        places = new DirectionPair[points / Lanes];
        for (int i = 0; i < places.Length; i++)
        {
            Vector3Wide point = InCube(Counting((i * Lanes) + 0.5f) / points, new(new(0.5f), new(0.5f)));
            var (light, view, _) = TrainingSet.PlaceBySide(point, 1);
            places[i] = new(light, view);
        }
    }

    /// <summary>The loss of the best fit with this many nodes along each line.</summary>
    public float Loss(AlignedAxes axes, int nodes)
    {
        Span<int> cells = stackalloc int[points];
        Span<float> fractions = stackalloc float[points];
        for (int i = 0; i < places.Length; i++)
        {
            Vector3Wide point = axes.Coordinates(places[i]);
            var (cell, fraction) = ToCell(
                (
                    axis == 0 ? point.X
                    : axis == 1 ? point.Y
                    : point.Z
                ) * (nodes - 1),
                nodes
            );
            cell.CopyTo(cells[(i * Lanes)..]);
            fraction.CopyTo(fractions[(i * Lanes)..]);
        }

        Target[] all = targets.GetOrAdd(axes.CosineOffset, _ => new(() => TargetsFor(axes))).Value;
        int[] rowStarts = SkylineSystem.Outline(nodes, row => Math.Max(row - 1, 0));
        Span<Wide> matrix = stackalloc Wide[rowStarts[^1]],
            line = stackalloc Wide[nodes];
        Wide sum = default;
        for (int first = 0; first < all.Length; first += points)
        {
            Accumulate(all.AsSpan(first, points), cells, fractions, matrix, line);
            Cholesky<Wide, Wides>.Factor(matrix, rowStarts, least: Tiny);
            Cholesky<Wide, Wides>.Solve(matrix, rowStarts, line);
            sum += Residual(all.AsSpan(first, points), cells, fractions, line);
        }

        // Generalised cross-validation (Craven and Wahba 1979), so that no layout wins by overfitting the points.
        float free = 1 - ((float)nodes / points);
        return Vector.Sum(sum) / (free * free);
    }

    // The normal equations of sum(weight (lerp(node, next, t) - root)^2), which is the loss linearised about the exact
    // value. The matrix alternates between the diagonal and the entry that couples two nodes.
    private static void Accumulate(
        ReadOnlySpan<Target> targets,
        Span<int> cells,
        Span<float> fractions,
        Span<Wide> matrix,
        Span<Wide> right
    )
    {
        matrix.Clear();
        right.Clear();
        for (int i = 0; i < targets.Length;)
        {
            int cell = cells[i];
            Wide near = default,
                both = default,
                far = default,
                nearRight = default,
                farRight = default;
            for (; i < targets.Length && cells[i] == cell; i++)
            {
                Wide t = new(fractions[i]),
                    root = targets[i].Root,
                    weight = targets[i].Weight,
                    toFar = weight * t,
                    toNear = weight - toFar;
                (near, both, far) = (near + toNear, MultiplyAdd(toNear, t, both), far + toFar);
                (nearRight, farRight) = (MultiplyAdd(toNear, root, nearRight), MultiplyAdd(toFar, root, farRight));
            }

            // A trace of mass lumping regularises the nodes that too few points constrain.
            both *= 0.999f;
            matrix[2 * cell] += near - both;
            matrix[(2 * cell) + 1] += both;
            matrix[(2 * cell) + 2] += far - both;
            right[cell] += nearRight;
            right[cell + 1] += farRight;
        }
    }

    private static Wide Residual(ReadOnlySpan<Target> targets, Span<int> cells, Span<float> fractions, Span<Wide> line)
    {
        Wide sum = default;
        for (int i = 0; i < targets.Length; i++)
        {
            sum += targets[i].Loss(Lerp(line[cells[i]], line[cells[i] + 1], new(fractions[i])));
        }

        return sum;
    }

    private Vector3Wide InCube(Wide along, in Vector2Wide across) =>
        axis == 0 ? new(along, across.X, across.Y)
        : axis == 1 ? new(across.X, along, across.Y)
        : new(across.X, across.Y, along);

    // Line by line, and within one packet of lines channel by channel.
    private Target[] TargetsFor(AlignedAxes axes)
    {
        Target[] all = GC.AllocateUninitializedArray<Target>(3 * samples.Length);
        for (int i = 0; i < samples.Length; i++)
        {
            ref readonly TrainingPacket sample = ref samples[i];
            Wide exposure = Pi * sample.Light.Z * axes.Gain(sample.Light.Z);
            int first = i + (2 * points * (i / points));
            all[first] = new(sample.Pixel.R, exposure, sample.Weight);
            all[first + points] = new(sample.Pixel.G, exposure, sample.Weight);
            all[first + (2 * points)] = new(sample.Pixel.B, exposure, sample.Weight);
        }

        return all;
    }

    /// <summary>
    /// One channel of a sample. The loss is that of <see cref="TexelFit"/> in the amplitude <c>a = sqrt(pixel)</c>,
    /// with the cheaper tone curve <c>a / sqrt(1 + a^2)</c>.
    /// </summary>
    private readonly struct Target
    {
        /// <summary>The texel that would be exact, and the loss's curvature there.</summary>
        public readonly Wide Root,
            Weight;

        private readonly Wide gain,
            share;

        public Target(Wide pixel, Wide exposure, Wide share)
        {
            (gain, this.share) = (Sqrt(exposure), share);
            Root = Sqrt(Sqrt(pixel) / gain);
            Wide flattening = 1 / (1 + pixel);
            Weight =
                share
                * exposure
                * MultiplyAdd(Root, Root, MinSquare)
                * MultiplyAdd(Square(flattening), flattening, EnergyWeight);
        }

        [MethodImpl(AggressiveInlining)]
        public Wide Loss(Wide texel)
        {
            // This approximates the squared difference after the tone curve, without a square root.
            Wide wanted = Square(Root) * gain,
                found = Square(texel) * gain,
                flattening =
                    MultiplyAdd(wanted, wanted, 1) * MultiplyAdd(found, found, 1) * MultiplyAdd(wanted, found, 1);
            return share * Square(found - wanted) * ((1 / flattening) + EnergyWeight);
        }
    }
}
