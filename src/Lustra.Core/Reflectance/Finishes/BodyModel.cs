namespace Lustra.Reflectance.Finishes;

/// <summary>A round highlight of a <see cref="BodyModel"/>.</summary>
/// <param name="Alpha">Its roughness.</param>
/// <param name="Falloff">The power with which its tail falls: 2 is GGX, and a large one is Beckmann.</param>
/// <param name="Body">Its reflectance head-on for each unit of the body's colour, as a metal has.</param>
/// <param name="Gloss">Its colourless reflectance head-on.</param>
/// <param name="Grazing">Its reflectance at grazing light, which is always colourless.</param>
internal readonly record struct BodyLobe(float Alpha, float Falloff, float Body = 0, float Gloss = 0, float Grazing = 0)
{
    /// <summary>The falloff of the lobes that have next to no tail.</summary>
    public const float Steep = 8;

    /// <summary><c>pi D G / (4 cos(l) cos(v))</c>, once each slope has this much more variance.</summary>
    public Wide Shape(in BodyAngles angles, Wide variance)
    {
        Wide square = (2 * variance) + (Alpha * Alpha),
            falloff = Lerp(new(Steep), new(Falloff), Alpha * Alpha / square),
            secant = 1 + angles.TanSquared,
            facets = Square(secant) / square * Pow(1 + (angles.TanSquared / (square * (falloff - 1))), -falloff),
            light = Sqrt(Lerp(square, Wide.One, Square(angles.CosLight))),
            view = Sqrt(Lerp(square, Wide.One, Square(angles.CosView)));
        return 0.5f * facets / ((angles.CosLight * view) + (angles.CosView * light) + 1e-6f);
    }
}

/// <summary>What a <see cref="BodyModel"/> needs of a light and a view.</summary>
internal readonly struct BodyAngles
{
    /// <summary>Nearer to the horizon, tables are seldom measured. The model keeps its shape there.</summary>
    public const float LeastCosine = 0.12f;

    /// <summary>
    /// The cosines, no less than that; the factor by which that raised the lower one; the half vector's squared slope;
    /// and Schlick's <c>(1 - cos)^5</c>.
    /// </summary>
    public readonly Wide CosLight,
        CosView,
        Raised,
        TanSquared,
        Rise;

    public BodyAngles(in Vector3Wide light, in Vector3Wide view)
    {
        Vector3Wide half = light + view;
        (CosLight, CosView) = (Max(light.Z, LeastCosine), Max(view.Z, LeastCosine));
        Raised = LeastCosine / Clamp(Min(light.Z, view.Z), 1e-4f, LeastCosine);
        TanSquared = half.SinSquared / (Square(half.Z) + 1e-6f);
        Rise = Pow5(Max(1 - (0.5f * half.Length()), 0));
    }

    /// <summary>
    /// Four ways in which a gloss dims the diffuse light under it: not at all, as in glTF, as in Shirley et al. (1997),
    /// and as in Ashikhmin and Shirley (2000). Each is <c>pi f</c> of its model for a white body.
    /// </summary>
    public Wide Diffuse(int kind) =>
        kind switch
        {
            0 => Wide.One,
            1 => 0.96f * (1 - Rise),
            2 => 1.008f * (1 - Pow5(1 - CosLight)) * (1 - Pow5(1 - CosView)),
            _ => 1.169f * (1 - Pow5(1 - (0.5f * CosLight))) * (1 - Pow5(1 - (0.5f * CosView))),
        };
}

/// <summary>
/// A rough likeness of a material, as a coloured body and a colourless gloss (Shafer 1985). It tells how much of each
/// of the material's own values is body. shaders/recolor.glsl is the same in GLSL.
/// </summary>
/// <param name="Color">The body's, as glTF's base colour.</param>
/// <param name="Diffuse">The share of each kind of <see cref="BodyAngles.Diffuse"/> in the body.</param>
/// <param name="Narrow">One highlight.</param>
/// <param name="Broad">The other.</param>
internal sealed record BodyModel(Rgb Color, Vector4 Diffuse, BodyLobe Narrow, BodyLobe Broad)
{
    // A body that is darker than this shows too little of its own shape, and takes the model's in part.
    private const float Dark = 0.05f;

    // Under a gloss, a value that is so many times the model's is a highlight that the model lacks.
    private const float MostExcess = 2;

    private const float LeastDoubt = 0.05f,
        MostDoubt = 0.3f;

    /// <summary>The <see cref="HueVariance"/> of a body of one hue under a gloss that is nearly colourless.</summary>
    public const float LeastHueVariance = 0.0025f;

    /// <summary>How far the values' chroma strays from the body's, as a variance over their squares.</summary>
    public float HueVariance { get; init; } = LeastHueVariance;

    /// <summary>The material's albedo head-on.</summary>
    public Rgb Albedo { get; init; }

    /// <summary>The albedo of its body head-on, for each unit of colour.</summary>
    public float BodyAlbedo { get; init; }

    /// <summary>The last part of the fit, which needs all the others.</summary>
    public BodyAlbedos? Albedos { get; init; }

    public float Level => (Color.R + Color.G + Color.B) / 3;

    public Rgb Chroma => Color - new Rgb(Level);

    public float Lift => MathF.Max(Dark - Level, 1e-4f);

    public float Cap => Narrow.Gloss + Broad.Gloss > 0.004f ? MostExcess : 1e4f;

    /// <summary>The albedo head-on, once the body has this colour.</summary>
    public RgbWide AlbedoIn(in RgbWide color) => new RgbWide(Albedo) + ((color - new RgbWide(Color)) * BodyAlbedo);

    /// <summary>The body's perceptual roughness under more variance, where diffuse light counts as 1.</summary>
    public Wide Scatter(Wide variance)
    {
        Wide Of(BodyLobe lobe) => lobe.Body * Sqrt(Sqrt((2 * variance) + (lobe.Alpha * lobe.Alpha)));
        return Min(Of(Narrow) + Of(Broad) + Vector4.Sum(Diffuse), 1);
    }

    /// <summary>The model's <c>pi f</c>: that of a white body, and that of the gloss.</summary>
    public (Wide Body, Wide Gloss) Parts(in BodyAngles angles, Wide variance)
    {
        Wide narrow = Narrow.Shape(angles, variance),
            broad = Broad.Shape(angles, variance),
            body = ((narrow * Narrow.Body) + (broad * Broad.Body)) * (1 - angles.Rise);
        for (int kind = 0; kind < 4; kind++)
        {
            body += Diffuse[kind] * angles.Diffuse(kind);
        }

        return (
            body,
            (narrow * Lerp(new(Narrow.Gloss), new(Narrow.Grazing), angles.Rise))
                + (broad * Lerp(new(Broad.Gloss), new(Broad.Grazing), angles.Rise))
        );
    }

    /// <summary>
    /// How much of a value of <c>pi f</c> comes from each unit of the body's colour, and what is left of the value with
    /// a black body. That lacks the body's share of any change of hue with angle, such as a film's.
    /// </summary>
    public (Wide Unit, RgbWide Black) Split(in RgbWide value, in BodyAngles angles, Wide variance)
    {
        // A colourless gloss adds nothing to the chroma, which thus measures a coloured body too. The two estimates
        // are weighted by their variances.
        var (byShape, doubt) = BodyByShape(value.Mean, angles, variance);
        Wide grey = value.Mean,
            weight = Square(doubt * byShape),
            noise = (HueVariance * Square(grey)) + 1e-12f,
            sum = (weight * 3 * (value * new RgbWide(Chroma)).Mean) + (noise * byShape),
            unit = Max(sum / ((weight * Chroma.ToVector3().LengthSquared()) + noise), 0),
            share = Min(Level * Max(unit, byShape) / (grey + 1e-9f), 1);
        RgbWide hueShift = value - new RgbWide(grey) - (new RgbWide(Chroma) * unit);
        return (unit, (value - (new RgbWide(Color) * unit) - (hueShift * share)).NonNegative());
    }

    /// <summary>
    /// How much of a grey value of <c>pi f</c> comes from each unit of the body's colour; and the relative error of
    /// that, which grows with the gloss.
    /// </summary>
    public (Wide Unit, Wide Doubt) BodyByShape(Wide grey, in BodyAngles angles, Wide variance)
    {
        var (body, gloss) = Parts(angles, variance);
        Wide whole = ((Level + Lift) * body) + gloss + 1e-9f,
            excess = (grey + (Lift * body)) / whole;
        return (body * Min(excess, Cap * angles.Raised), Min(LeastDoubt + (gloss / whole), MostDoubt));
    }
}
