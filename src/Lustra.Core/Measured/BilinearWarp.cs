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
        acrossRows;

    // For each row: the integral over the rows before it, its own total, and that of the next.
    private readonly Vector4[] rows;

    // For each cell: the density at its first node and at the next in the row, and the row's integral up to it. Rows
    // run fastest, so that the two that are blended share a cache line.
    private readonly Vector4[] cells;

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

        (rows, cells) = (new Vector4[acrossRows.Length], new Vector4[values.Length]);
        for (int row = 0; row < rows.Length; row++)
        {
            int last = (row * width) + width - 1;
            rows[row] = new(acrossRows[row], alongRow[last], alongRow[Math.Min(last + width, values.Length - 1)], 0);
            for (int node = row * width, cell = (row / height * area) + (row % height); node < last; node++)
            {
                cells[cell] = new(values[node], values[node + 1], alongRow[node], 0);
                cell += height;
            }
        }
    }

    /// <summary>Maps a point to the uniform square, and gives the density at it.</summary>
    public Vector2Wide ToUniform(in Vector2Wide point, in SliceBlend blend, out Wide pdf)
    {
        var (column, x) = ToCell(point.X * (width - 1), width);
        var (row, y) = ToCell(point.Y * (height - 1), height);
        QuadWide cell = Cell(blend, column, row, y),
            marginal = blend.Mix(rows, height, row);
        Wide density = Lerp(cell.X, cell.Y, x),
            total = Lerp(marginal.Y, marginal.Z, y);
        pdf = density * ((width - 1) * (height - 1));

        // Within a cell, each integral is a trapezium.
        return new(
            (cell.Z + (0.5f * x * (cell.X + density))) / Max(total, Tiny),
            marginal.X + (0.5f * y * (marginal.Y + total))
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

        QuadWide marginal = blend.Mix(rows, height, row);
        Wide y = InvertTrapezium(marginal.Y, marginal.Z, uniform.Y - marginal.X),
            wanted = uniform.X * Lerp(marginal.Y, marginal.Z, y);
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

        QuadWide cell = Cell(blend, column, row, y);
        return new(
            (ToWide(column) + InvertTrapezium(cell.X, cell.Y, wanted - cell.Z)) / (width - 1),
            (ToWide(row) + y) / (height - 1)
        );
    }

    [MethodImpl(AggressiveInlining)]
    private QuadWide Cell(in SliceBlend blend, WideInt column, WideInt row, Wide y)
    {
        WideInt cell = (column * height) + row;
        return QuadWide.Lerp(blend.Mix(cells, area, cell), blend.Mix(cells, area, cell + WideInt.One), y);
    }

    // Solves for where a linear density has accumulated the given area. This form of the quadratic's root stays stable
    // when the density is constant.
    private static Wide InvertTrapezium(Wide start, Wide end, Wide area) =>
        Clamp(2 * area / Max(start + SafeSqrt((start * start) + (2 * area * (end - start))), Tiny), 0, 1);

    private void Integrate(Span<float> values, Span<float> along, Span<float> across)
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
                along[node] = (float)sum;
            }

            total += y > 0 ? 0.5 * (along[(y * width) - 1] + sum) : 0;
            across[y] = (float)total;
        }

        Scale(values, 1 / total);
        Scale(along, 1 / total);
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
