namespace Lustra.Measured;

/// <summary>How a MERL table is read between its cells.</summary>
internal enum MerlLookup
{
    /// <summary>Interpolates over the cells that have data.</summary>
    Linear,

    /// <summary>
    /// As <see cref="Floor"/>, but with dj_brdf's rule that a half vector within 0.256 degrees of the normal is the
    /// normal.
    /// </summary>
    Nearest,

    /// <summary>The cell that a direction falls in, and 0 where it has no data.</summary>
    Floor,
}

/// <summary>
/// A table in MERL's layout (Matusik et al. 2003) over phi_d, theta_d and the square root of theta_h. Values sit at the
/// cells' lower edges. Each node holds its colour times its weight, and the weight, so filtering skips the missing
/// cells.
/// </summary>
internal sealed class MerlBrdf(Volume cells, MerlLookup lookup) : Brdf
{
    public const int HalfCells = 90,
        DifferenceCells = 90,
        AzimuthCells = 180;

    // The weight of a filled-in cell: it counts only where no neighbour has data.
    private const float FillWeight = 1e-9f;

    private const float PoleCosine = 0.99999f;

    /// <summary>One more node in phi_d than the file has, so that the axis wraps.</summary>
    public static VolumeShape Shape => new(AzimuthCells + 1, DifferenceCells, HalfCells);

    internal override bool IsMeasured => true;

    /// <summary>Wraps a volume, without copying it. Its weights are 1 at cells with data, and 0 elsewhere.</summary>
    public static MerlBrdf FromCells(Volume cells)
    {
        for (int half = 0; half < HalfCells; half++)
        {
            for (int difference = 0; difference < DifferenceCells; difference++)
            {
                cells[AzimuthCells, difference, half] = cells[0, difference, half];
            }

            // Gaps lie toward grazing angles, so the nearest data along theta_d stands in for them.
            for (int difference = 1; difference < DifferenceCells; difference++)
            {
                FillRow(cells, half, difference, difference - 1);
            }

            for (int difference = DifferenceCells - 2; difference >= 0; difference--)
            {
                FillRow(cells, half, difference, difference + 1);
            }
        }

        return new(cells, MerlLookup.Linear);
    }

    /// <summary>The directions at the lower edges of cells, or between them.</summary>
    public static (Vector3Wide Light, Vector3Wide View) DirectionsOf(float half, float difference, Wide azimuth) =>
        HalfDifference.ToDirections(
            new(half * half * Directions.Degree / HalfCells),
            new(difference * Directions.Degree),
            azimuth * Directions.Degree
        );

    public static string Dimensions => $"{HalfCells} x {DifferenceCells} x {AzimuthCells} cells";

    public MerlBrdf WithLookup(MerlLookup other) => new(cells, other);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide weighted = Filter(light, view, out Wide weight);
        return (weighted / weight).Where(weight > (lookup == MerlLookup.Linear ? 0 : 0.5f));
    }

    internal override Mask HasData(in Vector3Wide light, in Vector3Wide view)
    {
        // The threshold is above rounding error, so that a lookup exactly on a missing node gets no weight from its
        // neighbour.
        const float MinWeight = 0.01f;
        Filter(light, view, out Wide weight);
        return weight > MinWeight;
    }

    private static void FillRow(Volume cells, int half, int difference, int from)
    {
        for (int azimuth = 0; azimuth <= AzimuthCells; azimuth++)
        {
            Vector4 source = cells[azimuth, from, half];
            if (cells[azimuth, difference, half].W == 0 && source.W > 0)
            {
                cells[azimuth, difference, half] = source * (FillWeight / source.W);
            }
        }
    }

    private RgbWide Filter(in Vector3Wide light, in Vector3Wide view, out Wide weight)
    {
        var angles = new HalfDifference(light, view);
        Mask atPole = angles.CosThetaHalf > (lookup == MerlLookup.Nearest ? PoleCosine : float.MaxValue);
        Vector3Wide difference = Vector3Wide.Select(atPole, light, angles.Difference);
        Wide azimuth = difference.Phi / Directions.Degree;
        Vector3Wide position = new(
            Select(azimuth < 0, azimuth + AzimuthCells, azimuth),
            difference.Theta / Directions.Degree,
            Sqrt(Where(~atPole, angles.ThetaHalf) * (HalfCells / Directions.Degree))
        );
        if (lookup != MerlLookup.Linear)
        {
            position = new(
                Min(Vector.Floor(position.X), AzimuthCells - 1),
                Vector.Floor(position.Y),
                Vector.Floor(position.Z)
            );
        }

        VolumeCell cell = Shape.Locate(position);
        return cells.Sample(ref cell, out weight);
    }
}
