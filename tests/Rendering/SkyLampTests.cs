using System.Runtime.InteropServices;
using System.Text.Json;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Rendering.Skies;
using Lustra.SphereSets;

namespace Lustra.Tests.Rendering;

public class SkyLampTests(ITestOutputHelper log) : ScratchTest
{
    private const float Ambient = 0.2f;

    private static readonly Rgb Sunlight = new(3000, 2000, 1000);
    private static readonly Vector3 Behind = Vector3.Normalize(new(0.5f, 0.4f, 0.8f));

    private static readonly Lazy<SphereSet> Coat = new(() =>
        SphereSet.Bake(Material.Load("ggx:rd=0.3/0.1/0.05,f0=0.3,alpha=0.01").Brdf)
    );

    [Theory]
    [InlineData(0.6f, 0.48f, -0.64f)]
    [InlineData(0, 0, 1)]
    [InlineData(0, 1, 0)]
    [InlineData(0.02f, -1, 0)]
    public void ASunIsOneLampOnTheSeamAndAtThePolesToo(float x, float y, float z)
    {
        const float Radius = 0.05f;
        Vector3 sun = Vector3.Normalize(new(x, y, z));
        Image sky = Paint(to => Disc(to, sun, Radius));
        Rgb before = Intensity(sky);
        SkyLamp lamp = Assert.Single(LampFinder.TakeFrom(sky));

        // A flat disc has the variance of a dome that is sqrt(1.5) times as wide.
        Assert.InRange(Vector3.Distance(sun, lamp.Direction), 0, 0.002);
        Close.To(Sunlight * (Radius * Radius), lamp.Intensity, 0.05, 0);
        Close.To(Radius * Math.Sqrt(1.5), lamp.Radius, 0.05);
        Close.To(before, Intensity(sky) + lamp.Intensity, 1e-4, 0);
        Assert.All(sky.Data, pixel => Assert.True(Rgb.From(pixel) is { Min: > 0.99f * Ambient, Max: < 10 * Ambient }));
    }

    [Fact]
    public void ASunLeavesItsAureoleInTheMap()
    {
        Image sky = Paint(to => Disc(to, Behind, 0.02f) + new Rgb(20 * MathF.Exp(-10 * Vector3.Distance(to, Behind))));
        Assert.InRange(Assert.Single(LampFinder.TakeFrom(sky)).Radius, 0.02, 0.05);
    }

    [Fact]
    public void WhatNoLampCanStandForStaysAsItIs()
    {
        Vector3[] ring = [.. Enumerable.Range(0, 24).Select(i => Directions.FromDegrees(60, 15 * i))];
        Image[] skies =
        [
            Paint(_ => default),
            new(16, 8, hasAlpha: false),
            Image.FromPixels(1, 1, [new Rgb(5)]),
            Paint(to => MathF.Abs(to.X) < 0.02f && to.Y > 0.5f ? Sunlight : default),
            Paint(to => ring.Any(lamp => Vector3.Distance(to, lamp) < 0.04f) ? Sunlight : default),
        ];
        foreach (Image sky in skies)
        {
            Vector4[] before = [.. sky.Data];
            Assert.Empty(LampFinder.TakeFrom(sky));
            Assert.True(before.AsSpan().SequenceEqual(sky.Data));
        }
    }

    [Fact]
    public void ASoftboxKeepsItsCornersAndLampsComeBrightestFirst()
    {
        Image sky = Paint(Studio),
            whole = Paint(Studio);
        SkyLamp[] lamps = LampFinder.TakeFrom(sky);
        Assert.Equal([true, false], lamps.Select(lamp => lamp.Radius < 0.1f));
        Close.To(Intensity(whole), Intensity(sky) + lamps[0].Intensity + lamps[1].Intensity, 1e-4, 0);
        Rgb At(Image map, Vector3 to) => new EnvironmentMap(map).Radiance(EnvironmentMap.ToPoint(new(to)))[0];

        Assert.Equal(At(whole, new(-1, 0.27f, 0.27f)), At(sky, new(-1, 0.27f, 0.27f)));
        Assert.InRange(At(sky, -Vector3.UnitX).G, 0, 0.1 * At(whole, -Vector3.UnitX).G);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ThePackagesFindTheSameLamps()
    {
        Outside.RequireWebBuild();
        Image[] skies = [Paint(Studio), EnvironmentMap.Load("sky").ToImage(), EnvironmentMap.Load("studio").ToImage()];
        string web = Path.Combine(Outside.Repository, "web");
        string script = Write(
            "find.ts",
            $$"""
            import { readFileSync, writeFileSync } from 'node:fs';
            import { findLamps, lampUniforms } from '{{web}}/src/core/sky/findLamps.ts';
            const data = new Float32Array(Uint8Array.from(readFileSync(process.argv[2])).buffer);
            const lamps = findLamps({ data, width: 512, height: 256 });
            writeFileSync(process.argv[2], data);
            console.log(JSON.stringify([...lampUniforms(lamps).subarray(0, 8 * lamps.length)]));
            """
        );
        string bundle = Write(
            "find.cjs",
            Outside.Run($"{web}/node_modules/.bin/esbuild", "esbuild", script, "--bundle", "--platform=node")
        );
        foreach (Image sky in skies)
        {
            File.WriteAllBytes(PathTo("sky"), MemoryMarshal.AsBytes(Array.ConvertAll(sky.Data, Rgb.From).AsSpan()));
            float[] found = JsonSerializer.Deserialize<float[]>(Outside.Run("node", "Node.js", bundle, PathTo("sky")))!;

            // In three.js the middle of a map lies along +X.
            float[] expected =
            [
                .. from lamp in LampFinder.TakeFrom(sky)
                let to = lamp.Direction
                let light = lamp.Intensity
                from number in (float[])[-to.Z, to.Y, to.X, lamp.Radius, light.R, light.G, light.B, 0]
                select number,
            ];
            Assert.NotEmpty(expected);
            Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) < 1e-3);
            Rgb[] rest = MemoryMarshal.Cast<byte, Rgb>(File.ReadAllBytes(PathTo("sky"))).ToArray();
            Assert.InRange(rest.Zip(sky.Data, (a, b) => (a - Rgb.From(b)).Map(MathF.Abs).Max).Max(), 0, 1e-3);
        }
    }

    [Theory]
    [InlineData(0.015f)]
    [InlineData(0.08f)]
    [InlineData(0.3f)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ALampIsShadedAsThePathTracerShadesItsDome(float radius)
    {
        var lamp = new SkyLamp(Behind, new(1), radius);
        float Dome(Vector3 to) => MathF.Max(1 - (Vector3.DistanceSquared(to, Behind) / (radius * radius)), 0);

        var sky = new EnvironmentMap(Paint(to => new((2 * Dome(to) / (radius * radius)) - Ambient), width: 1024));
        var image = new Image(EnvironmentScore.Size, EnvironmentScore.Size, hasAlpha: true);
        for (int i = 0; i < image.Data.Length; i++)
        {
            Frame frame = Probe.FrameAt(Probe.Normals(image.Width, i % image.Width, i / image.Width, out _));
            image.Data[i] = lamp.Shade(Coat.Value, frame, frame.ToLocal(new(Vector3.UnitZ)))[0].ToVector4(1);
        }

        double score = EnvironmentScore.Measure(EnvironmentScore.Trace(Coat.Value, sky, image.Width, 256, 0), image);
        log.WriteLine($"{score:F1} dB");
        Assert.InRange(score, 42, 100);
    }

    [Theory]
    [InlineData("sunrise", 45)]
    [InlineData("studio_small_03", 38)]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void MeasuredMaterialsScoreWellUnderHardLight(string sky, double least)
    {
        double[] scores = Array.ConvertAll(UnderSkies.Materials, name =>
        {
            Image image = RealTimeProbe.Render(Prepared.Set(name), Prepared.Sky(sky), EnvironmentScore.Size);
            Assert.True(image.Data.All(pixel => Rgb.From(pixel) is { IsFinite: true, Min: >= 0 }));
            return EnvironmentScore.Measure(UnderSkies.Truth(name, sky), image);
        });
        log.WriteLine(string.Join(" ", scores.Select(score => $"{score:F1}")));
        Assert.InRange(scores.Average(), least, 100);
    }

    private static Rgb Disc(Vector3 to, Vector3 center, float radius) =>
        Vector3.Distance(to, center) < radius ? Sunlight : default;

    // A small lamp, and a square softbox on the left.
    private static Rgb Studio(Vector3 to) =>
        MathF.Max(MathF.Abs(to.Y), MathF.Abs(to.Z)) < -0.3f * to.X ? new(30) : Disc(to, Behind, 0.04f);

    private static Image Paint(Func<Vector3, Rgb> sources, int width = 512)
    {
        var image = new Image(width, width / 2, hasAlpha: false);
        for (int i = 0; i < image.Data.Length; i++)
        {
            var (sinTheta, cosTheta) = float.SinCosPi(((i / width) + 0.5f) / image.Height);
            var (sinPhi, cosPhi) = float.SinCosPi((2 * ((i % width) + 0.5f) / width) - 1);
            Vector3 direction = new(sinTheta * sinPhi, cosTheta, -sinTheta * cosPhi);
            image.Data[i] = (sources(direction) + new Rgb(Ambient)).ToVector4(1);
        }

        return image;
    }

    // The integral of the radiance, over pi.
    private static Rgb Intensity(Image sky) =>
        sky.Data.Chunk(sky.Width)
            .Select((row, y) =>
                Rgb.From(row.Aggregate((a, b) => a + b))
                * (2 * MathF.PI * float.SinPi((y + 0.5f) / sky.Height) / sky.Data.Length)
            )
            .Aggregate((a, b) => a + b);
}
