using Lustra.Reflectance;

namespace Lustra.Rendering;

/// <summary>
/// One thread's tracer. It advances all the paths of a tile by one bounce at a time, and sorts their hits by finish, so that
/// shading runs on full vectors even though each ray is traced alone.
/// </summary>
internal sealed class PathTracer(Scene scene, Film film)
{
    // A path splits in two at most once, where the camera sees a translucent surface.
    private const int SamplesAtOnce = 4,
        Capacity = 2 * Film.TileSide * Film.TileSide * SamplesAtOnce;

    // Russian roulette starts here. Even a white path must be able to end, or a closed room would take every bounce.
    private const int FirstRouletteDepth = 2;
    private const float MaxSurvival = 0.97f;

    private readonly PathState[] paths = new PathState[Capacity];
    private readonly PathVertex[][] vertices = [.. Enum.GetValues<Finish>().Select(_ => new PathVertex[Capacity])];
    private readonly int[] vertexCounts = new int[Enum.GetValues<Finish>().Length];
    private readonly LightGatherer lights = new(scene, film);
    private readonly SubsurfaceSampler? subsurface = scene.Body is null ? null : new(scene.Shape, scene.Body);
    private int pathCount;
    private ShadingPacket packet;

    public void Trace(int tile, int firstSample, int sampleCount)
    {
        for (int first = firstSample; first < firstSample + sampleCount; first += SamplesAtOnce)
        {
            Start(tile, first, Math.Min(SamplesAtOnce, firstSample + sampleCount - first));
            for (int depth = 0; pathCount > 0; depth++)
            {
                Extend(depth);
                for (int finish = 0; finish < vertices.Length; finish++)
                {
                    ReadOnlySpan<PathVertex> hits = vertices[finish].AsSpan(0, vertexCounts[finish]);
                    for (int i = 0; i < hits.Length; i += Lanes)
                    {
                        Shade(hits.Slice(i, Math.Min(Lanes, hits.Length - i)), (Finish)finish, depth);
                    }
                }
            }
        }

        film.CountSamples(tile, sampleCount);
    }

    // Each seed and depth has its own family of sequences.
    private int SeedAt(int depth) => (scene.Settings.Seed * (RenderSettings.MaxBounces + 2)) + depth;

    private void Start(int tile, int firstSample, int sampleCount)
    {
        var (left, top, width, height) = film.Tile(tile);
        bool isCentered = scene.Samples == 1 || scene.Settings.IsProbe;
        for (int y = top; y < top + height; y++)
        {
            for (int x = left; x < left + width; x += Lanes)
            {
                int pixel = (y * scene.Settings.Width) + x;
                for (int sample = firstSample; sample < firstSample + sampleCount; sample++)
                {
                    Vector2Wide offset = isCentered
                        ? new(new(0.5f), new(0.5f))
                        : Sobol.Point(new WideInt(sample), Sobol.Branch(WideInt.Indices + new WideInt(pixel), SeedAt(-1)));
                    for (int lane = 0; lane < Math.Min(Lanes, left + width - x); lane++)
                    {
                        var (origin, direction) = scene.Camera.Ray(x + lane + Lane(ref offset.X, lane), y + Lane(ref offset.Y, lane));
                        paths[pathCount++] = new()
                        {
                            Origin = origin,
                            Direction = direction,
                            Throughput = new(1),
                            Pixel = pixel + lane,
                            Sample = sample,
                        };
                    }
                }
            }
        }
    }

    // Traces every path's ray. Those that meet a surface become vertices; those that leave collect the environment and end.
    private void Extend(int depth)
    {
        Span<PathState> live = paths.AsSpan(0, pathCount);
        if (depth > 0)
        {
            lights.CollectAreaLamps(live, depth);
        }

        Array.Clear(vertexCounts);
        Surface surface = default;
        bool isLast = depth > scene.Bounces;
        int escaped = 0;
        foreach (ref readonly PathState path in live)
        {
            bool isHit = isLast
                ? scene.Settings.HasShadows && scene.IsBlocked(path.Origin, path.Direction, float.MaxValue)
                : scene.Intersect(path.Origin, path.Direction, ref surface);
            if (isHit && !isLast)
            {
                ref PathVertex vertex = ref vertices[(int)surface.Finish][vertexCounts[(int)surface.Finish]++];
                (vertex.Path, vertex.Surface) = (path, surface);
            }

            if (!isHit || (depth > 0 && !scene.Settings.HasShadows))
            {
                live[escaped++] = path;
            }
        }

        lights.CollectEnvironment(live[..escaped], depth);
        pathCount = 0;
    }

    private void Shade(ReadOnlySpan<PathVertex> hits, Finish finish, int depth)
    {
        Brdf brdf = scene.BrdfOf(finish);
        packet.Load(hits, SeedAt(depth), scene.Camera.PixelSize / MathF.Sqrt(scene.Samples), scene.Settings.UvScale);
        if (finish == Finish.Material && subsurface is not null)
        {
            ref int entries = ref vertexCounts[(int)Finish.Entry];
            entries += subsurface.FindEntries(packet, hits, vertices[(int)Finish.Entry].AsSpan(entries));
        }

        RgbWide direct = lights.Gather(packet, hits, brdf, finish == Finish.Floor, out Wide open);
        if (depth == 0 && finish == Finish.Floor && scene.Settings.IsTransparent)
        {
            Wide lit = direct.Mean;
            for (int lane = 0; lane < hits.Length; lane++)
            {
                film.AddShadow(hits[lane].Path.Pixel, lit[lane], open[lane]);
            }

            return;
        }

        direct = lights.Limit(direct * packet.Throughput, depth);
        for (int lane = 0; lane < hits.Length; lane++)
        {
            film.Add(hits[lane].Path.Pixel, direct[lane].ToVector4(depth == 0 && finish != Finish.Entry ? 1 : 0));
        }

        if (depth < scene.Bounces || scene.Environment is not null || scene.AreaLamps.Length > 0)
        {
            Scatter(hits, brdf, finish, depth);
        }
    }

    private void Scatter(ReadOnlySpan<PathVertex> hits, Brdf brdf, Finish finish, int depth)
    {
        BrdfSampleWide sample = brdf.Sample(packet.View, Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, Streams.Brdf)), packet.At);
        RgbWide throughput = packet.Throughput * sample.Weight;
        Mask isAlive = throughput.Largest > 0;
        if (depth > 0 && subsurface is not null && finish is Finish.Material or Finish.Entry)
        {
            // The path has two vertices here. Both draw the same number, so exactly one goes on.
            Mask takesCoat = Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, Streams.Crossing)).Y < 0.5f;
            isAlive &= finish == Finish.Material ? takesCoat : ~takesCoat;
            throughput *= 2;
        }

        if (depth >= FirstRouletteDepth)
        {
            Wide survival = Min(throughput.Largest, MaxSurvival);
            isAlive &= Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, Streams.Roulette)).X < survival;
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
                    LeftFloor = finish == Finish.Floor,
                };
            }
        }
    }
}

/// <summary>The sequences that one vertex draws from.</summary>
internal static class Streams
{
    public const int Brdf = 0,
        Roulette = 1,
        Environment = 2,
        Diffusion = 3,
        Crossing = 4,
        FirstLamp = 8;
}
