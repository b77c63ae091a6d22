namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// The cheapest cut from the top of a raster of costs to its bottom, by Dijkstra's algorithm. It may run any way, so it
/// can follow an outline, and it ends in the column where it starts, so that the other axis keeps tiling.
/// </summary>
/// <param name="Right">1 to the right of the cut, 0 to its left, and a half on it.</param>
/// <param name="Cost">The sum along it.</param>
internal sealed record Seam(Raster Right, float Cost)
{
    /// <summary>The raster has at least three columns, and the cut stays off the first and the last.</summary>
    public static Seam Through(Raster costs)
    {
        var (width, height) = (costs.Width, costs.Height);

        // The middle of the best open cut is a good place for the closed one to pass.
        int[] open = Path(costs, top: 0, column: null).Pixels;
        var (row, column) = Math.DivRem(open[open.Length / 2], width);
        var (pixels, cost) = Path(costs, row, column);
        Raster right = Raster.Of(width, height, _ => 1);
        foreach (int pixel in pixels)
        {
            right.Values[pixel] = 0.5f;
        }

        var left = new Stack<int>([0]);
        while (left.TryPop(out int at))
        {
            if (right.Values[at] == 1)
            {
                right.Values[at] = 0;
                left.Push(at % width > 0 ? at - 1 : at);
                left.Push(at % width < width - 1 ? at + 1 : at);
                left.Push((at + width) % right.Values.Length);
                left.Push((at - width + right.Values.Length) % right.Values.Length);
            }
        }

        return new(right, cost);
    }

    // Down from a row. From a given column it goes round the bottom and back to where it began.
    private static (int[] Pixels, float Cost) Path(Raster costs, int top, int? column)
    {
        var (width, rows) = (costs.Width, costs.Height + (column is null ? 0 : 1));
        int Pixel(int node) => (node + (top * width)) % costs.Values.Length;

        int[] before = new int[width * rows];
        float[] least = new float[width * rows];
        Array.Fill(least, float.PositiveInfinity);
        var open = new PriorityQueue<int, float>();
        foreach (int x in column is { } start ? [start] : Enumerable.Range(1, width - 2))
        {
            (least[x], before[x]) = (0, -1);
            open.Enqueue(x, 0);
        }

        bool IsEnd(int at) => at / width == rows - 1 && (column is null || at % width == column);

        int node;
        while (open.TryDequeue(out node, out float cost) && !IsEnd(node))
        {
            // A node that was reached more cheaply since it was queued is skipped.
            for (int i = 0; i < 9 && cost == least[node]; i++)
            {
                var (x, y) = ((node % width) + (i % 3) - 1, (node / width) + (i / 3) - 1);
                if (x <= 0 || x >= width - 1 || y < 0 || y >= rows)
                {
                    continue;
                }

                int next = (y * width) + x;
                float sum = cost + (costs.Values[Pixel(next)] * (i % 2 == 0 ? MathF.Sqrt(2) : 1));
                if (sum < least[next])
                {
                    (least[next], before[next]) = (sum, node);
                    open.Enqueue(next, sum);
                }
            }
        }

        List<int> pixels = [];
        for (int at = node; at >= 0; at = before[at])
        {
            pixels.Add(Pixel(at));
        }

        return ([.. pixels], least[node]);
    }
}
