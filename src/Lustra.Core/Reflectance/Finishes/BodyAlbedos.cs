namespace Lustra.Reflectance.Finishes;

/// <summary>
/// What a change of colour does to a material's albedo, at a few cosines of the view.
/// </summary>
/// <param name="knots">
/// The parts are the albedo with a black body, and in w that of a unit of colour, both over the material's grey albedo.
/// The brightest colour is that which leaves the gloss its share of the light.
/// </param>
internal sealed class BodyAlbedos((Vector4 Parts, float Brightest)[] knots)
{
    // The knots are evenly spaced in the root of the cosine. The rings are a multiple of the widest vector.
    private const int Count = 6,
        Rings = 48,
        Azimuths = 12;

    private const float FirstRoot = 0.25f,
        RootStep = 0.15f;

    // Added to the grey albedo, which a black material lacks.
    private const float BlackGuard = 0.02f;

    public IReadOnlyList<(Vector4 Parts, float Brightest)> Knots => knots;

    public static BodyAlbedos Of(Brdf brdf, BodyModel model) =>
        new([.. Enumerable.Range(0, Count).Select(i => Knot(brdf, model, FirstRoot + (i * RootStep)))]);

    public Wide Brightest(Wide cosine)
    {
        Wide place = (Sqrt(cosine) - FirstRoot) * (1 / RootStep),
            sum = new(knots[0].Brightest);
        for (int i = 1; i < Count; i++)
        {
            sum += (knots[i].Brightest - knots[i - 1].Brightest) * Clamp(place - (i - 1), 0, 1);
        }

        return sum;
    }

    // The half vectors crowd toward the normal. A material with a grain is turned as well.
    private static (Vector4, float) Knot(Brdf brdf, BodyModel model, float root)
    {
        float cosView = MathF.Min(root * root, 1);
        Vector3Wide view = new(new Vector3(MathF.Sqrt(1 - (cosView * cosView)), 0, cosView));
        int turns = brdf.IsIsotropic ? 1 : 8;
        var (albedos, blacks, units) = (default(RgbWide), default(RgbWide), Wide.Zero);
        for (int i = 0; i < turns * Azimuths * Rings; i += Lanes)
        {
            Wide t = Counting((i % Rings) + 0.5f) / Rings;
            var (sin, cos) = SinCos(Pi / 2 * t * t * t);
            var (sinPhi, cosPhi) = SinCos(new Wide(Pi * ((i / Rings) + 0.5f) / (turns * Azimuths)));
            var (sinTurn, cosTurn) = SinCos(new Wide(Pi * (i / Rings % turns) / turns));
            Vector3Wide half = new(sin * cosPhi, sin * sinPhi, cos),
                light = (half * (2 * view.Dot(half))) - view;
            var (turnedLight, turnedView) = (light.TurnedAboutZ(sinTurn, cosTurn), view.TurnedAboutZ(sinTurn, cosTurn));
            RgbWide value = brdf.Evaluate(turnedLight, turnedView, default(SurfacePoint)) * Pi;
            var (unit, black) = model.Split(value, new(light, view), Wide.Zero);
            Wide area = Max(light.Z, 0) * Max(view.Dot(half), 0) * sin * t * t * (12 * Pi / (turns * Azimuths * Rings));
            (albedos, blacks, units) = (albedos + (value * area), blacks + (black * area), units + (unit * area));
        }

        var (albedo, body) = (albedos.Sum(), Vector.Sum(units));
        float grey = ((albedo.R + albedo.G + albedo.B) / 3) + BlackGuard,
            brightest = (model.Color + albedo.Map(channel => MathF.Max(1 - channel, 0) / (body + 1e-3f))).Min;
        return (blacks.Sum().ToVector4(body) / grey, MathF.Min(brightest, 1));
    }
}
