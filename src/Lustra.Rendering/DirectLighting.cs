namespace Lustra.Rendering;

/// <summary>
/// Direct lighting by multiple importance sampling (MIS; Veach and Guibas 1995). Next-event estimation samples a light
/// and traces a shadow ray, while a BRDF sample may hit the same light. The power heuristic weights each by
/// <c>w = p^2 / (p^2 + q^2)</c>, with p its own pdf and q that of the other technique.
/// </summary>
internal sealed class DirectLighting(Scene scene, TileSamples samples)
{
    private readonly Sampling lampSampling = scene.Settings.Strategy;

    // Under a uniform sky, BRDF sampling alone has the least variance.
    private readonly Sampling skySampling =
        scene.Settings.Strategy == Sampling.Both && scene.Environment?.IsUniform == true
            ? Sampling.Brdf
            : scene.Settings.Strategy;

    /// <summary>
    /// Next-event estimation: one sample of every light, <c>w f cos L / pdf</c>, where its shadow ray is free.
    /// </summary>
    /// <param name="packet">The vertices, laid out for shading.</param>
    /// <param name="hits">The same vertices.</param>
    /// <param name="brdf">What they are made of.</param>
    /// <param name="isFloor">Whether they lie on the floor.</param>
    /// <param name="unshadowed">The mean over channels that they would reflect with nothing in the way.</param>
    public RgbWide EstimateDirect(
        in ShadingPacket packet,
        ReadOnlySpan<PathVertex> hits,
        Brdf brdf,
        bool isFloor,
        out Wide unshadowed
    )
    {
        RgbWide sum = default;
        unshadowed = default;
        foreach (Lamp lamp in scene.DeltaLights)
        {
            LightSample light = LampLight.Arriving(lamp, packet.Position);
            AddUnoccluded(
                brdf.Shade(packet.Frame.ToLocal(light.Direction), packet.View, packet.At) * light.Radiance,
                light,
                hits,
                ref sum,
                ref unshadowed
            );
        }

        for (int i = 0; i < scene.AreaLights.Length && lampSampling != Sampling.Brdf; i++)
        {
            LightSample light = LampLight.Sample(
                scene.AreaLights[i],
                packet.Position,
                Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, SampleDimension.FirstLamp + i))
            );
            AddUnoccluded(WeightedLightSample(packet, brdf, light, lampSampling), light, hits, ref sum, ref unshadowed);
        }

        EnvironmentLight? environment = isFloor ? scene.FloorEnvironment : scene.Environment;
        if (environment is not null && (isFloor || skySampling != Sampling.Brdf))
        {
            LightSample light = environment.Sample(
                Sobol.Point(packet.Sample, Sobol.Branch(packet.Seed, SampleDimension.Environment))
            );
            AddUnoccluded(
                WeightedLightSample(packet, brdf, light, isFloor ? Sampling.Light : skySampling)
                    * (1 - packet.Occluded),
                light,
                hits,
                ref sum,
                ref unshadowed
            );
        }

        return sum;
    }

    /// <summary>
    /// Adds the environment's radiance to escaped BRDF samples, with their MIS weight. Camera rays get the background.
    /// </summary>
    public void AddEnvironmentHits(ReadOnlySpan<PathState> escaped, int depth)
    {
        RenderSettings settings = scene.Settings;
        if (depth == 0 && (settings.IsTransparent || settings.Background is not null || settings.IsProbe))
        {
            foreach (ref readonly PathState path in settings.IsTransparent ? [] : escaped)
            {
                samples.Add(path.Slot, ((settings.Background ?? default) * path.Throughput).ToVector4());
            }

            return;
        }

        for (int first = 0; first < escaped.Length && scene.Environment is not null; first += Lanes)
        {
            ReadOnlySpan<PathState> rays = escaped.Slice(first, Math.Min(Lanes, escaped.Length - first));
            var (_, direction, throughput, pdf) = Load(rays);
            RgbWide radiance = scene.Environment.Radiance(direction, out Wide lightPdf);
            RgbWide found = ClampIndirect(
                radiance * throughput * BrdfSampleMisWeight(pdf, lightPdf, skySampling),
                depth - 1
            );
            for (int lane = 0; lane < rays.Length; lane++)
            {
                samples.Add(rays[lane].Slot, (found[lane] * (1 - rays[lane].Occluded)).ToVector4());
            }
        }
    }

    /// <summary>Adds the emission of the area lights that BRDF samples hit, with their MIS weight.</summary>
    public void AddAreaLightHits(ReadOnlySpan<PathState> paths, int depth)
    {
        for (int first = 0; first < paths.Length && scene.AreaLights.Length > 0; first += Lanes)
        {
            ReadOnlySpan<PathState> rays = paths.Slice(first, Math.Min(Lanes, paths.Length - first));
            var (origin, direction, throughput, pdf) = Load(rays);
            foreach (Lamp lamp in scene.AreaLights)
            {
                LightSample light = LampLight.Toward(lamp, origin, direction, out Mask isHit);
                RgbWide found = ClampIndirect(
                    light.Radiance * throughput * BrdfSampleMisWeight(pdf, light.Pdf, lampSampling),
                    depth - 1
                );
                for (int lane = 0; lane < rays.Length; lane++)
                {
                    if (
                        isHit[lane] != 0
                        && !(
                            scene.Settings.HasShadows
                            && scene.IsOccluded(rays[lane].Origin, rays[lane].Direction, light.Distance[lane])
                        )
                    )
                    {
                        samples.Add(rays[lane].Slot, found[lane].ToVector4());
                    }
                }
            }
        }
    }

    /// <summary>Clamps indirect light against fireflies, if the scene asks for that.</summary>
    [MethodImpl(AggressiveInlining)]
    public RgbWide ClampIndirect(in RgbWide light, int bounces) =>
        bounces > 0 && float.IsFinite(scene.IndirectLimit)
            ? light * Min(scene.IndirectLimit / Max(light.Largest, Tiny), 1)
            : light;

    private static Wide PowerHeuristic(Wide pdf, Wide otherPdf) =>
        1 / (1 + Square(Min(otherPdf / Max(pdf, Tiny), 1e9f)));

    // A pdf of 0 marks a camera ray or a delta lobe, which light sampling cannot produce, so its weight is 1.
    private static Wide BrdfSampleMisWeight(Wide brdfPdf, Wide lightPdf, Sampling sampling) =>
        Select(
            brdfPdf > 0,
            sampling == Sampling.Both ? PowerHeuristic(brdfPdf, lightPdf) : new(sampling == Sampling.Brdf ? 1 : 0),
            Wide.One
        );

    private static RgbWide WeightedLightSample(
        in ShadingPacket packet,
        Brdf brdf,
        in LightSample light,
        Sampling sampling
    )
    {
        Vector3Wide local = packet.Frame.ToLocal(light.Direction);
        Wide misWeight =
            sampling == Sampling.Both ? PowerHeuristic(light.Pdf, brdf.Pdf(local, packet.View, packet.At)) : Wide.One;
        return (
            brdf.Evaluate(local, packet.View, packet.At) * light.Radiance * (local.Z * misWeight / light.Pdf)
        ).Where(light.Pdf > 0);
    }

    private static (Vector3Wide Origin, Vector3Wide Direction, RgbWide Throughput, Wide Pdf) Load(
        ReadOnlySpan<PathState> rays
    )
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
    private void AddUnoccluded(
        in RgbWide reflected,
        in LightSample light,
        ReadOnlySpan<PathVertex> hits,
        ref RgbWide sum,
        ref Wide unshadowed
    )
    {
        Mask isLit = reflected.Largest > 0;
        unshadowed += Where(isLit, reflected.Mean);
        sum += reflected.Where(scene.Settings.HasShadows ? TraceShadowRays(isLit, light, hits) : isLit);
    }

    private Mask TraceShadowRays(Mask wanted, in LightSample light, ReadOnlySpan<PathVertex> hits)
    {
        for (int lane = 0; lane < hits.Length; lane++)
        {
            if (
                Lane(ref wanted, lane) != 0
                && scene.IsOccluded(hits[lane].Surface.Origin, light.Direction[lane], light.Distance[lane])
            )
            {
                Lane(ref wanted, lane) = 0;
            }
        }

        return wanted;
    }
}
