using System.Runtime.InteropServices;
using static Lustra.Measured.MerlBrdf;

namespace Lustra.Measured;

/// <summary>Reads and writes MERL's <c>.binary</c>: three sizes, then a plane of doubles for each channel.</summary>
internal static class MerlFile
{
    private const int CellCount = HalfCells * DifferenceCells * AzimuthCells;

    private static ReadOnlySpan<int> Header => [HalfCells, DifferenceCells, AzimuthCells];

    private static ReadOnlySpan<double> Scales => [1 / 1500.0, 1.15 / 1500, 1.66 / 1500];

    /// <summary>The format has no signature but its sizes.</summary>
    public static bool Recognizes(InputFile file) =>
        file.StartsWith(MemoryMarshal.AsBytes(Header))
        || file.StartsWith(MemoryMarshal.AsBytes<int>([HalfCells, DifferenceCells, 2 * AzimuthCells]));

    public static MerlBrdf Read(InputFile file, ReadHints hints)
    {
        var reader = new ByteReader(file);
        ReadOnlySpan<int> sizes = reader.Read<int>(3);
        if (!Recognizes(file))
        {
            throw file.Error(
                $"the header gives the dimensions {sizes[0]} x {sizes[1]} x {sizes[2]}, "
                    + $"but a MERL table is 90 x 90 x 180, or 90 x 90 x 360. Check that this is one."
            );
        }

        int halves = sizes[2] / AzimuthCells;
        reader.Place = $"the table (a MERL file has {12 + (3 * halves * CellCount * sizeof(double))})";
        ReadOnlySpan<double> planes = reader.Read<double>(3 * halves * CellCount);
        if (reader.Remaining > 0)
        {
            throw file.Damaged($"{reader.Remaining} bytes follow the end of the MERL table");
        }

        var cells = new Volume(Shape);
        var (filled, clamped, unequal) = (0, 0, 0);
        for (int cell = 0; cell < halves * CellCount; cell++)
        {
            var (row, azimuth) = Math.DivRem(cell, sizes[2]);
            Rgb value = new(
                (float)(planes[cell] * Scales[0]),
                (float)(planes[cell + (halves * CellCount)] * Scales[1]),
                (float)(planes[cell + (2 * halves * CellCount)] * Scales[2])
            );
            if (!value.IsFinite)
            {
                throw file.Damaged(
                    $"the cell at theta_h {row / DifferenceCells}, theta_d {row % DifferenceCells}, "
                        + $"phi_d {azimuth} is NaN or infinite"
                );
            }

            if (value.Max >= 0)
            {
                // Half a turn of phi_d swaps the light and the view, so both halves of a full turn share a node.
                ref Vector4 node = ref cells.Nodes[(row * (AzimuthCells + 1)) + (azimuth % AzimuthCells)];
                Vector4 own = Vector4.Max(value.ToVector4(1), default);
                unequal += node.W > 0 && Vector4.Distance(node, own) > 0.01f * (own.X + own.Y + own.Z) ? 1 : 0;
                node = node.W > 0 ? (node / 2) + (own / 2) : own;
                (filled, clamped) = (filled + 1, clamped + (value.Min < 0 ? 1 : 0));
            }
        }

        if (clamped > 0)
        {
            hints.Decide(Code.NegativeReadings, $"{clamped} cells have a channel below zero, which is taken as zero.");
        }

        if (unequal > 0)
        {
            hints.Warn(
                Code.ReciprocalCellsAveraged,
                $"{unequal} cells change when the light and the view swap, and each such pair is replaced by its mean."
            );
        }

        return filled > 0
            ? FromCells(cells)
            : throw file.Damaged("every cell is negative, which means that it has no data");
    }

    /// <summary>Takes an isotropic material without a perfect mirror. Cells without data hold -1.</summary>
    public static void Write(Stream stream, Brdf brdf, int threads, ProgressScope progress = default)
    {
        Rgb[] cells = MerlTabulator.Tabulate(brdf, threads, progress);
        stream.Write(MemoryMarshal.AsBytes(Header));
        for (int channel = 0; channel < 3; channel++)
        {
            double[] plane = Array.ConvertAll(cells, cell =>
                cell == MerlTabulator.NoData ? -1 : cell[channel] / Scales[channel]
            );
            stream.Write(MemoryMarshal.AsBytes(plane.AsSpan()));
        }
    }
}
