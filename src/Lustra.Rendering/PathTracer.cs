using Lustra.Products.Tracing;
using Lustra.Rendering.Denoising;

namespace Lustra.Rendering;

/// <summary>
/// One thread's wavefront path tracer (Laine et al. 2013), with next-event estimation, multiple importance sampling
/// (MIS) and Russian roulette. It advances all the paths of a tile by one bounce at a time, and sorts their hits by
/// kind, so that shading runs on full vectors even though each ray is traced alone.
/// </summary>
internal sealed class PathTracer(Scene scene, Film film, TileSamples samples)
{
    // A path splits in two at most once, where the camera sees a translucent surface.
    private const int Capacity = 2 * Film.TileSide * Film.TileSide * TileSamples.PerPixel;

    // Russian roulette starts at this depth. Survival is capped, or paths in a closed white room would never end early.
    private const int FirstRouletteDepth = 2;
    private const float MaxSurvival = 0.97f;

    private readonly PathState[] paths = new PathState[Capacity];
    private readonly PathVertex[][] vertices = [.. Enum.GetValues<SurfaceKind>().Select(_ => new PathVertex[Capacity])];
    private readonly int[] vertexCounts = new int[Enum.GetValues<SurfaceKind>().Length];
    private readonly DirectLighting lights = new(scene, samples);
    private readonly SubsurfaceSampler? subsurface = scene.Bssrdf is null ? null : new(scene.Shape, scene.Bssrdf);
    private readonly PartSorter? sorter = scene.Product is null ? null : new(scene.Product.Parts.Length, Capacity);
    private readonly RgbWide[] sampled = new RgbWide[scene.Product?.Parts.Max(part => part.InputCount) ?? 0];
    private int pathCount;
    private ShadingPacket packet;

    public void Trace(int tile, int firstSample, int sampleCount)
    {
        for (int done = 0; done < sampleCount; done += TileSamples.PerPixel)
        {
            int count = Math.Min(TileSamples.PerPixel, sampleCount - done);
            Start(tile, (firstSample, sampleCount), done, count);
            for (int depth = 0; pathCount > 0; depth++)
            {
                Extend(depth);
                for (int kind = 0; kind < vertices.Length; kind++)
                {
                    ReadOnlySpan<PathVertex> hits = vertices[kind].AsSpan(0, vertexCounts[kind]);
                    bool hasParts = sorter is not null && kind == (int)SurfaceKind.Material;
                    for (hits = hasParts ? sorter!.Sort(hits) : hits; !hits.IsEmpty;)
                    {
                        int length = hasParts ? PartSorter.PacketLength(hits) : Math.Min(Lanes, hits.Length);
                        PartSurface? part = hasParts ? scene.Product!.Parts[hits[0].Surface.Part] : null;
                        Shade(hits[..length], (SurfaceKind)kind, part, depth);
                        hits = hits[length..];
                    }
                }
            }

            film.Add(tile, samples, count);
        }
    }

    // Each seed and depth has its own family of sequences.
    private int SeedAt(int depth) => (scene.Settings.Seed * (RenderSettings.MaxBounces + 2)) + depth;

    // Generates the camera rays for some of a pass's samples.
    private void Start(int tile, (int First, int Count) pass, int done, int count)
    {
        var (left, top, width, height) = film.Tile(tile);
        bool isCentered = scene.Samples == 1 || scene.Settings.IsProbe;
        Span<Vector2Wide> places = stackalloc Vector2Wide[TileSamples.PerPixel];
        for (int i = 0; i < count; i++)
        {
            places[i] = Sobol.Point(new(pass.First + done + i), new(SeedAt(-1)));
        }

        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x += Lanes)
            {
                // For the denoiser, a tile's pixels take consecutive points of one sequence in Morton order. Their
                // errors are then blue noise, and cancel when it averages neighbours (Ahmed and Wonka 2020).
                WideInt column = WideInt.Indices + new WideInt(x);
                var (sequence, first) = scene.IsDenoised
                    ? (
                        Sobol.Branch(new(tile), pass.First),
                        (Spread(column) | (Spread(new(y)) << 1))
                            * (int)BitOperations.RoundUpToPowerOf2((uint)pass.Count)
                    )
                    : (column + new WideInt(((top + y) * scene.Settings.Width) + left), new WideInt(pass.First));
                for (int i = 0; i < count; i++)
                {
                    WideInt sample = first + new WideInt(done + i);

                    // At the denoiser's low sample counts, edges are smooth only if all pixels use the same subpixel
                    // offsets.
                    Vector2Wide offset =
                        isCentered ? new(new Wide(0.5f), new Wide(0.5f))
                        : scene.IsDenoised ? places[i]
                        : Sobol.Point(sample, Sobol.Branch(sequence, SeedAt(-1)));
                    for (int lane = 0; lane < Math.Min(Lanes, width - x); lane++)
                    {
                        var (origin, direction) = scene.Camera.Ray(
                            left + x + lane + Lane(ref offset.X, lane),
                            top + y + Lane(ref offset.Y, lane)
                        );
                        paths[pathCount++] = new()
                        {
                            Origin = origin,
                            Direction = direction,
                            Throughput = new(1),
                            Slot = TileSamples.Slot(x + lane, y) + i,
                            Sequence = Lane(ref sequence, lane),
                            Sample = Lane(ref sample, lane),
                        };
                    }
                }
            }
        }
    }

    // Interleaves four bits with zeros, for a Morton code.
    private static WideInt Spread(WideInt bits)
    {
        bits = (bits | (bits << 2)) & new WideInt(0x33);
        return (bits | (bits << 1)) & new WideInt(0x55);
    }

    // Traces every path's ray. Those that hit a surface become vertices; those that leave collect the environment and
    // end.
    private void Extend(int depth)
    {
        Span<PathState> live = paths.AsSpan(0, pathCount);
        if (depth > 0)
        {
            lights.AddAreaLightHits(live, depth);
        }

        Array.Clear(vertexCounts);
        Surface surface = default;
        bool isLast = depth > scene.Bounces;
        bool isFiltered = !isLast && scene.Product?.HasGlass == true;
        int escaped = 0;
        foreach (ref PathState path in live)
        {
            if (isLast && path.LeftFloor)
            {
                continue;
            }

            bool isHit = isLast
                ? scene.Settings.HasShadows && scene.IsOccluded(path.Origin, path.Direction, float.MaxValue)
                : scene.Intersect(path.Origin, path.Direction, ref surface);
            if (isFiltered)
            {
                path.Throughput *= surface.Filter;
            }

            if (isHit && !isLast)
            {
                ref PathVertex vertex = ref vertices[(int)surface.Kind][vertexCounts[(int)surface.Kind]++];
                (vertex.Path, vertex.Surface) = (path, surface);
            }

            if (!path.LeftFloor && (!isHit || (depth > 0 && !scene.Settings.HasShadows)))
            {
                live[escaped++] = path;
            }
        }

        lights.AddEnvironmentHits(live[..escaped], depth);
        pathCount = 0;
    }

    private void Shade(ReadOnlySpan<PathVertex> hits, SurfaceKind kind, PartSurface? part, int depth)
    {
        Brdf brdf = part?.Brdf ?? scene.BrdfOf(kind);
        packet.Load(hits, SeedAt(depth), scene.Camera.PixelSize / MathF.Sqrt(scene.Samples), scene.Settings.UvScale);
        RgbWide emitted = part?.Prepare(ref packet, hits, scene.Product!, sampled, !scene.Settings.HasShadows)
            ?? default;
        if (kind == SurfaceKind.Material && subsurface is not null)
        {
            ref int entries = ref vertexCounts[(int)SurfaceKind.Entry];
            entries += subsurface.FindEntries(packet, hits, vertices[(int)SurfaceKind.Entry].AsSpan(entries));
        }

        if (depth == 0 && scene.IsDenoised && kind != SurfaceKind.Entry)
        {
            NoteGuides(hits, kind, part?.Brdf ?? (kind == SurfaceKind.Material ? scene.Mapped : null), emitted);
        }

        RgbWide direct = lights.EstimateDirect(packet, hits, brdf, kind == SurfaceKind.Floor, out Wide unshadowed);
        if (depth == 0 && kind == SurfaceKind.Floor && scene.Settings.IsTransparent)
        {
            Wide lit = direct.Mean;
            for (int lane = 0; lane < hits.Length; lane++)
            {
                samples[hits[lane].Path.Slot].Shadow = new(1, lit[lane], unshadowed[lane]);
            }

            return;
        }

        if (part is not null && (depth == 0 || !part.IsUnlit))
        {
            direct += emitted;
        }

        direct = lights.ClampIndirect(direct * packet.Throughput, depth);
        for (int lane = 0; lane < hits.Length; lane++)
        {
            samples.Add(hits[lane].Path.Slot, direct[lane].ToVector4(depth == 0 && kind != SurfaceKind.Entry ? 1 : 0));
        }

        if (depth < scene.Bounces || scene.Environment is not null || scene.AreaLights.Length > 0)
        {
            Scatter(hits, brdf, kind, depth);
        }
    }

    private void NoteGuides(ReadOnlySpan<PathVertex> hits, SurfaceKind kind, Brdf? mapped, in RgbWide emitted)
    {
        QuadWide albedo = mapped is null
            ? new(new(0.25f * (1 + (int)kind)), default, default, default)
            : Guide.AlbedoOf(mapped, packet.At, emitted);
        Vector3Wide normal = mapped is null
            ? packet.Frame.Normal
            : packet.Frame.ToWorld(mapped.MappedNormal(packet.At));
        for (int lane = 0; lane < hits.Length; lane++)
        {
            ref FilmSample sample = ref samples[hits[lane].Path.Slot];
            sample.Albedo = new(
                Lane(ref albedo.X, lane),
                Lane(ref albedo.Y, lane),
                Lane(ref albedo.Z, lane),
                Lane(ref albedo.W, lane)
            );
            sample.Normal = normal[lane];
        }
    }

    private void Scatter(ReadOnlySpan<PathVertex> hits, Brdf brdf, SurfaceKind kind, int depth)
    {
        BrdfSampleWide sample = brdf.Sample(
            packet.View,
            Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, SampleDimension.Brdf)),
            packet.At
        );
        RgbWide throughput = packet.Throughput * sample.Weight;
        Mask isAlive = throughput.Largest > 0;
        if (depth > 0 && subsurface is not null && kind is SurfaceKind.Material or SurfaceKind.Entry)
        {
            // A translucent hit has two vertices, the coat and the entry point. Both draw the same random number, so
            // exactly one continues, with twice the weight.
            Mask takesCoat = Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, SampleDimension.Crossing)).Y < 0.5f;
            isAlive &= kind == SurfaceKind.Material ? takesCoat : ~takesCoat;
            throughput *= 2;
        }

        if (depth >= FirstRouletteDepth)
        {
            Wide survival = Min(throughput.Largest, MaxSurvival);
            isAlive &= Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, SampleDimension.Roulette)).X < survival;
            throughput /= survival;
        }

        Vector3Wide direction = packet.Frame.ToWorld(sample.Light).Normalized();
        Wide pdf = Where(~sample.IsMirror, sample.Pdf);
        for (int lane = 0; lane < hits.Length; lane++)
        {
            if (isAlive[lane] != 0)
            {
                paths[pathCount++] = hits[lane].Path with
                {
                    Origin = hits[lane].Surface.Origin,
                    Direction = direction[lane],
                    Throughput = throughput[lane],
                    Pdf = pdf[lane],
                    LeftFloor = kind == SurfaceKind.Floor,
                    Occluded = packet.Occluded[lane],
                };
            }
        }
    }
}

/// <summary>The dimensions of the sample sequence that one path vertex uses.</summary>
internal static class SampleDimension
{
    public const int Brdf = 0,
        Roulette = 1,
        Environment = 2,
        Diffusion = 3,
        Crossing = 4,
        FirstLamp = 8;
}
