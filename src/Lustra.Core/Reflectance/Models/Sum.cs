namespace Lustra.Reflectance.Models;

/// <summary>A weighted sum of lobes. Each is sampled in proportion to its approximate albedo.</summary>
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
    private const float MinAlbedo = 0.005f;

    /// <summary>Whether the weights are grey, and add up to 1.</summary>
    public bool IsBlend { get; init; }

    public (Brdf Item, ColorInput Weight)[] Parts => lobes;

    public override bool IsIsotropic { get; } = lobes.All(lobe => lobe.Item.IsIsotropic);

    internal override bool HasNormalMap { get; } = lobes.Any(lobe => lobe.Item.HasNormalMap);

    internal override bool IsMeasured { get; } = lobes.Any(lobe => lobe.Item.IsMeasured);

    public override bool HasMirror { get; } = lobes.Any(lobe => lobe.Item.HasMirror);

    /// <summary>
    /// The path tracer handles one BSSRDF, so this is the first lobe's that has one. All other lobes join its coat as
    /// BRDFs.
    /// </summary>
    internal override IBssrdf? Bssrdf
    {
        get
        {
            int first = Array.FindIndex(lobes, lobe => lobe.Item.Bssrdf is not null);
            return first >= 0 && lobes[first] is ({ Bssrdf: { } body }, var weight)
                ? new WrappedBssrdf(
                    body,
                    new Sum([.. lobes[..first], (body.Coat, weight), .. lobes[(first + 1)..]]) { Maps = Maps },
                    new Sum([(body.Entry, weight)]) { Maps = Maps }
                )
                : null;
        }
    }

    public static Brdf Of(params Brdf[] lobes) =>
        lobes is [var only] ? only : new Sum([.. lobes.Select(lobe => (lobe, ColorInput.White))]);

    /// <summary>Lobes over a Lambert base, which is left out if it is black.</summary>
    public static Brdf OverLambert(ColorInput rd, params Brdf[] lobes) =>
        Of(rd.IsBlack ? lobes : [new Lambert(rd), .. lobes]);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide sum = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            sum += EvalLobe(i, light, view, at);
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    internal RgbWide EvalLobe(int index, in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        lobes[index].Item.Eval(light, view, at) * lobes[index].Weight.At(at);

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Span<Wide> shares = stackalloc Wide[lobes.Length];
        var sampler = new DiscreteSampler(LobeWeights(view, at, shares, out _), random.X);
        Vector3Wide light = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            Mask isChosen = sampler.Offer(shares[i], isLast: i == lobes.Length - 1, out random.X);
            light = Any(isChosen)
                ? Vector3Wide.Select(isChosen, lobes[i].Item.SampleDirection(view, random, at), light)
                : light;
        }

        return light;
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Span<Wide> shares = stackalloc Wide[lobes.Length];
        Wide total = LobeWeights(view, at, shares, out _),
            sum = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            sum += shares[i] * lobes[i].Item.DirectionPdf(light, view, at);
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

    internal override Wide MirrorProbability(in Vector3Wide view, in SurfacePoint at)
    {
        Wide others = LobeWeights(view, at, stackalloc Wide[lobes.Length], out Wide mirrors);
        return mirrors / Max(mirrors + others, Tiny);
    }

    internal override Vector3Wide MappedNormal(in SurfacePoint at)
    {
        Vector3Wide sum = new(Tiny * Vector3.UnitZ);
        foreach (var (item, weight) in lobes)
        {
            sum += item.MappedNormal(at) * weight.At(at).Mean;
        }

        return sum.Normalized();
    }

    internal override Mask HasData(in Vector3Wide light, in Vector3Wide view)
    {
        Mask inAll = Mask.AllBitsSet;
        foreach (var (item, _) in lobes)
        {
            inAll &= item.HasData(light, view);
        }

        return inAll;
    }

    internal override Mask IsCovered(in Vector3Wide light, in Vector3Wide view)
    {
        Mask inAll = Mask.AllBitsSet;
        foreach (var (item, _) in lobes)
        {
            inAll &= item.IsCovered(light, view);
        }

        return inAll;
    }

    internal override Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) =>
        LobeWeights(view, at, stackalloc Wide[lobes.Length], out Wide mirrors) + mirrors;

    // Fills in each lobe's sampling weight, delta lobes apart, and returns their total.
    private Wide LobeWeights(in Vector3Wide view, in SurfacePoint at, Span<Wide> shares, out Wide mirrors)
    {
        Wide total = mirrors = default;
        for (int i = 0; i < lobes.Length; i++)
        {
            var (item, weight) = lobes[i];
            Wide share = (weight.At(at).Mean + 1e-9f) * Max(item.ApproximateAlbedo(view, at), MinAlbedo);
            Wide mirror = item.HasMirror ? share * item.MirrorProbability(view, at) : default;
            shares[i] = share - mirror;
            (total, mirrors) = (total + shares[i], mirrors + mirror);
        }

        return total;
    }
}
