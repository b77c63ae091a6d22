using Lustra.Reflectance.Models;
using Lustra.SphereSets;

namespace Lustra.Reflectance.Finishes;

/// <summary>Puts the layers of a finish over a material: roughness, colour, sparkle, and last the coat.</summary>
/// <param name="Color">The body's new colour, if it gets one.</param>
/// <param name="Roughen">The alpha to add.</param>
/// <param name="Sparkle">The share of the light that comes from flakes.</param>
/// <param name="FlakeSize">In the scene's units.</param>
/// <param name="Coat">The clear coat.</param>
/// <param name="CoatHighlight">Its reflection.</param>
/// <param name="Error">Makes the exception for a material that cannot take the finish.</param>
internal sealed record Finisher(
    ColorInput? Color,
    ScalarInput Roughen,
    ScalarInput Sparkle,
    float FlakeSize,
    CoatSettings Coat,
    Brdf CoatHighlight,
    Func<string, LustraException> Error
)
{
    // A range of finishes over one material bakes it once.
    private static readonly ConditionalWeakTable<Brdf, SphereSet> Sets = [];

    // A light and a view that are far from any highlight.
    private static readonly Vector3 Aside = Directions.FromDegrees(55, 0),
        Beside = Directions.FromDegrees(50, 25);

    private Roughening Added => new(Roughen, Coat.Weight, Coat.Roughness);

    public Brdf Over(Brdf source)
    {
        if (Color is null && Roughen.Mean == 0 && Sparkle.Mean == 0 && Coat.Weight.Mean == 0)
        {
            return source;
        }

        Brdf sharp = source.BlurMirror(),
            finished = EnergyLimit.Of(Layers(sharp), sharp);
        if (source.Bssrdf is not { } body)
        {
            return finished;
        }

        // The surface gets the finish, and the light from under it changes as much as the body's does.
        Brdf surface = (this with { Color = null }).Layers(body.Coat.BlurMirror());
        Vector3 BodyOf(Brdf whole, Brdf gloss) =>
            Vector3.Max((whole.Albedo(Vector3.UnitZ) - gloss.Albedo(Vector3.UnitZ)).ToVector3(), new(1e-3f));
        Rgb ratio = Rgb.From((BodyOf(finished, surface) / BodyOf(source, body.Coat)).AsVector4());
        return new Translucent(finished, new WrappedBssrdf(body, surface, new Sum([(body.Entry, new(ratio))])));
    }

    private static SphereSet SetOf(Brdf source) =>
        source as SphereSet ?? Sets.GetValue(source, _ => SphereSet.Bake(source, new() { Threads = 1 }));

    private Brdf Layers(Brdf source) =>
        Coat.Weight.Mean > 0 ? new Coated(Body(source), Coat, CoatHighlight) : Body(source);

    // All that lies under the coat. It follows the bumps of a normal map, and each part of a masked blend has its own.
    private Brdf Body(Brdf source)
    {
        Brdf body = source switch
        {
            NormalMapped bumpy => bumpy.Around(Body(bumpy.Material)),
            Sum { IsBlend: true, HasMaps: true } blend => new Sum(
                Array.ConvertAll(blend.Parts, part => (Body(part.Item), part.Weight))
            )
            {
                IsBlend = true,
            },
            _ => Plain(source),
        };
        Texture?[] own = [Color?.Map, Sparkle.Map, Coat.Weight.Map, .. Added.Maps];
        if (body != source)
        {
            body.Maps = [.. source.Maps, .. own.OfType<Texture>()];
        }

        return body;
    }

    private Brdf Plain(Brdf source)
    {
        Lazy<BodyModel> model = new(() => BodyFit.Of(source));
        Brdf body = source;
        if (source.HasMaps)
        {
            body = OverMaps(source);
        }
        else
        {
            body = Added.IsNone ? body : new Roughened(body, SetOf(source), model.Value.Albedo, Added);
            body = Color is { } color ? new Recolored(body, model.Value, color, Added) : body;
        }

        Brdf sparkling = Sparkle.Mean > 0 ? new Sparkling(body, Sparkle, FlakeSize) : body;
        return Coat.Weight.Mean > 0 ? new Dimmed(sparkling, UndercoatOf(source, body, model.Value), Coat) : sparkling;
    }

    private Undercoat UndercoatOf(Brdf source, Brdf body, BodyModel model)
    {
        if (!source.HasMaps)
        {
            return (in at) => (model.AlbedoIn(Color?.At(at) ?? new(model.Color)), model.Scatter(Added.Variance(at)));
        }

        if (source is MetallicRoughness texels && body is Repainted repainted)
        {
            return (in at) =>
            {
                const float Gloss = 0.04f;
                var (color, metallic, roughness) = texels.At(repainted.Changed(at));
                Wide widened = Sqrt(Sqrt(Square(Square(roughness)) + (2 * Added.Variance(at))));
                return (
                    RgbWide.Lerp(color, new(Wide.One), Gloss * (1 - metallic)),
                    Lerp(Wide.One, Min(widened, 1), metallic)
                );
            };
        }

        // A texel's albedo differs from the mean as its diffuse light does.
        RgbWide mean = model.AlbedoIn(new(Color?.Mean ?? model.Color)) - new RgbWide(body.Evaluate(Aside, Beside) * Pi);
        return (in at) =>
            (mean + (body.Evaluate(new(Aside), new(Beside), at) * Pi), model.Scatter(Added.Variance(at)));
    }

    private Repainted OverMaps(Brdf source)
    {
        bool Follows(ColorInput? color, float roughen, Vector3 light, Vector3 view) =>
            !source.IsMeasured
            && new Repainted(source, color, new(new(roughen))).Evaluate(light, view) != source.Evaluate(light, view);

        string? lost =
            Color is not null && !Follows(new(new(0.31f, 0.57f, 0.83f)), 0, Aside, Beside) ? "color"
            : Roughen.Mean > 0 && source is not DiffuseBrdf && !Follows(null, 0.3f, Vector3.UnitZ, Vector3.UnitZ)
                ? "roughen"
            : null;
        return lost is null
            ? new(source, Color, Added)
            : throw Error(
                $"'{lost}' cannot apply to this base, whose maps drive no term that takes it. Change the base's own "
                    + "parameters, or use a 'metallic-roughness' base."
            );
    }

    private sealed class Translucent(Brdf source, IBssrdf bssrdf) : WrappedBrdf(source)
    {
        internal override IBssrdf Bssrdf => bssrdf;
    }
}
