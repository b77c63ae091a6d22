namespace Lustra.Measured.Lab;

/// <summary>How surely a file gives the unit of its values.</summary>
internal enum UnitBasis
{
    /// <summary>Its format or its heading does.</summary>
    Stated,

    /// <summary>It calls them a BRDF, as people also call reflectance factors.</summary>
    Named,

    /// <summary>It says nothing.</summary>
    Open,
}

/// <summary>Readings that reflect far more light than they get are in another unit than 1/sr.</summary>
internal static class ScaleReview
{
    /// <summary>Noise and interpolation take a white sample a little over 1.</summary>
    public const float Limit = 1.2f;

    // A file that states its unit is trusted up to this albedo.
    private const float Believable = 2;

    /// <summary>The factor that makes the values 1/sr, given the albedo that they prove.</summary>
    public static float FactorFor(Measurement measurement, float albedo)
    {
        // Away from a highlight, a reflectance factor is hardly above 1.
        bool looksLikeFactors = measurement.Readings.Select(reading => reading.Value.Max).Median() <= Limit,
            isMatte = measurement.Readings.TrueForAll(reading => reading.Value.Max <= 4 * Pi);
        bool isBelieved = measurement.Unit == UnitBasis.Stated || (measurement.Unit == UnitBasis.Named && !isMatte);
        if (albedo <= (isBelieved ? Believable : Limit))
        {
            return 1;
        }

        static OptionName Scale(double factor) => LoadOption.Scale.Is(Math.Round(factor, 5));
        string excess = $"as 1/sr its readings would reflect {Wording.Number(Math.Round(albedo, 2))} times the light";
        if (measurement.Unit == UnitBasis.Stated || albedo > 1.1f * Pi || !looksLikeFactors)
        {
            throw measurement.File.Error(
                Code.Ambiguous,
                $"{excess} that they get. Add {Scale(1 / Math.PI)} if they are reflectance factors, {Scale(0.01)} if "
                    + $"they are in percent, {Scale(0.01 / Math.PI)} if both, or {Scale(1)} to take them as stored."
            );
        }

        measurement.Hints.Decide(
            Code.ReflectanceFactors,
            $"its values are taken as reflectance factors and divided by pi, since {excess} that they get. "
                + $"{Scale(1)} takes them as stored."
        );
        measurement.Channels += ", reflectance factors divided by pi";
        return 1 / Pi;
    }
}
