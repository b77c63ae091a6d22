namespace Lustra.Reflectance;

/// <summary>
/// Tools for the grain of an anisotropic material: its axis of mirror symmetry in the surface, such as the direction of
/// brushing.
/// </summary>
internal static class Grain
{
    /// <summary>The strength of <see cref="Crowd"/>'s warp. On the axes its steps are 0.15 of uniform ones.</summary>
    private const float Crowding = 0.85f;

    private const int Azimuths = 720,
        Tilts = 20;

    /// <summary>
    /// Warps uniform azimuths toward the tangent and the bitangent, along which a brushed highlight is a thin streak.
    /// The weight is the warp's Jacobian.
    /// </summary>
    public static (Wide Azimuth, Wide Weight) Crowd(Wide even)
    {
        var (sin, cos) = SinCos(4 * even);
        return (even - (Crowding / 4 * sin), 1 - (Crowding * cos));
    }

    /// <summary>One of a full circle of azimuths, with its quadrature weight. The weights average 1.</summary>
    public static (float Sin, float Cos, float Weight) Azimuth(int index, int count, bool isCrowded)
    {
        Wide even = new(2 * Pi * (index + 0.5f) / count);
        var (azimuth, weight) = isCrowded ? Crowd(even) : (even, Wide.One);
        var (sin, cos) = MathF.SinCos(azimuth[0]);
        return (sin, cos, weight[0]);
    }

    /// <summary>
    /// The grain's angle from the tangent, from -45 to 45 degrees and rounded to 0.01. A material has two perpendicular
    /// axes of symmetry, and this is the nearer.
    /// </summary>
    public static float Find(Brdf brdf)
    {
        // Let g(a) be the BRDF around a ring of half vectors. Its circular convolution with itself, the sum of g(a) g(m
        // - a), peaks where m / 2 is an axis of symmetry. A parabola through the peak refines it.
        float[] match = new float[Azimuths],
            ring = new float[Azimuths],
            mirrored = new float[2 * Azimuths];
        for (int tilt = 0; tilt < Tilts; tilt++)
        {
            float share = (tilt + 0.5f) / Tilts;
            ReadRing(brdf, 1.3f * share * share, ring);
            for (int i = 0; i < mirrored.Length; i++)
            {
                mirrored[i] = ring[((2 * Azimuths) - i) % Azimuths];
            }

            for (int m = 0; m < Azimuths; m++)
            {
                Wide sum = default;
                for (int a = 0; a < Azimuths; a += Lanes)
                {
                    sum += new Wide(ring, a) * new Wide(mirrored, Azimuths - m + a);
                }

                match[m] += Vector.Sum(sum);
            }
        }

        int best = match.Index().MaxBy(entry => entry.Item).Index;
        float before = match[(best + Azimuths - 1) % Azimuths],
            after = match[(best + 1) % Azimuths],
            peak = best + (0.5f * (after - before) / ((2 * match[best]) - before - after + Tiny));
        return MathF.Round(MathF.IEEERemainder(peak * 180 / Azimuths, 90), 2) + 0;
    }

    /// <summary>
    /// The material with its grain turned counter-clockwise about the normal. It has no perfect mirror.
    /// </summary>
    public static Brdf Turn(Brdf brdf, float degrees) => degrees == 0 ? brdf : new TurnedBrdf(brdf, degrees);

    // Samples f around a ring of half vectors at theta_h = tilt, with theta_d = 20 and phi_d = 90 degrees. The fourth
    // root keeps the highlight from dominating, and the mean is subtracted.
    private static void ReadRing(Brdf brdf, float tilt, float[] ring)
    {
        var (light, view) = HalfDifference.ToDirections(new(tilt), new(0.35f), new(Pi / 2));
        for (int first = 0; first < Azimuths; first += Lanes)
        {
            var (sin, cos) = SinCos(Counting(first) * (2 * Pi / Azimuths));
            Vector3Wide one = light.TurnedAboutZ(sin, cos),
                other = view.TurnedAboutZ(sin, cos);
            Wide value = (
                brdf.Evaluate(one, other, default(SurfacePoint)) + brdf.Evaluate(other, one, default(SurfacePoint))
            ).Mean;
            Where(IsFinite(value), Sqrt(SafeSqrt(value))).CopyTo(ring, first);
        }

        float mean = ring.Average();
        for (int i = 0; i < ring.Length; i++)
        {
            ring[i] -= mean;
        }
    }

    private sealed class TurnedBrdf(Brdf source, float degrees) : Brdf
    {
        private readonly Vector3 tangent = Directions.FromDegrees(90, -degrees);

        public override bool IsIsotropic => source.IsIsotropic;

        internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
            source.Eval(Turned(light), Turned(view), at);

        internal override RgbWide Shade(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
            source.Shade(Turned(light), Turned(view), at);

        internal override Mask HasData(in Vector3Wide light, in Vector3Wide view) =>
            source.HasData(Turned(light), Turned(view));

        private Vector3Wide Turned(in Vector3Wide direction) => direction.TurnedAboutZ(new(tangent.Y), new(tangent.X));
    }
}
