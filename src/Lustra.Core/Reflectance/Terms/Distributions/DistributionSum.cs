namespace Lustra.Reflectance.Terms.Distributions;

internal sealed class DistributionSum((Distribution Item, ScalarInput Weight)[] parts) : Distribution
{
    private static readonly ListParameter Parts = new(
        "parts",
        Catalog,
        "ggx",
        new NumberParameter("weight", 1, 1e-6, 1000, "Its share, against the other parts'") { IsLogarithmic = true },
        "The distributions"
    );

    public static readonly Definition Definition = new(
        "sum",
        "A weighted mean of distributions, such as a sharp peak in a haze",
        "Cook and Torrance 1982",
        [Parts],
        a => new DistributionSum(a.List<Distribution, ScalarInput>(Parts))
    );

    public override bool IsIsotropic { get; } = parts.All(part => part.Item.IsIsotropic);

    public override Wide Value(in Vector3Wide half, in SurfacePoint at)
    {
        Wide sum = default;
        foreach (var (item, weight) in parts)
        {
            sum += item.Value(half, at) * weight.At(at);
        }

        return sum / TotalWeight(at);
    }

    public override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        var sampler = new DiscreteSampler(TotalWeight(at), random.X);
        Vector3Wide half = default;
        for (int i = 0; i < parts.Length; i++)
        {
            Mask isChosen = sampler.Offer(parts[i].Weight.At(at), isLast: i == parts.Length - 1, out random.X);
            half = Any(isChosen)
                ? Vector3Wide.Select(isChosen, parts[i].Item.SampleHalfVector(view, random, at), half)
                : half;
        }

        return half;
    }

    public override Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at)
    {
        Wide sum = default;
        foreach (var (item, weight) in parts)
        {
            sum += item.HalfVectorPdf(half, view, at) * weight.At(at);
        }

        return sum / TotalWeight(at);
    }

    public override Wide ProjectedArea(in Vector3Wide direction, in SurfacePoint at)
    {
        Wide sum = default;
        foreach (var (item, weight) in parts)
        {
            sum += item.ProjectedArea(direction, at) * weight.At(at);
        }

        return sum / TotalWeight(at);
    }

    private Wide TotalWeight(in SurfacePoint at)
    {
        Wide sum = default;
        foreach (var (_, weight) in parts)
        {
            sum += weight.At(at);
        }

        return sum;
    }
}
