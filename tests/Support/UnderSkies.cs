using System.Collections.Concurrent;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Support;

/// <summary>The materials and skies on which engines are scored, and what the path tracer draws of them.</summary>
internal static class UnderSkies
{
    private static readonly ConcurrentDictionary<(string, string, int), Lazy<Image>> Truths = new();

    private static readonly ConcurrentDictionary<(string, string, int), Lazy<Image>> GgxFits = new();

    /// <summary>The sample is a film, a colour-changing paint and a matte paper.</summary>
    public static string[] Materials { get; } =
        Sweep.Over(Outside.RglMaterials, "cc_green_malachite", "cc_ibiza_sunset", "paper_white");

    public static string[] Skies { get; } = Sweep.Over(Outside.Skies, "city", "lobby");

    /// <summary>
    /// A measured material, or one of <see cref="Grained"/>, on the probe. What noise is left counts against whatever
    /// is scored.
    /// </summary>
    public static Image Truth(string name, string sky, int side = EnvironmentScore.Size) =>
        Truths
            .GetOrAdd((name, sky, side), _ => new(() => Reference(name, sky, side).Get($"{name}-{sky}-{side}")))
            .Value;

    /// <summary>
    /// The material's GGX fit, which is path-traced so that it pays nothing for being shown in real time. It is not
    /// stored, because a fit's parameters differ a little between processors.
    /// </summary>
    public static Image GgxFit(string name, string sky, int side = EnvironmentScore.Size) =>
        GgxFits
            .GetOrAdd((name, sky, side), _ =>
                new(() => Renderer.Render(Prepared.GgxFit(name).Material, Settings(sky, side, samples: 256)))
            )
            .Value;

    public static double GgxScore(string name, string sky) =>
        EnvironmentScore.Measure(Truth(name, sky), GgxFit(name, sky));

    public static RenderSettings Settings(string sky, int side, int samples) =>
        new()
        {
            IsProbe = true,
            IsTransparent = true,
            Width = side,
            Height = side,
            Samples = samples,
            Bounces = 0,
            Environment = Prepared.Sky(sky),
        };

    private static StoredReference Reference(string name, string sky, int side) =>
        Outside.RglMaterials.Contains(name)
            ? new(
                new(Outside.Rgl(name), name),
                Settings(sky, side, samples: side > EnvironmentScore.Size ? 256 : 512),
                [Outside.Data($"rgl/{name}_rgb.bsdf"), Outside.SkyFile(sky)]
            )
            : new(new(Grained.Source(name), name), Settings(sky, side, samples: 256), [name, Outside.SkyFile(sky)]);
}
