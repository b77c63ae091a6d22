namespace Lustra.Measured.Lab;

/// <summary>
/// UTIA's <c>.bin</c> (Filip and Vavra 2014): a plane of doubles for each channel, with a row for each light and a
/// column for each view.
/// </summary>
internal static class UtiaReader
{
    private const int Elevations = 6,
        Azimuths = 48,
        Side = Elevations * Azimuths,
        Plane = Side * Side;

    /// <summary>The format has no header, and only its length tells it.</summary>
    public const int Length = 3 * Plane * sizeof(double);

    public static bool Recognizes(InputFile file) => file.Bytes.Length == Length;

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        static Vector3 Direction(int index) =>
            Directions.FromDegrees(15 * (index / Azimuths), 360.0 * (index % Azimuths) / Azimuths);

        ReadOnlySpan<double> planes = new ByteReader(file).Read<double>(3 * Plane);
        Func<float, float> decode = Decoder(hints.UtiaEncoding ?? Settle(file, planes, hints));
        var measurement = new Measurement(file, hints) { IsIsotropic = false };
        measurement.UseRgb();
        for (int i = 0; i < Plane; i++)
        {
            measurement.Add(
                Direction(i / Side),
                Direction(i % Side),
                new Rgb((float)planes[i], (float)planes[i + Plane], (float)planes[i + (2 * Plane)]).Map(decode)
            );
        }

        return measurement;
    }

    private static Func<float, float> Decoder(UtiaEncoding encoding) =>
        encoding switch
        {
            UtiaEncoding.Srgb => Srgb.ToLinear,
            UtiaEncoding.Srgb140 => value => 100 * Srgb.ToLinear(value / 140),
            _ => value => value,
        };

    // The projected solid angle of one view in a ring. A ring reaches halfway to its neighbours, and the last to the
    // horizon.
    private static float ProjectedSolidAngle(int ring)
    {
        static float Within(int edge) => edge == Elevations ? 1 : (1 - float.CosPi(Math.Max(edge - 0.5f, 0) / 6)) / 2;
        return (Within(ring + 1) - Within(ring)) * Pi / Azimuths;
    }

    // Public readers disagree, so the readings must rule out the other encodings.
    private static UtiaEncoding Settle(InputFile file, ReadOnlySpan<double> planes, ReadHints hints)
    {
        // The views under one light at 30 degrees. The grid is too coarse for a highlight, so that is left out.
        const int First = 2 * Azimuths * Side,
            Highlight = 6;
        float[] row = new float[Side];
        for (int i = 0, at = First; i < Side; i++, at++)
        {
            row[i] = (float)Math.Max(planes[at], Math.Max(planes[at + Plane], planes[at + (2 * Plane)]));
        }

        bool IsPossible(UtiaEncoding encoding) =>
            row.Index()
                .OrderByDescending(view => view.Item)
                .Skip(Highlight)
                .Sum(view => Decoder(encoding)(view.Item) * ProjectedSolidAngle(view.Index / Azimuths))
            <= ScaleReview.Limit;

        const string TooBright = "as stored they would reflect more light than they get";
        var (encoding, decision) =
            IsPossible(UtiaEncoding.Linear)
                ? planes.ContainsAnyExceptInRange(-1, 1)
                    ? (UtiaEncoding.Linear, "taken as stored, as they conserve energy so, and some pass sRGB's white")
                    : default
            : IsPossible(UtiaEncoding.Srgb) ? (UtiaEncoding.Srgb, $"decoded as sRGB, since {TooBright}")
            : row.Median() > 1 ? (UtiaEncoding.Srgb140, $"decoded as dj_brdf does, since as sRGB or {TooBright}")
            : default;
        Phrase choices =
            $"{LoadOption.UtiaEncoding.Is(UtiaEncoding.Linear)} (as ALTA), "
            + $"{LoadOption.UtiaEncoding.Is(UtiaEncoding.Srgb)} (as Fichet) or "
            + $"{LoadOption.UtiaEncoding.Is(UtiaEncoding.Srgb140)} (as dj_brdf)";
        hints.Decide(
            Code.UtiaEncodingGuessed,
            decision is not null
                ? (Phrase)$"its values are {decision}. Choose otherwise with {choices}."
                : throw file.Error(
                    Code.Ambiguous,
                    $"public readers disagree on how UTIA's values are encoded, and these do not tell. "
                        + $"Choose with {choices}."
                )
        );
        return encoding;
    }
}
