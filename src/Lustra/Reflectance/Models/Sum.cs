using Lustra.Reflectance.Parameters;

namespace Lustra.Reflectance.Models;

/// <summary>A weighted sum of lobes. Each is sampled about as often as it is bright.</summary>
internal sealed class Sum((Brdf Item, ColorInput Weight)[] lobes) : Brdf
{
    public static readonly ColorParameter Weight = new("weight", new(1), 0, 100, "Scale of the lobe");

    private static readonly ListParameter Lobes = new(
        "lobes",
        ModelCatalog.All,
        "lambert",
        Weight,
        "The models or other materials to add; inline, join them with +"
    );

    public static readonly Definition Definition = new("sum", "Any weighted sum of lobes", "", [Lobes], a => new Sum(
        a.List<Brdf, ColorInput>(Lobes)
    ));

    // A lobe whose brightness was underestimated must still get samples.
    private const float MinBrightness = 0.005f;

    public override bool IsIsotropic { get; } = lobes.All(lobe => lobe.Item.IsIsotropic);

    internal override bool IsMeasured { get; } = lobes.Any(lobe => lobe.Item.IsMeasured);

    internal override bool HasMirror { get; } = lobes.Any(lobe => lobe.Item.HasMirror);

    public static Brdf Of(params Brdf[] lobes) =>
        lobes is [var only] ? only : new Sum([.. lobes.Select(lobe => (lobe, new ColorInput(new(1))))]);

    /// <summary>Lobes over a Lambert base, which is left out if it is black.</summary>
    public static Brdf OverLambert(ColorInput rd, params Brdf[] lobes) => Of(rd.IsBlack ? lobes : [new Lambert(rd), .. lobes]);

    internal override RgbWide Reflect(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide sum = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            sum += ReflectLobe(i, light, view, at);
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    internal RgbWide ReflectLobe(int index, in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        lobes[index].Item.Reflect(light, view, at) * lobes[index].Weight.At(at);

    internal override Vector3Wide DrawLight(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Span<Wide> shares = stackalloc Wide[lobes.Length];
        var chooser = new LobeChooser(Shares(view, at, shares, out _), random.X);
        Vector3Wide light = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            Mask isChosen = chooser.Offer(shares[i], isLast: i == lobes.Length - 1, out random.X);
            light = Any(isChosen) ? Vector3Wide.Select(isChosen, lobes[i].Item.DrawLight(view, random, at), light) : light;
        }

        return light;
    }

    internal override Wide Density(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Span<Wide> shares = stackalloc Wide[lobes.Length];
        Wide total = Shares(view, at, shares, out _),
            sum = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            sum += shares[i] * lobes[i].Item.Density(light, view, at);
        }

        return sum / Max(total, Tiny);
    }

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide sum = default;
        foreach (var (item, weight) in lobes)
        {
            sum += item.MirrorReflectance(view, at) * weight.At(at);
        }

        return sum;
    }

    internal override Wide MirrorChance(in Vector3Wide view, in SurfacePoint at)
    {
        Wide others = Shares(view, at, stackalloc Wide[lobes.Length], out Wide mirrors);
        return mirrors / Max(mirrors + others, Tiny);
    }

    internal override Wide Brightness(in Vector3Wide view, in SurfacePoint at) =>
        Shares(view, at, stackalloc Wide[lobes.Length], out Wide mirrors) + mirrors;

    // Each lobe's brightness without its mirror; returns their total.
    private Wide Shares(in Vector3Wide view, in SurfacePoint at, Span<Wide> shares, out Wide mirrors)
    {
        Wide total = mirrors = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            var (item, weight) = lobes[i];
            Wide share = (weight.At(at).Mean + 1e-9f) * Max(item.Brightness(view, at), MinBrightness);
            Wide mirror = item.HasMirror ? share * item.MirrorChance(view, at) : default;
            shares[i] = share - mirror;
            (total, mirrors) = (total + shares[i], mirrors + mirror);
        }

        return total;
    }
}
