using static Lustra.Measured.Lab.ZeroReview;

namespace Lustra.Measured.Lab;

/// <summary>How much a file's way of counting azimuths can be relied on.</summary>
internal enum OriginBasis
{
    /// <summary>It is only the commoner custom.</summary>
    Custom,

    /// <summary>The views are signed angles in one plane, and either sign may lead to the mirror direction.</summary>
    SignedScan,

    /// <summary>The format defines it, though not every writer obeys.</summary>
    Format,

    /// <summary>The file says it in words.</summary>
    Stated,
}

/// <summary>
/// A peak toward the light is a retroreflector's, or else the mirror's in a file that counts its azimuths from the
/// other side. This tells which.
/// </summary>
/// <param name="Basis">Why the reader took the azimuths as it did.</param>
/// <param name="IsFromMirror">Whether it put a view with the light's azimuth on the mirror's side.</param>
internal sealed record AzimuthReview(OriginBasis Basis, bool IsFromMirror = false)
{
    // Angles from the light, in degrees: the range searched for a peak, the radius of its top, the half width of a
    // narrow one, and the end of its tail.
    private const float Near = 10,
        Top = 3,
        Narrow = 5.5f,
        Skirt = 30;

    public static AzimuthReview OfFormat { get; } = new(OriginBasis.Format);

    public static Vector3 Turned(Vector3 view) => new(-view.X, -view.Y, view.Z);

    /// <summary>Whether every view must be turned by half a turn.</summary>
    public bool MustTurn(InputFile file, List<Reading> readings, ReadHints hints)
    {
        if (hints.AzimuthFromMirror is { } stated)
        {
            return stated != IsFromMirror;
        }

        // Near normal incidence the mirror direction and the light's coincide, so those readings cannot tell.
        Reading[] oblique = [.. readings.Where(r => !IsWithin(r.Light, Vector3.UnitZ, Near + 1))];
        float Largest(Func<Reading, Vector3> view) =>
            oblique.Where(r => IsWithin(view(r), r.Light, Near)).Select(r => r.Value.Max).DefaultIfEmpty().Max();
        float rival = Math.Max(Largest(r => Turned(r.View)), readings.Select(r => r.Value.Max).Median());
        if (Basis == OriginBasis.Stated || Largest(r => r.View) <= 2 * rival)
        {
            return false;
        }

        OptionName assumed = LoadOption.AzimuthFromMirror.Is(IsFromMirror),
            other = LoadOption.AzimuthFromMirror.Is(!IsFromMirror);
        var (isMirror, evidence) =
            Weigh(oblique)
            ?? throw file.Error(
                Code.Ambiguous,
                $"its peak points back at the light, and the readings do not tell whether it is a retroreflector's. If "
                    + $"it is the mirror's peak, add {other}; if not, {assumed}."
            );
        hints.Decide(
            Code.PeakTowardLight,
            isMirror
                ? $"its azimuths are turned by half a turn, which makes its peak the mirror's, as {evidence}. "
                    + (Phrase)$"{assumed} keeps it pointing back at the light."
                : $"its peak is taken to point back at the light, as {evidence}. {other} makes it the mirror's."
        );
        return isMirror;
    }

    private static float Height(IEnumerable<Reading> scan, float degrees) =>
        scan.Where(r => IsWithin(r.View, r.Light, degrees)).Select(r => r.Value.Max).DefaultIfEmpty().Max();

    // The exponent n with which the peak's height grows as 1 / cos^n of the incidence. A specular peak has 2 or more.
    private static double? Growth(Reading[][] scans)
    {
        (float Cos, float Height)[] peaks =
        [
            .. from scan in scans
            let height = Height(scan, Top) - scan.Min(r => r.Value.Max)
            where height > 0
            select (scan[0].Light.Z, height),
        ];
        return peaks is [var first, .., var last] && Math.Log(first.Cos / last.Cos) is > 0.08 and var lever
            ? Math.Log(last.Height / first.Height) / lever
            : null;
    }

    // A retroreflector's peak is a function of the angle from the light. A mirror's is one of the half vector, which
    // squeezes it across the plane of incidence. The readings vary less when they are sorted by the right one.
    private static (double Round, double Squeezed) Roughness(Reading[][] scans)
    {
        static double Variation(IEnumerable<Reading> sorted)
        {
            double[] logs = [.. sorted.Select(r => Math.Log(r.Value.Max))];
            return logs.Zip(logs.Skip(1), (a, b) => Math.Abs(a - b)).Sum();
        }

        (double Round, double Squeezed) sum = default;
        foreach (Reading[] scan in scans)
        {
            Reading[] near = Array.FindAll(scan, r => r.Value.Max > 0 && IsWithin(r.View, r.Light, Skirt));
            if (near.Count(r => Math.Abs(Vector3.Cross(r.Light, r.View).Z) > 1e-3) >= 4)
            {
                sum.Round += Variation(near.OrderBy(r => Vector3.DistanceSquared(r.View, r.Light)));
                sum.Squeezed += Variation(
                    near.OrderBy(r => Vector3.Normalize(r.Light + Turned(r.View)).AsVector2().LengthSquared())
                );
            }
        }

        return sum;
    }

    // Whether the values fall again on the horizon's side of the light, as they do not for a rough, matte surface.
    private static bool HasSummit(Reading[] scan) =>
        Height(scan, Near) is var height
        && scan.Any(r =>
            r.View.Z < r.Light.Z
            && Vector2.Dot(r.Light.AsVector2(), r.View.AsVector2()) > 0
            && Math.Abs(Vector3.Cross(r.Light, r.View).Z) < 0.1f * r.Light.AsVector2().Length()
            && r.Value.Max < 0.8f * height
        );

    // Whether the peak falls faster than a Gaussian that halves at this many degrees from the light.
    private static bool IsNarrower(Reading[] scan, float degrees)
    {
        var (top, least) = (Height(scan, Top), scan.Min(r => r.Value.Max));
        return scan.Any(r =>
            Vector3.Distance(r.View, r.Light) / Directions.Degree / degrees is < 2 and var widths
            && r.Value.Max - least < (top - least) * MathF.Pow(0.5f, Math.Max(widths * widths, 1))
        );
    }

    // The share of the peak that is left a sixth of a turn to its side: a half for a rough surface (Oren and Nayar
    // 1994), and next to nothing for a highlight under a low light.
    private static float? Width(Reading[] scan)
    {
        var (height, least) = (Height(scan, Near), scan.Min(r => r.Value.Max));
        return (
            from r in scan
            let turn = Vector2.Dot(Vector2.Normalize(r.Light.AsVector2()), Vector2.Normalize(r.View.AsVector2()))
            where turn is > 0.45f and < 0.75f && Math.Abs(r.View.Z - r.Light.Z) < 0.1f
            select (float?)((r.Value.Max - least) / (height - least))
        ).Max();
    }

    private (bool IsMirror, string Evidence)? Weigh(Reading[] oblique)
    {
        Reading[][] scans = Scans.Of(oblique);
        double? growth = Growth(scans);
        var (round, squeezed) = Roughness(scans);
        float? width = Width(scans[^1]);
        bool isPeak = scans.Any(HasSummit) || width < 0.15f,
            isRound = round < 0.5 * squeezed,
            isSharp = scans.Any(scan => IsNarrower(scan, Top)),
            isSteady = growth < 0.5,
            hasShadow =
                oblique.Where(r => r.Value == default).ToArray() is [_, ..] zeros
                && zeros.All(r => IsWithin(Turned(r.View), r.Light, Blocked));
        return hasShadow ? (true, "the detector's shadow lies on the other side")
            : isPeak && squeezed < 0.6 * round ? (true, "it is squeezed across the plane of incidence")
            : isPeak && growth > 1.3 && !isRound && Basis != OriginBasis.Format
                ? (true, "it grows toward grazing light")
            : growth < -0.5 ? (false, "it fades toward grazing light")
            : isSharp && isRound ? (false, "it is sharp and round")
            : isSteady && (isSharp || (Basis != OriginBasis.SignedScan && scans.Any(scan => IsNarrower(scan, Narrow))))
                ? (false, "it is narrow and does not grow toward grazing light")
            : !isPeak && width > 0.3f ? (false, "it is the broad rise of a rough surface")
            : Basis == OriginBasis.Format ? (false, "the file's format counts azimuths from the light")
            : Basis == OriginBasis.SignedScan && isPeak && !isSharp
                ? (true, "either sign of a scan in one plane may lead there")
            : null;
    }
}
