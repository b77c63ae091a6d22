namespace Lustra.Measured;

/// <summary>
/// A stack of densities on the unit square, each bilinear between nodes, and the map from a point to its conditional
/// CDF in x and marginal CDF in y (Dupuy and Jakob 2018).
/// </summary>
internal sealed class BilinearWarp
{
    private readonly int width,
        height,
        area;

    // Each slice integrates to 1 with cells of unit size.
    private readonly float[] alongRow,
        rowTotals,
        acrossRows;

    // For each node: its density, that of the next in its row, the row's integral up to it, and the row's total.
    private readonly Volume cells;

    /// <summary>Takes over <paramref name="values"/>. A slice with nothing in it becomes uniform.</summary>
    public BilinearWarp(float[] values, int width, int height)
    {
        (this.width, this.height, area) = (width, height, width * height);
        alongRow = new float[values.Length];
        acrossRows = new float[values.Length / width];
        for (int slice = 0; slice < values.Length / area; slice++)
        {
            Integrate(
                values.AsSpan(slice * area, area),
                alongRow.AsSpan(slice * area, area),
                acrossRows.AsSpan(slice * height, height)
            );
        }

        rowTotals = new float[acrossRows.Length];
        var nodes = new Vector4[values.Length];
        for (int row = 0; row < rowTotals.Length; row++)
        {
            int last = (row * width) + width - 1;
            rowTotals[row] = alongRow[last];
            for (int node = row * width; node <= last; node++)
            {
                nodes[node] = new(values[node], values[Math.Min(node + 1, last)], alongRow[node], rowTotals[row]);
            }
        }

        cells = new NodeGrid(nodes, width, height).Slices;
    }

    /// <summary>Maps a point to the uniform square, and gives the density at it.</summary>
    public Vector2Wide ToUniform(in Vector2Wide point, in SliceBlend blend, out Wide pdf)
    {
        Wide x = point.X * (width - 1),
            y = point.Y * (height - 1),
            column = ToWide(ToIndex(x, width - 2));
        WideInt row = ToIndex(y, height - 2);
        RgbWide cell = blend.Sample(cells, column, y, out Wide total);
        Wide density = Lerp(cell.R, cell.G, x - column);
        pdf = density * ((width - 1) * (height - 1));

        // Within a cell, each integral is a trapezium.
        return new(
            (cell.B + (0.5f * (x - column) * (cell.R + density))) / Max(total, Tiny),
            blend.Mix(acrossRows, height, row)
                + (0.5f * (y - ToWide(row)) * (blend.Mix(rowTotals, height, row) + total))
        );
    }

    /// <summary>The inverse of <see cref="ToUniform"/>.</summary>
    public Vector2Wide FromUniform(in Vector2Wide uniform, in SliceBlend blend)
    {
        WideInt row = default,
            column = default;
        for (int count = height - 1; count > 1; count -= count / 2)
        {
            WideInt step = new(count / 2);
            row += step & ~(blend.Mix(acrossRows, height, row + step) > uniform.Y);
        }

        Wide below = blend.Mix(rowTotals, height, row),
            above = blend.Mix(rowTotals, height, row + WideInt.One);
        Wide y = InvertTrapezium(below, above, uniform.Y - blend.Mix(acrossRows, height, row)),
            wanted = uniform.X * Lerp(below, above, y);
        for (int count = width - 1; count > 1; count -= count / 2)
        {
            WideInt step = new(count / 2),
                node = (row * width) + column + step;
            Wide reached = Lerp(
                blend.Mix(alongRow, area, node),
                blend.Mix(alongRow, area, node + new WideInt(width)),
                y
            );
            column += step & ~(reached > wanted);
        }

        y += ToWide(row);
        RgbWide cell = blend.Sample(cells, ToWide(column), y, out _);
        return new((ToWide(column) + InvertTrapezium(cell.R, cell.G, wanted - cell.B)) / (width - 1), y / (height - 1));
    }

    // This form of the quadratic's root holds up when the two sides are equal.
    private static Wide InvertTrapezium(Wide start, Wide end, Wide area) =>
        Clamp(2 * area / Max(start + SafeSqrt((start * start) + (2 * area * (end - start))), Tiny), 0, 1);

    private void Integrate(Span<float> values, Span<float> rows, Span<float> across)
    {
        float largest = 0;
        foreach (float value in values)
        {
            largest = MathF.Max(largest, value);
        }

        double total = 0;
        for (int y = 0; y < height; y++)
        {
            double sum = 0;
            for (int x = 0, node = y * width; x < width; x++, node++)
            {
                values[node] = largest > 0 ? MathF.Max(values[node], 0) / largest : 1;
                sum += x > 0 ? 0.5 * (values[node - 1] + values[node]) : 0;
                rows[node] = (float)sum;
            }

            total += y > 0 ? 0.5 * (rows[(y * width) - 1] + sum) : 0;
            across[y] = (float)total;
        }

        Scale(values, 1 / total);
        Scale(rows, 1 / total);
        Scale(across, 1 / total);
    }

    private static void Scale(Span<float> values, double factor)
    {
        foreach (ref float value in values)
        {
            value = (float)(value * factor);
        }
    }
}
