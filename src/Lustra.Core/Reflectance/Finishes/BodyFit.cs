namespace Lustra.Reflectance.Finishes;

/// <summary>
/// Finds a material's <see cref="BodyModel"/>. It fits diffuse light and one or two highlights to a few hundred values,
/// and tells a dielectric's highlight from a metal's by its strength. web/src/core/finish has the same in TypeScript.
/// </summary>
internal sealed class BodyFit
{
    // Both counts of samples are multiples of the widest vector.
    private const int Tilts = 32,
        Rings = 64,
        DiffuseKinds = 4,
        Sweeps = 150;

    private const float LeastAlpha = 0.003f,
        MostAlpha = 0.8f;

    // A second highlight must leave no more than this share of the error.
    private const double SecondGain = 0.6;

    // theta_d and phi_d of each line of samples.
    private static readonly (float Theta, float Phi)[] Lines =
    [
        (0.2f, Pi / 2),
        (0.6f, 0),
        (0.8f, Pi / 2),
        (1.1f, Pi / 2),
        (1.28f, Pi / 2),
    ];

    private readonly Brdf brdf;
    private readonly (BodyAngles Angles, RgbWide Value, Wide Weight)[] samples;

    private BodyFit(Brdf brdf)
    {
        this.brdf = brdf;
        samples = [.. Lines.SelectMany(line => Enumerable.Range(0, Tilts / Lanes).Select(i => Sample(line, i)))];
    }

    public static BodyModel Of(Brdf brdf) => new BodyFit(brdf).Run();

    private static (double[] Weights, double Error) NonNegativeFit(Wide[][] columns, Wide[] target)
    {
        static double Product(Wide[] a, Wide[] b) => Vector.Sum(Dot(a, b));

        double[][] gram = Array.ConvertAll(columns, a => Array.ConvertAll(columns, b => Product(a, b)));
        double[] slopes = Array.ConvertAll(columns, column => Product(column, target));
        return NonNegativeLeastSquares.Solve(gram, slopes, Sweeps, Product(target, target));
    }

    // A dielectric reflects up to about 8% head-on, and shows itself by its rise at grazing light or by a diffuse body
    // under it. A brighter highlight is a metal's. So is one that does not rise, if it is coloured or very wide.
    private static float Metalness(BodyLobe lobe, Rgb headOn, float grazing, float diffuse)
    {
        static float Ramp(float from, float to, float x) => Math.Clamp((x - from) / (to - from), 0, 1);

        float allowed = 0.04f * (1 + MathF.Max(MathF.Min(grazing, 1), MathF.Min(4 * diffuse, 1))),
            saturation = 1 - (headOn.Min / (headOn.Max + 1e-6f)),
            isFlat = Ramp(8, 4, grazing / (headOn.Max + 1e-6f));
        return MathF.Max(
            Ramp(allowed, 2 * allowed, headOn.Max),
            isFlat * MathF.Max(Ramp(0.25f, 0.5f, saturation), Ramp(0.4f, 0.6f, lobe.Alpha))
        );
    }

    private BodyModel Run()
    {
        BodyLobe[] one = Refined([BestBeside([])]),
            two = [one[0], BestBeside(one)];
        two = Refined([BestBeside([two[1]]), two[1]]);
        BodyLobe[] lobes = Error(two) < (SecondGain * Error(one)) - 0.01 ? [.. two.OrderBy(lobe => lobe.Alpha)] : one;

        double[][] fits = [.. Enumerable.Range(0, 3).Select(i => Solve(lobes, value => value.Channel(i)).Weights)];
        Rgb ColorOf(int unknown) => new((float)fits[0][unknown], (float)fits[1][unknown], (float)fits[2][unknown]);
        float Grey(int unknown) => (float)fits.Average(fit => fit[unknown]);

        Vector4 diffuse = new(Grey(0), Grey(1), Grey(2), Grey(3));
        for (int i = 0; i < lobes.Length; i++)
        {
            int first = DiffuseKinds + (2 * i);
            float metal = Metalness(lobes[i], ColorOf(first), Grey(first + 1), Vector4.Sum(diffuse));
            lobes[i] = lobes[i] with
            {
                Body = metal * Grey(first),
                Gloss = (1 - metal) * Grey(first),
                Grazing = Grey(first + 1),
            };
        }

        // A black body has no shape of its own, and gets glTF's.
        float level = Vector4.Sum(diffuse) + lobes.Sum(lobe => lobe.Body),
            added = MathF.Max(0.02f - level, 0),
            total = level + added;
        BodyLobe Unit(BodyLobe lobe) => lobe with { Body = lobe.Body / total };
        BodyModel model = Measured(
            new(
                new(level),
                (diffuse + (added * Vector4.UnitY)) / total,
                Unit(lobes[0]),
                lobes.Length > 1 ? Unit(lobes[1]) : new(lobes[0].Alpha, lobes[0].Falloff)
            )
        );
        model = model with { HueVariance = MathF.Max(HueVariance(model), BodyModel.LeastHueVariance) };
        return model with { Albedos = BodyAlbedos.Of(brdf, model) };
    }

    // The mean of what the doubt about the body's share does not explain. A pearl or a film has much of it.
    private float HueVariance(BodyModel model)
    {
        Wide sum = default,
            count = default;
        foreach (var (angles, value, weight) in samples)
        {
            var (unit, doubt) = model.BodyByShape(value.Mean, angles, Wide.Zero);
            RgbWide expected = new RgbWide(model.Chroma) * unit,
                missed = value - new RgbWide(value.Mean) - expected;
            sum += 3 * Square(weight) * ((missed * missed) - (expected * expected * Square(doubt))).Mean;
            count += Square(weight * (value.Mean + 0.03f));
        }

        return Vector.Sum(sum) / (Vector.Sum(count) + 1e-9f);
    }

    // The fit's relative errors say little of energy, so the colour is taken from the light that is reflected head-on.
    private BodyModel Measured(BodyModel model)
    {
        Vector3Wide view = new(Vector3.UnitZ);
        RgbWide albedo = default,
            colored = default;
        Wide unit = default,
            weighted = default;
        for (int ring = 0; ring < Rings; ring += Lanes)
        {
            Wide t = Counting(ring + 0.5f) / Rings;
            var (sin, cos) = SinCos(Pi / 2 * t * t * t);
            Vector3Wide light = new(sin, Wide.Zero, cos);
            RgbWide value = AroundNormal(light, view);
            var (body, gloss) = model.Parts(new(light, view), Wide.Zero);
            Wide area = sin * cos * t * t * (3 * Pi / Rings),
                share = (model.Level + model.Lift) * body / (((model.Level + model.Lift) * body) + gloss + 1e-9f),
                glossy = value.Mean * gloss / ((model.Level * body) + gloss + 1e-9f);
            (albedo, unit) = (albedo + (value * area), unit + (body * area));
            colored += (value - new RgbWide(glossy)) * (share * area);
            weighted += body * share * area;
        }

        return model with
        {
            Color = (colored.Sum() / (Vector.Sum(weighted) + 1e-9f)).Map(channel => MathF.Max(channel, 0)),
            Albedo = albedo.Sum(),
            BodyAlbedo = Vector.Sum(unit),
        };
    }

    private BodyLobe BestBeside(BodyLobe[] others) =>
        Enumerable
            .Range(0, 24)
            .Select(i => new BodyLobe(LeastAlpha * MathF.Pow(1.66f, i / 2), i % 2 == 0 ? 2 : BodyLobe.Steep))
            .MinBy(lobe => Error([.. others, lobe]));

    private BodyLobe[] Refined(BodyLobe[] lobes)
    {
        for (float step = 0.3f; step > 0.005f; step *= 0.6f)
        {
            for (int i = 0; i < lobes.Length; i++)
            {
                BodyLobe[] Scaled(float power)
                {
                    BodyLobe[] copy = [.. lobes];
                    copy[i] = copy[i] with { Alpha = MathF.Min(copy[i].Alpha * MathF.Exp(power), MostAlpha) };
                    return copy;
                }

                lobes = new[] { lobes, Scaled(-step), Scaled(step) }.MinBy(Error)!;
            }
        }

        return lobes;
    }

    private double Error(BodyLobe[] lobes) => Solve(lobes, value => value.Mean).Error;

    // The unknowns are each kind of diffuse light, and then each lobe's reflectance head-on and at grazing light.
    private (double[] Weights, double Error) Solve(BodyLobe[] lobes, Func<RgbWide, Wide> channel)
    {
        Wide[] Column(Func<BodyAngles, Wide> term) => Array.ConvertAll(samples, it => term(it.Angles) * it.Weight);

        Wide[][] columns =
        [
            .. Enumerable.Range(0, DiffuseKinds).Select(kind => Column(angles => angles.Diffuse(kind))),
            .. lobes.SelectMany(lobe =>
                new[]
                {
                    Column(angles => lobe.Shape(angles, Wide.Zero) * (1 - angles.Rise)),
                    Column(angles => lobe.Shape(angles, Wide.Zero) * angles.Rise),
                }
            ),
        ];
        return NonNegativeFit(columns, Array.ConvertAll(samples, it => channel(it.Value) * it.Weight));
    }

    // The tilts of the half vector crowd toward the highlight. The weights make the errors relative.
    private (BodyAngles, RgbWide, Wide) Sample((float Theta, float Phi) line, int packet)
    {
        Wide t = Counting((packet * Lanes) + 1) / Tilts;
        var (light, view) = HalfDifference.ToDirections(1.25f * t * t * t, new(line.Theta), new(line.Phi));
        RgbWide value = AroundNormal(light, view);
        Mask isUsed = (Min(light.Z, view.Z) > BodyAngles.LeastCosine) & IsFinite(value.Mean);
        return (new(light, view), value.Where(isUsed), Where(isUsed, Sqrt(t) / (value.Mean + 0.03f)));
    }

    // pi f, as the mean over turns of the surface.
    private RgbWide AroundNormal(in Vector3Wide light, in Vector3Wide view)
    {
        int turns = brdf.IsIsotropic ? 1 : 64;
        RgbWide sum = default;
        for (int turn = 0; turn < turns; turn++)
        {
            var (sin, cos) = SinCos(new Wide(Pi * turn / turns));
            sum += brdf.Evaluate(light.TurnedAboutZ(sin, cos), view.TurnedAboutZ(sin, cos), default(SurfacePoint));
        }

        return sum * (Pi / turns);
    }
}
