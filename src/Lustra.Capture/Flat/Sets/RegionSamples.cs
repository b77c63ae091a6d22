using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;
using Lustra.Reflectance.Finishes;

namespace Lustra.Capture.Flat.Sets;

/// <summary>A packet of pixels under one light.</summary>
/// <param name="Packet">Its index among the texels.</param>
/// <param name="Shapes">Those of <see cref="LobeSum"/>.</param>
/// <param name="Irradiance">What multiplies <c>pi f</c> to give the pixel.</param>
/// <param name="Value">The pixel, negative where it is a lower bound.</param>
/// <param name="Start">A first prediction of it.</param>
/// <param name="Weight">On its error; 0 where it is missing.</param>
internal sealed record RegionSample(
    int Packet,
    Wide[] Shapes,
    RgbWide Irradiance,
    RgbWide Value,
    RgbWide Start,
    Wide Weight
)
{
    /// <summary>The index of its photograph; null if it has none.</summary>
    public int? Shot { get; init; }
}

/// <summary>
/// Random pixels of a sample under all its photographs. Each also gets one light that no photograph had, with the value
/// that the maps give and a small weight, so that a fit follows the maps wherever the photographs say nothing.
/// </summary>
internal sealed class RegionSamples
{
    // A multiple of the widest vector, so that every processor draws the same pixels.
    private const int Packet = 16,
        MostValues = 24_000;

    private const float MapsWeight = 0.04f;

    public RegionSamples(Shoot shoot, TexelGrid grid)
    {
        int lit = Lighting.CountOf(shoot.Rig),
            area = grid.Width * grid.Height,
            count = Math.Min(Math.Clamp(MostValues / (lit + 1), 512, 6000), area / 2) / Packet * Packet;
        var random = new Random(0);
        var draws = Enumerable
            .Range(0, count)
            .Select(_ => (Pixel: random.Next(area), Angles: new Vector3(Next(), Next(), Next())))
            .Chunk(Lanes)
            .ToArray();
        float Next() => random.NextSingle();

        var source = new Lighting.Source(shoot.Rig);
        List<RegionSample> all = [];
        Texels = new Texel[draws.Length];
        foreach (var (packet, draw) in draws.Index())
        {
            WideInt pixels = new([.. draw.Select(one => one.Pixel)]);
            Texel texel = Texels[packet] = grid.Read(pixels);
            Frame frame = Frame.About(texel.Normal, new(Vector3.UnitX));
            RgbWide brightness = default;
            ReadOnlySpan<Lighting> lightings = source.At(TexelGrid.PlaceOf(pixels, grid.Width, grid.Height));
            for (int shot = 0; shot < lit; shot++)
            {
                var (light, view, intensity) = lightings[shot];
                RgbWide value = shoot.Shots[shot].Read(pixels);
                Mask isSeen = IsFinite(value.Mean);
                RegionSample sample = Of(packet, frame.ToLocal(light), frame.ToLocal(view), intensity);
                Wide weight = Where(isSeen, sample.Weight);
                all.Add(sample with { Shot = shot, Value = value.Where(isSeen), Weight = weight });
                brightness += intensity * (1f / lit);
            }

            // The tilts of the half vector crowd toward the highlight.
            Vector3Wide angles = Transpose.Load([.. draw.Select(one => one.Angles)]);
            var (other, eye) = HalfDifference.ToDirections(1.3f * Square(angles.X), 0.7f * angles.Y, Pi * angles.Z);
            RegionSample unseen = Of(packet, other, eye, brightness);
            all.Add(unseen with { Weight = unseen.Weight * MapsWeight / Sqrt(1 + unseen.Value.Largest) });
        }

        All = [.. all];
    }

    public Texel[] Texels { get; }

    /// <summary>In the order of their packets.</summary>
    public RegionSample[] All { get; }

    private RegionSample Of(int packet, in Vector3Wide light, in Vector3Wide view, in RgbWide intensity)
    {
        ref readonly Texel texel = ref Texels[packet];
        Mask isLit = Brdf.AboveHorizon(light, view);
        var shapes = new Wide[LobeSum.Terms];
        LobeSum.Shapes(new BodyAngles(light, view), shapes);
        Response response = Response.To(light, view, new(Vector3.UnitZ), texel[Texel.Roughness], Wide.One);
        RgbWide byMaps = (response.Shade(texel.Color, texel[Texel.Metallic]) * intensity).Where(isLit);
        return new(packet, shapes, (intensity * light.Z).Where(isLit), byMaps, byMaps, Where(isLit, Wide.One));
    }
}
