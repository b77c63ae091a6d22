namespace Lustra.SphereSets.Aligned;

/// <summary>Point-samples a BRDF into an aligned set with so many texels that they need no fitting.</summary>
internal static class AlignedTabulator
{
    // Nodes stop just short of the horizon, where f drops to 0.
    private const float Edge = 0.995f;

    // The width is a multiple of the widest vector.
    private static readonly VolumeShape Shape = new(160, 33, 48);
    private static readonly AlignedAxes Axes = new(
        HalfBend: 1,
        HalfRoot: 1,
        EdgeCrowding: 0,
        DifferenceBend: 1,
        CosineOffset: 0.1f
    );

    public static AlignedSet Tabulate(Brdf brdf, int threads)
    {
        uint[] texels = new uint[Shape.Count];
        Workers.For(Shape.Height * Shape.Depth, threads, row =>
        {
            for (int x = 0; x < Shape.Width; x += Lanes)
            {
                var (light, view) = DirectionsAt(Counting(x), row % Shape.Height, row / Shape.Height);
                RgbWide f = brdf.Evaluate(light, view, default(SurfacePoint)) / Axes.Gain(light.Z),
                    root = new(Sqrt(Sqrt(f.R)), Sqrt(Sqrt(f.G)), Sqrt(Sqrt(f.B)));
                Rgb9e5.Pack(root).CopyTo(texels, (row * Shape.Width) + x);
            }
        });
        return AlignedSet.FromPacked(Shape, texels, Axes, origin: "");
    }

    // The inverse of AlignedAxes.Coordinates, for these axes.
    private static (Vector3Wide Light, Vector3Wide View) DirectionsAt(Wide x, int y, int z)
    {
        Wide away = Square(Min(x / (Shape.Width - 1), Edge)),
            apart = new(MathF.Min(z / (Shape.Depth - 1f), Edge));
        Wide tanHalf = away / (1 - away),
            tanDifference = apart / (1 - apart);
        Wide cosAzimuth = (1 - (2f * y / (Shape.Height - 1))) * Min(Edge / Max(tanHalf * tanDifference, Tiny), 1);
        return HalfDifference.ToDirections(
            Atan2(tanHalf, Wide.One),
            Atan2(tanDifference, Wide.One),
            Atan2(SafeSqrt(1 - Square(cosAzimuth)), cosAzimuth)
        );
    }
}
