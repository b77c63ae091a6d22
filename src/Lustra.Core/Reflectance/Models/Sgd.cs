using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;

namespace Lustra.Reflectance.Models;

/// <summary>The specular lobe of Bagher et al., in which every parameter has its own value in each channel.</summary>
internal sealed class Sgd : Brdf
{
    // The ranges are wide because the published fits go far outside the physical ones.
    private static readonly ColorParameter Scale = Common.Scale with { Default = new(0.7f) };
    private static readonly ColorParameter Alpha = PerChannel(ShiftedGamma.Alpha),
        Power = PerChannel(ShiftedGamma.Power);
    private static readonly ColorParameter F0 = Common.F0 with { Max = 16 };
    private static readonly ColorParameter F1 = new("f1", default, -16, 16, "Taken from the Fresnel term, times l.h");
    private static readonly ColorParameter Lambda = new("lambda", new(2.7f), 0, 1e9, "Scale of the shadowing")
    {
        IsLogarithmic = true,
    };
    private static readonly ColorParameter C = new("c", new(1e-7f), 1e-30, 1e300, "Rate of the shadowing")
    {
        IsLogarithmic = true,
        PassesLogarithm = true,
    };
    private static readonly ColorParameter K = new("k", new(31), 1, 2000, "Power of the shadowing")
    {
        IsLogarithmic = true,
    };
    private static readonly ColorParameter Theta0 = new(
        "theta0",
        new(-0.07f),
        -1.6,
        1.6,
        "Where shadowing starts, as published"
    )
    {
        Unit = "radians",
    };

    public static readonly Definition Definition = new(
        "sgd",
        "Lambert plus shifted-gamma facets with a fitted shadowing curve. "
            + "It divides by pi, so its published fits carry over",
        "Bagher et al. 2012",
        [Common.Rd, Scale, Alpha, Power, F0, F1, Lambda, C, K, Theta0],
        a => Sum.OverLambert(a[Common.Rd], new Sgd(a))
    )
    {
        Roughness = ShiftedGamma.Meaning,
    };

    private readonly ColorInput scale,
        f0,
        f1,
        lambda,
        logC,
        k,
        theta0;
    private readonly ShiftedGamma[] channels;
    private readonly DistributionSum mixture;

    private Sgd(Arguments a)
    {
        (scale, f0, f1, lambda, logC, k, theta0) = (a[Scale], a[F0], a[F1], a[Lambda], a[C], a[K], a[Theta0]);
        channels = [.. Enumerable.Range(0, 3).Select(i => new ShiftedGamma(a[Alpha].Channel(i), a[Power].Channel(i)))];
        mixture = new([.. channels.Select(channel => ((Distribution)channel, new ScalarInput(1)))]);
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide half = (light + view).Normalized();
        Wide cosLight = light.Z,
            cosView = view.Z,
            cosDifference = 0.5f * (light + view).Length();

        // D F G1(l) G1(v) / (pi cos(l) cos(v)).
        RgbWide d = new(channels[0].Value(half, at), channels[1].Value(half, at), channels[2].Value(half, at));
        RgbWide f = (SchlickFresnel.Of(f0.At(at), cosDifference) - (f1.At(at) * cosDifference)).NonNegative();
        RgbWide g1Light = G1(light.Theta, at),
            g1View = G1(view.Theta, at);
        return scale.At(at) * f * d * g1Light * g1View / Max(Pi * cosLight * cosView, Tiny);
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        mixture.SampleDirection(view, random, at);

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        mixture.DirectionPdf(light, view, at);

    private static ColorParameter PerChannel(NumberParameter p) =>
        new(p.Name, new(p.Default), p.Min, p.Max, p.Summary) { IsLogarithmic = p.IsLogarithmic };

    // G1 = 1 + lambda (1 - exp(c x^k)), for x = theta - theta0 > 0. c x^k is taken through logarithms, as c can pass
    // 1e100.
    private static Wide G1(Wide beyond, Wide lambda, Wide logC, Wide k) =>
        Clamp(1 - (lambda * ExpMinusOne(Min(Where(beyond > 0, Exp(logC + (k * Log(beyond)))), 60))), 0, 1);

    private RgbWide G1(Wide theta, in SurfacePoint at)
    {
        RgbWide beyond = new RgbWide(theta) - theta0.At(at),
            l = lambda.At(at),
            c = logC.At(at),
            power = k.At(at);
        return new(G1(beyond.R, l.R, c.R, power.R), G1(beyond.G, l.G, c.G, power.G), G1(beyond.B, l.B, c.B, power.B));
    }
}
