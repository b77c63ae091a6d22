using Lustra.Reflectance;

namespace Lustra.Rendering;

/// <summary>Finds light both ways, by aiming at it and by meeting it, and weighs the two with the power heuristic.</summary>
internal sealed class LightGatherer(Scene scene, Film film)
{
    private readonly Sampling lampSampling = scene.Settings.Sampling;

    // Under an even sky nothing beats the BRDF's own samples.
    private readonly Sampling skySampling =
        scene.Settings.Sampling == Sampling.Both && scene.Environment?.IsUniform == true ? Sampling.Brdf : scene.Settings.Sampling;

    /// <summary>The light that vertices reflect straight from every source.</summary>
    /// <param name="packet">The vertices, laid out for shading.</param>
    /// <param name="hits">The same vertices.</param>
    /// <param name="brdf">What they are made of.</param>
    /// <param name="isFloor">Whether they lie on the floor.</param>
    /// <param name="open">The mean over channels that they would reflect with nothing in the way.</param>
    public RgbWide Gather(in ShadingPacket packet, ReadOnlySpan<PathVertex> hits, Brdf brdf, bool isFloor, out Wide open)
    {
        RgbWide sum = default;
        open = default;
        foreach (Lamp lamp in scene.SharpLamps)
        {
            LightSample light = LampLight.Arriving(lamp, packet.Position);
            AddUnblocked(
                brdf.Shade(packet.Frame.ToLocal(light.Direction), packet.View, packet.At) * light.Radiance,
                light,
                hits,
                ref sum,
                ref open
            );
        }

        for (int i = 0; i < scene.AreaLamps.Length && lampSampling != Sampling.Brdf; i++)
        {
            LightSample light = LampLight.Sample(
                scene.AreaLamps[i],
                packet.Position,
                Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, Streams.FirstLamp + i))
            );
            AddUnblocked(Reflected(packet, brdf, light, lampSampling), light, hits, ref sum, ref open);
        }

        EnvironmentLight? environment = isFloor ? scene.FloorEnvironment : scene.Environment;
        if (environment is not null && (isFloor || skySampling != Sampling.Brdf))
        {
            LightSample light = environment.Sample(Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, Streams.Environment)));
            AddUnblocked(Reflected(packet, brdf, light, isFloor ? Sampling.Light : skySampling), light, hits, ref sum, ref open);
        }

        return sum;
    }

    /// <summary>Adds what rays that left the scene see: the backdrop for the camera's, and the environment for the others.</summary>
    public void CollectEnvironment(ReadOnlySpan<PathState> escaped, int depth)
    {
        RenderSettings settings = scene.Settings;
        if (depth == 0 && (settings.IsTransparent || settings.Background is not null || settings.IsProbe))
        {
            foreach (ref readonly PathState path in settings.IsTransparent ? [] : escaped)
            {
                film.Add(path.Pixel, (settings.Background ?? default).ToVector4());
            }

            return;
        }

        for (int first = 0; first < escaped.Length && scene.Environment is not null; first += Lanes)
        {
            ReadOnlySpan<PathState> rays = escaped.Slice(first, Math.Min(Lanes, escaped.Length - first));
            var (_, direction, throughput, pdf) = Load(rays);
            RgbWide radiance = scene.Environment.Radiance(direction, out Wide lightPdf);
            RgbWide found = Limit(radiance * throughput * MetWeight(pdf, lightPdf, skySampling), depth - 1);
            for (int lane = 0; lane < rays.Length; lane++)
            {
                film.Add(rays[lane].Pixel, rays[lane].LeftFloor ? default : found[lane].ToVector4());
            }
        }
    }

    /// <summary>Adds the light of the area lamps that reflected rays pass through.</summary>
    public void CollectAreaLamps(ReadOnlySpan<PathState> paths, int depth)
    {
        for (int first = 0; first < paths.Length && scene.AreaLamps.Length > 0; first += Lanes)
        {
            ReadOnlySpan<PathState> rays = paths.Slice(first, Math.Min(Lanes, paths.Length - first));
            var (origin, direction, throughput, pdf) = Load(rays);
            foreach (Lamp lamp in scene.AreaLamps)
            {
                LightSample light = LampLight.Toward(lamp, origin, direction, out Mask isMet);
                RgbWide found = Limit(light.Radiance * throughput * MetWeight(pdf, light.Pdf, lampSampling), depth - 1);
                for (int lane = 0; lane < rays.Length; lane++)
                {
                    if (
                        isMet[lane] != 0
                        && !(scene.Settings.HasShadows && scene.IsBlocked(rays[lane].Origin, rays[lane].Direction, light.Distance[lane]))
                    )
                    {
                        film.Add(rays[lane].Pixel, found[lane].ToVector4());
                    }
                }
            }
        }
    }

    /// <summary>Caps light that has bounced, if the scene asks for that.</summary>
    [MethodImpl(AggressiveInlining)]
    public RgbWide Limit(in RgbWide light, int bounces) =>
        bounces > 0 && float.IsFinite(scene.IndirectLimit) ? light * Min(scene.IndirectLimit / Max(light.Largest, Tiny), 1) : light;

    private static Wide PowerHeuristic(Wide own, Wide other) => 1 / (1 + Square(Min(other / Max(own, Tiny), 1e9f)));

    private static Wide MetWeight(Wide brdfPdf, Wide lightPdf, Sampling sampling) =>
        Select(
            brdfPdf > 0,
            sampling == Sampling.Both ? PowerHeuristic(brdfPdf, lightPdf) : new(sampling == Sampling.Brdf ? 1 : 0),
            Wide.One
        );

    private static RgbWide Reflected(in ShadingPacket packet, Brdf brdf, in LightSample light, Sampling sampling)
    {
        Vector3Wide local = packet.Frame.ToLocal(light.Direction);
        Wide weight = sampling == Sampling.Both ? PowerHeuristic(light.Pdf, brdf.Pdf(local, packet.View, packet.At)) : Wide.One;
        return (brdf.Evaluate(local, packet.View, packet.At) * light.Radiance * (local.Z * weight / light.Pdf)).Where(light.Pdf > 0);
    }

    private static (Vector3Wide Origin, Vector3Wide Direction, RgbWide Throughput, Wide Pdf) Load(ReadOnlySpan<PathState> rays)
    {
        (Vector3Wide Origin, Vector3Wide Direction, RgbWide Throughput, Wide Pdf) wide = default;
        for (int lane = 0; lane < rays.Length; lane++)
        {
            ref readonly PathState ray = ref rays[lane];
            (wide.Origin[lane], wide.Direction[lane], wide.Throughput[lane], Lane(ref wide.Pdf, lane)) = (
                ray.Origin,
                ray.Direction,
                ray.Throughput,
                ray.Pdf
            );
        }

        return wide;
    }

    [MethodImpl(AggressiveInlining)]
    private void AddUnblocked(in RgbWide reflected, in LightSample light, ReadOnlySpan<PathVertex> hits, ref RgbWide sum, ref Wide open)
    {
        Mask isLit = reflected.Largest > 0;
        open += Where(isLit, reflected.Mean);
        sum += reflected.Where(scene.Settings.HasShadows ? Unblocked(isLit, light, hits) : isLit);
    }

    private Mask Unblocked(Mask wanted, in LightSample light, ReadOnlySpan<PathVertex> hits)
    {
        for (int lane = 0; lane < hits.Length; lane++)
        {
            if (Lane(ref wanted, lane) != 0 && scene.IsBlocked(hits[lane].Surface.Origin, light.Direction[lane], light.Distance[lane]))
            {
                Lane(ref wanted, lane) = 0;
            }
        }

        return wanted;
    }
}
