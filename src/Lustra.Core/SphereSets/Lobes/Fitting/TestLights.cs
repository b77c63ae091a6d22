namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// The skies that a fit is trained on: each is one round, smooth patch of light. Their sizes are an octave apart, so
/// together they form a multiscale basis for any sky. Small ones lie only near the mirror direction, where a BRDF has
/// its detail, and by symmetry only on one side of the plane of incidence. Directions are in the frame whose z is the
/// mirror direction, so one layout serves every view.
/// </summary>
internal static class TestLights
{
    public const int Sizes = 7;

    // The chord from a patch's centre to its rim.
    private const float SmallestRadius = 0.028f;

    // Each size has this many rings about the mirror direction, spaced by this fraction of its radius.
    private const int Rings = 6;
    private const float Spacing = 0.5f;

    // Lights are padded to a multiple of the widest vector, so that all machines have the same ones.
    private const int Step = 16;

    public static readonly LightPacket[] Packets = LayOut();

    public static float Radius(int size) => SmallestRadius * (1 << size);

    /// <summary>
    /// A patch's radiance, up to a factor, by the squared chord from its centre over its squared radius.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Profile(Wide share) => Square(Square(Max(1 - share, 0)));

    /// <summary>The integral of <see cref="Profile"/> over the sphere.</summary>
    public static Wide SolidAngle(Wide radius) => Square(radius) * (Pi / 5);

    private static LightPacket[] LayOut()
    {
        List<(Vector3 Direction, int Size, float Area, bool IsSmallest)> lights = [];
        float covered = 0;
        for (int size = 0; size < Sizes; size++)
        {
            float wanted = Spacing * Radius(size);
            bool isWhole = Rings * wanted > Pi / 2;
            int rings = isWhole ? (int)MathF.Round(Pi / wanted) : Rings;
            float step = isWhole ? Pi / rings : wanted;
            for (int ring = 0; ring < rings; ring++)
            {
                float polar = (ring + 0.5f) * step,
                    area = 2 * Pi * (MathF.Cos(ring * step) - MathF.Cos((ring + 1) * step));
                int count = (int)MathF.Round(Pi * MathF.Sin(polar) / step);
                for (int i = 0; i < count; i++)
                {
                    Vector3 direction = Directions.FromDegrees(polar / Directions.Degree, 180 * (i + 0.5) / count);
                    lights.Add((direction, size, area / count, polar > covered));
                }
            }

            covered = rings * step;
        }

        var packets = new LightPacket[(lights.Count + Step - 1) / Step * Step / Lanes];
        for (int i = 0; i < packets.Length * Lanes; i++)
        {
            var (direction, size, area, isSmallest) = i < lights.Count ? lights[i] : (Vector3.UnitZ, 0, 0, false);
            ref LightPacket packet = ref packets[i / Lanes];
            packet.Direction[i % Lanes] = direction;
            Lane(ref packet.Size, i % Lanes) = size;
            Lane(ref packet.Radius, i % Lanes) = Radius(size);
            Lane(ref packet.Area, i % Lanes) = area;
            Lane(ref packet.IsSmallest, i % Lanes) = isSmallest ? -1 : 0;
        }

        return packets;
    }
}

/// <summary>One test light a lane.</summary>
internal struct LightPacket
{
    public Vector3Wide Direction;
    public WideInt Size;
    public Wide Radius;

    /// <summary>The solid angle that it stands for among the lights of its size, both sides counted.</summary>
    public Wide Area;

    /// <summary>Where no smaller light covers the same directions.</summary>
    public Mask IsSmallest;
}
