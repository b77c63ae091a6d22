namespace Lustra.Measured.Lab;

/// <summary>The values for one light on a polar grid, with angles in degrees.</summary>
/// <param name="Azimuths">The spokes. Azimuth 0 leads from the grid's pole toward the normal.</param>
/// <param name="Radials">The rings about the pole.</param>
/// <param name="Tilt">The angle between the pole and the normal.</param>
/// <param name="Values">One spoke after the other.</param>
internal sealed record PolarBlock(double[] Azimuths, double[] Radials, double Tilt, double[] Values)
{
    /// <summary>Bounds the time that integrating takes.</summary>
    public const int MaxCount = 1 << 16;

    private const int LeastSpokes = 36,
        LeastRings = 90;

    /// <summary>
    /// The integral of the values times the cosine over the listed rings, and over the whole hemisphere with the last
    /// ring carried on. The listed spokes stand for the whole turn.
    /// </summary>
    public (double Listed, double Whole) Integrate()
    {
        var (sinTilt, cosTilt) = double.SinCosPi(Tilt / 180);
        var spokes = Steps(Azimuths, LeastSpokes);
        var rings = Steps(Radials, LeastRings)
            .Select(step => (step.Node, step.Blend, step.Width, IsListed: true, Angle: double.SinCosPi(step.At / 180)))
            .Concat(
                from step in Steps([Math.Min(Radials[^1], 180), 180], LeastRings)
                select (Node: Radials.Length - 1, Blend: 0.0, step.Width, false, double.SinCosPi(step.At / 180))
            )
            .ToArray();
        double turn = spokes.Sum(spoke => spoke.Width),
            listed = 0,
            beyond = 0;
        foreach (var spoke in spokes)
        {
            double share = 2 * Math.PI * (turn > 0 ? spoke.Width / turn : 1.0 / spokes.Length),
                slope = double.CosPi(spoke.At / 180) * sinTilt;
            foreach (var (node, blend, width, isListed, (sin, cos)) in rings)
            {
                double value = double.Lerp(At(spoke.Node, node, blend), At(spoke.Node + 1, node, blend), spoke.Blend),
                    part = value * Math.Max((cos * cosTilt) + (sin * slope), 0) * sin * width * share;
                (listed, beyond) = isListed ? (listed + part, beyond) : (listed, beyond + part);
            }
        }

        return (double.DegreesToRadians(listed), double.DegreesToRadians(listed + beyond));
    }

    /// <summary>A common mistake for the integral: without the cosine, and over the listed spokes alone.</summary>
    public double PlainSum() =>
        (
            from spoke in Steps(Azimuths, 1)
            from ring in Steps(Radials, 1)
            select double.Lerp(At(spoke.Node, ring.Node, 0.5), At(spoke.Node + 1, ring.Node, 0.5), 0.5)
                * double.SinPi(ring.At / 180)
                * double.DegreesToRadians(spoke.Width)
                * double.DegreesToRadians(ring.Width)
        ).Sum();

    /// <summary>With each zero replaced by the value before it on its spoke.</summary>
    public PolarBlock Filled()
    {
        double[] filled = [.. Values];
        for (int i = 0; i < filled.Length; i++)
        {
            filled[i] = filled[i] == 0 && i % Radials.Length > 0 ? filled[i - 1] : filled[i];
        }

        return this with { Values = filled };
    }

    /// <summary>The factor that gives the block this reflectance.</summary>
    public double ScaleTo(double reflectance) => Integrate().Whole is > 0 and var whole ? reflectance / whole : 1;

    // The midpoint rule, with each interval between nodes cut finer if there are few.
    private static (int Node, double Blend, double At, double Width)[] Steps(double[] nodes, int least)
    {
        int cells = Math.Max(nodes.Length - 1, 1),
            cuts = (least + cells - 1) / cells;
        return
        [
            .. from node in Enumerable.Range(0, cells)
            let width = nodes[Math.Min(node + 1, nodes.Length - 1)] - nodes[node]
            from cut in Enumerable.Range(0, cuts)
            let blend = (cut + 0.5) / cuts
            select (node, blend, nodes[node] + (blend * width), Math.Abs(width) / cuts),
        ];
    }

    private double At(int spoke, int ring, double blend)
    {
        int first = Math.Min(spoke, Azimuths.Length - 1) * Radials.Length;
        return double.Lerp(Values[first + ring], Values[first + Math.Min(ring + 1, Radials.Length - 1)], blend);
    }
}
