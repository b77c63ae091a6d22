using Lustra.Export.Gltf;
using Lustra.Export.Pbr;
using Lustra.Reflectance.Finishes;
using Lustra.Reflectance.Models;
using Lustra.Training;

namespace Lustra.Export.Maps;

/// <summary>glTF's parameters at a vector of texels.</summary>
internal readonly record struct TexelMaterial(RgbWide BaseColor, Wide Metallic, Wide Roughness, Wide Specular);

/// <summary>
/// Turns any mapped material into glTF's parameters, texel by texel. At a few pairs of directions the pixel is
/// <c>diffuse cos + f0 lobe(roughness)</c>; the two colours are solved for under the score's tone curve, and the
/// roughness is searched.
/// </summary>
internal sealed class TexelConverter
{
    private const int Levels = 256,
        CoarseStep = 16;

    // Tilts of the half vector, in degrees, that tell any two roughnesses apart. The light stays within 100 degrees of
    // the view, where Fresnel's term is still f0.
    private static readonly float[] Tilts = [0, 0.5f, 1.5f, 3.5f, 7, 12, 20, 32, 48],
        Differences = [10, 50];

    private readonly Brdf source;
    private readonly Pair[] pairs;

    /// <param name="source">It has no perfect mirror.</param>
    /// <param name="stretch">The anisotropy that all texels share.</param>
    public TexelConverter(Brdf source, GltfStretch stretch)
    {
        this.source = source;
        pairs =
        [
            .. from turn in source.IsIsotropic ? [0] : (float[])[0, 30, 60, 90]
            from difference in Differences
            from tilt in Tilts
            select new Pair(tilt, difference, turn + stretch.Degrees, stretch),
        ];
    }

    /// <summary>Whether it is glTF's own material, perhaps under a finish that only repaints its maps.</summary>
    public static bool IsExact(Brdf source) =>
        source is Finished { Base: MetallicRoughness { HasMaps: true }, Settings.Coat: var coat }
            ? coat.Weight.Mean == 0 || coat.Ior is { Mean: 1, Map: null }
            : source is MetallicRoughness;

    public TexelMaterial At(in SurfacePoint at)
    {
        if (IsExact(source))
        {
            return Exact(at);
        }

        Span<(RgbWide Pixel, Wide Weight)> seen = stackalloc (RgbWide, Wide)[pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            RgbWide pixel = source.Shade(pairs[i].Light, pairs[i].View, at) * Pi;
            Wide level = pixel.Mean + 0.01f;
            seen[i] = (pixel, Square(ScoreCurve.LogDerivative(level, ScoreCurve.Apply(level)) / level) * pairs[i].Area);
        }

        WideInt best = new(Levels - 1);
        Wide most = Solve(seen, best).Gain;
        void Offer(WideInt level, ReadOnlySpan<(RgbWide, Wide)> seen)
        {
            level = Vector.Clamp(level, WideInt.Zero, new(Levels - 1));
            Wide gain = Solve(seen, level).Gain;
            (best, most) = (Vector.ConditionalSelect(gain > most, level, best), Max(gain, most));
        }

        for (int level = CoarseStep; level < Levels; level += CoarseStep)
        {
            Offer(new(level), seen);
        }

        for (int step = CoarseStep / 2; step > 0; step /= 2)
        {
            WideInt middle = best;
            Offer(middle - new WideInt(step), seen);
            Offer(middle + new WideInt(step), seen);
        }

        var (diffuse, f0, _) = Solve(seen, best);
        return FromColors(diffuse, f0, ToWide(best) / (Levels - 1));
    }

    // In glTF, diffuse = (1 - m) (1 - 0.04 s) base and f0 = (1 - m) 0.04 s + m base. Fixed-point iteration finds m.
    private static TexelMaterial FromColors(RgbWide diffuse, RgbWide f0, Wide roughness)
    {
        Wide specular = Min(f0.Mean / PbrValues.PlainF0, 1),
            coat = PbrValues.PlainF0 * specular,
            metallic = default;
        RgbWide color = default;
        for (int round = 0; round < 3; round++)
        {
            RgbWide metal = (f0 - new RgbWide((1 - metallic) * coat)).NonNegative();
            color = (diffuse / (1 - coat)) + metal;
            metallic = metal.Mean / (color.Mean + Tiny);
        }

        return new(color, metallic, roughness, specular);
    }

    private TexelMaterial Exact(SurfacePoint at)
    {
        var finished = source as Finished;
        if (finished?.Settings.Color is { } paint)
        {
            (at.IsPainted, at.Paint) = (true, paint.At(at));
        }

        var (color, metallic, roughness) = ((MetallicRoughness)(finished?.Base ?? source)).At(at);
        if (finished?.Settings is { } finish)
        {
            Wide variance = new Roughening(finish.Roughen, finish.Coat.Weight, finish.Coat.Roughness).Variance(at);
            roughness = Sqrt(Sqrt(Square(Square(roughness)) + (2 * variance)));
        }

        return new(color, metallic, roughness, Wide.One);
    }

    // Weighted non-negative least squares in two unknowns. The gain is the fall in the loss of the grey value.
    private (RgbWide Diffuse, RgbWide F0, Wide Gain) Solve(
        ReadOnlySpan<(RgbWide Pixel, Wide Weight)> seen,
        WideInt level
    )
    {
        Wide dd = default,
            dl = default,
            ll = new(Tiny);
        RgbWide onDiffuse = default,
            onLobe = default;
        for (int i = 0; i < seen.Length; i++)
        {
            Wide cos = pairs[i].Light.Z * seen[i].Weight,
                lobe = Gather(pairs[i].Lobes, level);
            (dd, dl, ll) = (dd + (cos * pairs[i].Light.Z), dl + (cos * lobe), ll + (lobe * lobe * seen[i].Weight));
            onDiffuse += seen[i].Pixel * cos;
            onLobe += seen[i].Pixel * (lobe * seen[i].Weight);
        }

        RgbWide f0 = (((onLobe * dd) - (onDiffuse * dl)) / ((1.0001f * dd * ll) - (dl * dl))).NonNegative(),
            diffuse = ((onDiffuse - (f0 * dl)) / dd).NonNegative();
        f0 = 1 - (1 - ((onLobe - (diffuse * dl)) / ll).NonNegative()).NonNegative();
        var (d, s) = (diffuse.Mean, f0.Mean);
        return (
            diffuse,
            f0,
            (d * ((2 * onDiffuse.Mean) - (d * dd) - (2 * s * dl))) + (s * ((2 * onLobe.Mean) - (s * ll)))
        );
    }

    private sealed class Pair
    {
        public Pair(float tilt, float difference, float turn, GltfStretch stretch)
        {
            const float Degree = Directions.Degree;
            var (light, view) = HalfDifference.ToDirections(new(tilt * Degree), new(difference * Degree), new(Pi / 2));
            var (sin, cos) = SinCos(new(turn * Degree));
            (Light, View) = (light.TurnedAboutZ(sin, cos), view.TurnedAboutZ(sin, cos));
            Area = (tilt + 0.5f) * (tilt + 0.5f) * view.Z[0];
            Lobes = new float[Levels];
            for (int level = 0; level < Levels; level += Lanes)
            {
                Wide roughness = Max(Counting(level) / (Levels - 1), 0.04f);
                (Pi * Light.Z * stretch.Lobe(Light, View, roughness)).CopyTo(Lobes, level);
            }
        }

        public Vector3Wide Light { get; }

        public Vector3Wide View { get; }

        /// <summary>Its weight: roughly the area of a ball's picture that it represents.</summary>
        public float Area { get; }

        /// <summary>The pixel of a white highlight at each level of roughness.</summary>
        public float[] Lobes { get; }
    }
}
