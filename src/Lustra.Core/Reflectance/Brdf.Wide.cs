namespace Lustra.Reflectance;

// The vectorised contract that every material implements. A Wide is a SIMD vector of floats, and each of its lanes is
// an independent query; a Mask holds a boolean for each lane.
//
// A material must override Eval. It may override SampleDirection and DirectionPdf, or else a tabulated sampler is used.
// Those three may return anything in lanes below the horizon, but must not throw: Evaluate, Sample and Pdf wrap them
// and clear those lanes.
public abstract partial class Brdf
{
    private TabulatedSampler? table;
    private HemisphereTable? roughAlbedo;
    private StrongBox<bool>? hasPeaks;

    internal Brdf() { }

    /// <summary>Whether the values come from a measurement, which is never quite reciprocal or free of noise.</summary>
    internal virtual bool IsMeasured => false;

    /// <summary>
    /// Whether a map tilts the normal, which makes even an isotropic material anisotropic at one place.
    /// </summary>
    internal virtual bool HasNormalMap => false;

    /// <summary>
    /// The textures that the material reads, those of its parts included. They are set when a model is built from its
    /// parameters.
    /// </summary>
    internal virtual Texture[] Maps { get; set; } = [];

    internal bool HasMaps => Maps.Length > 0;

    /// <summary>The raw samples of a lab file that the values are interpolated from; otherwise empty.</summary>
    internal virtual Reading[] Readings => [];

    /// <summary>The material's subsurface scattering, if it has any.</summary>
    internal virtual IBssrdf? Bssrdf => null;

    /// <summary>Whether there are <see cref="Peaks"/> away from the mirror direction.</summary>
    internal bool HasPeaks => (hasPeaks ??= new(Peaks.Exist(this))).Value;

    private TabulatedSampler Table => table ?? LazyInitializer.EnsureInitialized(ref table, TabulateSampler);

    [MethodImpl(AggressiveInlining)]
    internal static Mask AboveHorizon(in Vector3Wide light, in Vector3Wide view) => (light.Z > 0) & (view.Z > 0);

    [MethodImpl(AggressiveInlining)]
    internal RgbWide Evaluate(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Eval(light, view, at).Where(AboveHorizon(light, view));

    internal virtual Rgb EvaluateOne(Vector3 light, Vector3 view) =>
        Evaluate(Alone(light), Alone(view), default(SurfacePoint))[0];

    /// <summary>Evaluates pairs of directions. The caller has checked that the spans are equally long.</summary>
    internal virtual void EvaluateAll(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<Rgb> values)
    {
        SurfacePoint at = default;
        for (int i = 0; i < values.Length; i += Lanes)
        {
            Transpose.Store(Evaluate(Transpose.Load(lights[i..]), Transpose.Load(views[i..]), at), values[i..]);
        }
    }

    /// <summary><c>f cos</c>, for shading under a lamp.</summary>
    internal virtual RgbWide Shade(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Evaluate(light, view, at) * Max(light.Z, 0);

    internal Wide Pdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Wide density = DirectionPdf(light, view, at);
        return Where(AboveHorizon(light, view), HasMirror ? density * (1 - MirrorProbability(view, at)) : density);
    }

    internal BrdfSampleWide Sample(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        BrdfSampleWide sample = default;
        random = new(Clamp(random.X, 0, BelowOne), Clamp(random.Y, 0, BelowOne));
        Wide mirrorProbability = HasMirror ? MirrorProbability(view, at) : Wide.Zero;
        if (HasMirror)
        {
            sample.IsMirror = Directions.Choose(mirrorProbability, ref random.X) & (view.Z > 0);
        }

        sample.Light = SampleDirection(view, random, at);
        sample.Pdf = Pdf(sample.Light, view, at);
        sample.Weight = (Evaluate(sample.Light, view, at) * (sample.Light.Z / sample.Pdf)).Where(sample.Pdf > Tiny);
        if (Any(sample.IsMirror))
        {
            sample.Light = Vector3Wide.Select(sample.IsMirror, new(-view.X, -view.Y, view.Z), sample.Light);
            sample.Pdf = Select(sample.IsMirror, mirrorProbability, sample.Pdf);
            sample.Weight = RgbWide.Select(
                sample.IsMirror,
                MirrorReflectance(view, at) / mirrorProbability,
                sample.Weight
            );
        }

        return sample;
    }

    internal abstract RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at);

    /// <summary>
    /// Importance-samples a light direction for all but the delta lobe; it may fall under the horizon.
    /// </summary>
    internal virtual Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        Table.SampleDirection(view, random);

    /// <summary>The pdf of <see cref="SampleDirection"/> per steradian.</summary>
    internal virtual Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Table.DirectionPdf(light, view);

    /// <summary>The reflectance of the delta lobe, a perfect mirror, toward the view.</summary>
    internal virtual RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) => default;

    /// <summary>The probability of sampling the delta lobe, a perfect mirror.</summary>
    internal virtual Wide MirrorProbability(in Vector3Wide view, in SurfacePoint at) => default;

    /// <summary>The shading normal after any normal maps, in the surface frame.</summary>
    internal virtual Vector3Wide MappedNormal(in SurfacePoint at) => new(Vector3.UnitZ);

    /// <summary>False where a measurement has a gap, and the value was filled in.</summary>
    internal virtual Mask HasData(in Vector3Wide light, in Vector3Wide view) => Mask.AllBitsSet;

    /// <summary>
    /// True near an actual reading. This is stricter than <see cref="HasData"/>: values between sparse readings are
    /// good enough to bake and export, but are not covered.
    /// </summary>
    internal virtual Mask IsCovered(in Vector3Wide light, in Vector3Wide view) => HasData(light, view);

    /// <summary>
    /// A cheap estimate of the albedo, delta lobe included, which sets how often a sum samples each lobe.
    /// </summary>
    internal virtual Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) =>
        (roughAlbedo ?? LazyInitializer.EnsureInitialized(ref roughAlbedo, TabulateAlbedo)).At(view).Mean;

    /// <summary>
    /// A Monte Carlo estimate of the albedo from Sobol samples, whose number must be a multiple of the widest SIMD
    /// vector.
    /// </summary>
    internal Rgb SampledAlbedo(Vector3 view, int samples)
    {
        RgbWide sum = default;
        for (int first = 0; first < samples; first += Lanes)
        {
            sum += Sample(new Vector3Wide(view), Sobol.Points(first, seed: 0), default).Weight;
        }

        return sum.Sum() / samples;
    }

    private TabulatedSampler TabulateSampler() => new(this);

    private HemisphereTable TabulateAlbedo() => new(elevations: 12, azimuths: 1, view => SampledAlbedo(view, 256));
}
