namespace Lustra.Reflectance;

/// <summary>
/// Anything that reflects light: <c>f(light, view)</c> in 1/sr, linear Rec. 709, without the cosine. Directions are
/// unit vectors that point away from the surface, with z the normal and x the tangent; at or below the horizon f is 0.
/// Instances are immutable and safe to share between threads. The span overloads are vectorised: prefer them in loops.
/// </summary>
public abstract partial class Brdf
{
    /// <summary>Whether turning the surface about its normal leaves f unchanged.</summary>
    public virtual bool IsIsotropic => true;

    /// <summary>
    /// Whether some light is reflected by a perfect mirror, a delta lobe, which shows only in samples.
    /// </summary>
    public virtual bool HasMirror => false;

    /// <summary>
    /// Wraps a thread-safe function as a BRDF. It is sampled through a table, unless it comes with a sampler and its
    /// density; <c>BrdfCheck</c> tells whether those two agree.
    /// </summary>
    /// <param name="function">f of the light direction and the view direction, which are above the horizon.</param>
    /// <param name="isIsotropic">Whether the function ignores turns about the normal.</param>
    /// <param name="sample">
    /// A unit light direction from the view and two numbers in [0, 1). It may be under the horizon.
    /// </param>
    /// <param name="pdf">
    /// The density per steradian with which <paramref name="sample"/> gives this light for this view.
    /// </param>
    public static Brdf FromFunction(
        Func<Vector3, Vector3, Rgb> function,
        bool isIsotropic,
        Func<Vector3, Vector2, Vector3>? sample = null,
        Func<Vector3, Vector3, float>? pdf = null
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        return (sample, pdf) switch
        {
            (null, null) => new FunctionBrdf(function, isIsotropic),
            ({ }, { }) => new SampledFunctionBrdf(function, isIsotropic, sample, pdf),
            _ => throw new ArgumentException("Give both the sampler and its density, or neither.", nameof(pdf)),
        };
    }

    /// <summary>
    /// The value of f. A perfect mirror's share is not in it, and shows only in <see cref="Sample(Vector3, Vector2)"/>.
    /// </summary>
    public Rgb Evaluate(Vector3 light, Vector3 view) => EvaluateOne(light, view);

    /// <summary>The values of f for pairs of directions; the spans are of one length.</summary>
    public void Evaluate(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<Rgb> values)
    {
        RequireSameLength(lights.Length, views.Length, values.Length);
        EvaluateAll(lights, views, values);
    }

    /// <summary>
    /// The density per steradian with which <see cref="Sample(Vector3, Vector2)"/> gives the light direction.
    /// </summary>
    public float Pdf(Vector3 light, Vector3 view) => Pdf(Alone(light), Alone(view), default(SurfacePoint))[0];

    /// <summary>The densities for pairs of directions; the spans are of one length.</summary>
    public void Pdf(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<float> densities)
    {
        RequireSameLength(lights.Length, views.Length, densities.Length);
        SurfacePoint at = default;
        for (int i = 0; i < densities.Length; i += Lanes)
        {
            Wide pdf = Pdf(Transpose.Load(lights[i..]), Transpose.Load(views[i..]), at);
            for (int lane = 0; lane < Math.Min(Lanes, densities.Length - i); lane++)
            {
                densities[i + lane] = pdf[lane];
            }
        }
    }

    /// <summary>
    /// Importance-samples a light direction roughly in proportion to <c>f cos</c>, from two numbers in [0, 1).
    /// </summary>
    public BrdfSample Sample(Vector3 view, Vector2 random) =>
        Sample(Alone(view), new Vector2Wide(new Wide(random.X), new Wide(random.Y)), default(SurfacePoint))[0];

    /// <summary>Samples one light direction for each view; the spans are of one length.</summary>
    public void Sample(ReadOnlySpan<Vector3> views, ReadOnlySpan<Vector2> randoms, Span<BrdfSample> samples)
    {
        RequireSameLength(views.Length, randoms.Length, samples.Length);
        SurfacePoint at = default;
        for (int i = 0; i < samples.Length; i += Lanes)
        {
            int count = Math.Min(Lanes, samples.Length - i);
            Vector2Wide random = default;
            for (int lane = 0; lane < count; lane++)
            {
                random[lane] = randoms[i + lane];
            }

            BrdfSampleWide drawn = Sample(Transpose.Load(views[i..]), random, at);
            for (int lane = 0; lane < count; lane++)
            {
                samples[i + lane] = drawn[lane];
            }
        }
    }

    /// <summary>
    /// The directional albedo: the integral of <c>f cos</c> over all lights, by quadrature. It is what this view sees
    /// under a uniform sky of radiance 1.
    /// </summary>
    public Rgb Albedo(Vector3 view) => AlbedoQuadrature.For(this).OverLights(this, view);

    /// <summary>The isotropic material that is this one's mean over all rotations about the normal.</summary>
    public Brdf AverageOverAzimuth() => IsIsotropic ? this : new AzimuthAverage(this);

    /// <summary>
    /// A textured material at one texture coordinate, with v upward; a normal map tilts it. Without this call, each map
    /// is replaced by its mean. The result is a small wrapper, cheap enough to make for each hit of a ray.
    /// </summary>
    public Brdf At(Vector2 uv) =>
        float.IsFinite(uv.X) && float.IsFinite(uv.Y)
            ? new BrdfAtUv(this, uv)
            : throw new ArgumentOutOfRangeException(nameof(uv), "The coordinates must be finite.");

    /// <summary>
    /// The material with any perfect mirror spread over a quarter of a degree, so that it shows in f.
    /// </summary>
    public Brdf BlurMirror() => HasMirror ? new MirrorAsLobe(this) : this;

    // A packet with the direction in lane 0. The other lanes are zero, which table lookups skip as below the horizon.
    private static Vector3Wide Alone(Vector3 direction) => new() { [0] = direction };

    private static void RequireSameLength(int first, int second, int third)
    {
        if (first != second || first != third)
        {
            throw new ArgumentException(
                $"The spans must be of one length, but hold {first}, {second} and {third} items."
            );
        }
    }
}
