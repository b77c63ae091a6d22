namespace Lustra.SphereSets.Aligned;

/// <summary>Point-samples a BRDF into an aligned set with so many texels that they need no fitting.</summary>
internal static class AlignedTabulator
{
    // Nodes stop just short of the horizon, where f drops to 0.
    private const float Edge = 0.995f;

    private static readonly VolumeShape Fine = new(160, 33, 48);
    private static readonly AlignedAxes Axes = new(
        HalfBend: 1,
        HalfRoot: 1,
        EdgeCrowding: 0,
        DifferenceBend: 1,
        CosineOffset: 0.1f
    );

    public static AlignedSet Tabulate(Brdf brdf, int threads) => Tabulate(brdf, Fine, threads);

    /// <summary>The shape's width must be a multiple of the widest vector.</summary>
    public static AlignedSet Tabulate(Brdf brdf, VolumeShape shape, int threads)
    {
        uint[] texels = new uint[shape.Count];
        Workers.For(shape.Height * shape.Depth, threads, row =>
        {
            for (int x = 0; x < shape.Width; x += Lanes)
            {
                var (light, view) = DirectionsAt(shape, Counting(x), row % shape.Height, row / shape.Height);
                RgbWide f = brdf.Evaluate(light, view, default(SurfacePoint)) / Axes.Gain(light.Z),
                    root = new(Sqrt(Sqrt(f.R)), Sqrt(Sqrt(f.G)), Sqrt(Sqrt(f.B)));
                Rgb9e5.Pack(root).CopyTo(texels, (row * shape.Width) + x);
            }
        });
        return AlignedSet.FromPacked(shape, texels, Axes, origin: "");
    }

    // The inverse of AlignedAxes.Coordinates, for these axes.
    private static (Vector3Wide Light, Vector3Wide View) DirectionsAt(VolumeShape shape, Wide x, int y, int z)
    {
        Wide away = Square(Min(x / (shape.Width - 1), Edge)),
            apart = new(MathF.Min(z / (shape.Depth - 1f), Edge));
        Wide tanHalf = away / (1 - away),
            tanDifference = apart / (1 - apart);
        Wide cosAzimuth = (1 - (2f * y / (shape.Height - 1))) * Min(Edge / Max(tanHalf * tanDifference, Tiny), 1);
        return HalfDifference.ToDirections(
            Atan2(tanHalf, Wide.One),
            Atan2(tanDifference, Wide.One),
            Atan2(SafeSqrt(1 - Square(cosAzimuth)), cosAzimuth)
        );
    }
}
