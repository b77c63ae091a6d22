using Lustra.Reflectance.Models;

namespace Lustra.Reflectance.Finishes;

/// <summary>A material with a finish that remembers the two, so that an export can hand them on apart.</summary>
internal sealed class Finished : WrappedBrdf
{
    private readonly Brdf whole;

    private Finished(Brdf whole, Brdf source, Finisher settings)
        : base(whole)
    {
        (this.whole, Base, Settings) = (whole, source, settings);
        Maps = [.. source.Maps.Union(MapsOf(settings))];
    }

    /// <summary>The material under the finish.</summary>
    public Brdf Base { get; }

    public Finisher Settings { get; }

    internal override IBssrdf? Bssrdf => whole.Bssrdf;

    /// <summary>The source itself if the finish is empty.</summary>
    public static Brdf Of(Brdf source, Finisher settings) =>
        settings.Over(source) is var whole && whole == source && MapsOf(settings).Length == 0
            ? source
            : new Finished(whole, source, settings);

    /// <summary>Those of the finish alone.</summary>
    public static Texture[] MapsOf(Finisher finish)
    {
        var (weight, roughness, ior, darkening) = finish.Coat;
        ScalarInput[] numbers = [finish.Roughen, finish.Sparkle, weight, roughness, ior, darkening];
        Texture?[] maps = [finish.Color?.Map, .. numbers.Select(number => number.Map)];
        return [.. maps.OfType<Texture>(), .. (finish.CoatHighlight as NormalMapped)?.Maps ?? []];
    }

    /// <summary>Whether any part of a material has flakes: its values then change once a sample has a width.</summary>
    public static bool Sparkles(Brdf brdf)
    {
        var (sin, cos) = SinCos(0.15f * Counting(1));
        Vector3Wide light = new(sin, Wide.Zero, cos),
            view = new(Vector3.UnitZ);
        Wide change =
            brdf.Evaluate(light, view, new SurfacePoint { Footprint = new(1e-9f) }).Mean
            - brdf.Evaluate(light, view, default(SurfacePoint)).Mean;
        return Any(Square(change) > 0);
    }

    internal override Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) =>
        whole.ApproximateAlbedo(view, at);
}
