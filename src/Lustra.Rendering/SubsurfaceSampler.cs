namespace Lustra.Rendering;

/// <summary>
/// BSSRDF importance sampling by disc projection (King et al. 2013). It samples a point on a disc about the vertex,
/// across the normal or a tangent, traces a probe ray through it, and keeps one of the ray's hits as the point of
/// entry.
/// </summary>
internal sealed class SubsurfaceSampler(Shape shape, IBssrdf body)
{
    private const int MaxCrossings = 16;

    // Most probe rays run along the normal. The rest run along a tangent, and find the walls that those would only
    // graze.
    private const float NormalProbability = 0.875f,
        TangentProbability = (1 - NormalProbability) / 2;

    // A probe ray starts this far back, outside any object of radius 1.
    private const float Reach = 2.01f;

    private readonly Surface[] crossings = new Surface[Lanes],
        chosen = new Surface[Lanes];

    /// <summary>
    /// Appends a vertex at the point of entry for each hit whose probe ray met the object, and returns how many.
    /// </summary>
    public int FindEntries(in ShadingPacket packet, ReadOnlySpan<PathVertex> hits, Span<PathVertex> entries)
    {
        (Dipole R, Dipole G, Dipole B) dipoles = body.Dipoles(packet.At);
        var (origin, direction) = SampleProbeRay(packet, dipoles);
        Mask isOpen = Counting(0) < hits.Length;
        RgbWide weight = default;
        Wide total = default,
            random = Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, SampleDimension.Crossing)).X;
        for (int crossing = 0; crossing < MaxCrossings && Any(isOpen); crossing++)
        {
            Vector3Wide position = origin,
                normal = default;
            Mask isBody = default;
            for (int lane = 0; lane < hits.Length; lane++)
            {
                bool isHit =
                    isOpen[lane] != 0
                    && shape.Intersect(origin[lane], direction[lane], ref crossings[lane], hits[lane].Surface.Facing);
                (Lane(ref isOpen, lane), Lane(ref isBody, lane)) = (
                    isHit ? -1 : 0,
                    isHit && crossings[lane].Kind == SurfaceKind.Material ? -1 : 0
                );
                (position[lane], normal[lane]) = (crossings[lane].Position, crossings[lane].Normal);
            }

            // Weighted reservoir sampling: one hit stands for all, and is kept in proportion to its contribution.
            RgbWide candidate = Weigh(
                    dipoles,
                    packet.Frame.ToLocal(position - packet.Position),
                    packet.Frame.ToLocal(normal)
                )
                .Where(isBody);
            total += candidate.Mean;
            Mask isKept = Directions.Choose(candidate.Mean / Max(total, Tiny), ref random) & isBody;
            weight = RgbWide.Select(isKept, candidate / candidate.Mean, weight);
            for (int lane = 0; lane < hits.Length; lane++)
            {
                chosen[lane] = isKept[lane] != 0 ? crossings[lane] : chosen[lane];
            }

            origin = position + (direction * new Wide(Shape.Clearance));
        }

        return Append(hits, packet.Throughput * weight * (total * body.Transmitted(packet.View.Z, packet.At)), entries);
    }

    private static (Vector3Wide Origin, Vector3Wide Direction) SampleProbeRay(
        in ShadingPacket packet,
        in (Dipole R, Dipole G, Dipole B) dipoles
    )
    {
        Vector2Wide random = Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, SampleDimension.Diffusion));
        Mask alongNormal = Directions.Choose(new(NormalProbability), ref random.X),
            alongTangent = Directions.Choose(new(0.5f), ref random.X);
        Mask isRed = Directions.Choose(new(1f / 3), ref random.Y),
            isGreen = Directions.Choose(Where(~isRed, new(0.5f)), ref random.Y);
        Wide radius = Select(
            isRed,
            dipoles.R.SampleRadius(random.Y),
            Select(isGreen, dipoles.G.SampleRadius(random.Y), dipoles.B.SampleRadius(random.Y))
        );
        Frame frame = packet.Frame;
        Vector3Wide axis = Vector3Wide.Select(
            alongNormal,
            frame.Normal,
            Vector3Wide.Select(alongTangent, frame.Tangent, frame.Bitangent)
        );
        return (
            packet.Position
                + Frame
                    .About(axis)
                    .ToWorld(Vector3Wide.FromPolar(Min(radius, 2 * Reach), new(Reach), 2 * Pi * random.X)),
            -axis
        );
    }

    // The profile over the pdf of all axes and channels together: one-sample MIS with the balance heuristic.
    private static RgbWide Weigh(
        in (Dipole R, Dipole G, Dipole B) dipoles,
        in Vector3Wide offset,
        in Vector3Wide normal
    )
    {
        Wide x = Square(offset.X),
            y = Square(offset.Y),
            z = Square(offset.Z);
        Wide density =
            (NormalProbability * Abs(normal.Z) * DiscPdf(dipoles, x + y))
            + (
                TangentProbability
                * ((Abs(normal.X) * DiscPdf(dipoles, y + z)) + (Abs(normal.Y) * DiscPdf(dipoles, x + z)))
            );
        return new RgbWide(dipoles.R.Profile(x + y + z), dipoles.G.Profile(x + y + z), dipoles.B.Profile(x + y + z))
            / Max(density, Tiny);
    }

    private static Wide DiscPdf(in (Dipole R, Dipole G, Dipole B) dipoles, Wide radiusSquared)
    {
        static Wide Of(in Dipole dipole, Wide radiusSquared) => dipole.Profile(radiusSquared) / Max(dipole.Total, Tiny);

        return (Of(dipoles.R, radiusSquared) + Of(dipoles.G, radiusSquared) + Of(dipoles.B, radiusSquared)) * (1f / 3);
    }

    private int Append(ReadOnlySpan<PathVertex> hits, in RgbWide throughput, Span<PathVertex> entries)
    {
        int count = 0;
        for (int lane = 0; lane < hits.Length; lane++)
        {
            if (throughput[lane].Max > 0)
            {
                entries[count++] = new()
                {
                    Path = hits[lane].Path with { Direction = -chosen[lane].Normal, Throughput = throughput[lane] },
                    Surface = chosen[lane],
                };
            }
        }

        return count;
    }
}
