namespace Lustra.Analysis;

internal enum CheckStatus
{
    Pass,

    /// <summary>The property does not quite hold, in a way that is usual for a measurement.</summary>
    Warn,
    Fail,
}

internal sealed record CheckResult(string Name, CheckStatus Status, double Value, FormattableString Detail);

/// <summary>Whether a material is physically plausible, and whether its sampler agrees with its density.</summary>
public sealed class BrdfCheck
{
    // Well above rounding and the error of the integrals, and well below what can be seen.
    private const double SymmetryTolerance = 0.002;
    internal const double EnergyTolerance = 0.005;
    internal const int EnergySamples = 1 << 16,
        LastTrustedAngle = 70;

    // The probability that a correct sampler fails.
    private const double Significance = 1e-4;

    internal static readonly int[] EnergyAngles = [0, 15, 30, 45, 60, 70, 80, 85];
    private static readonly (int Theta, int Phi)[] SamplingViews = [(8, 130), (45, 20), (80, -75)];

    private BrdfCheck(IReadOnlyList<CheckResult> results, IReadOnlyDictionary<int, Rgb> albedo) =>
        (Checks, Albedo) = (results, albedo);

    /// <summary>
    /// The five checks, each with its finding in words. Their values are: for <c>non-negativity</c> a count of bad
    /// values, for <c>reciprocity</c> and <c>isotropy</c> a share of the light, for <c>energy</c> the highest albedo,
    /// and for <c>sampling</c> a p-value. A check passes with a warning if its fault is usual for a measurement.
    /// </summary>
    public IReadOnlyList<(string Name, bool Passed, bool IsWarning, double Value, string Detail)> Results =>
        [
            .. from check in Checks
            let detail = FormattableString.Invariant(check.Detail)
            let status = check.Status
            select (check.Name, status != CheckStatus.Fail, status == CheckStatus.Warn, check.Value, detail),
        ];

    internal IReadOnlyList<CheckResult> Checks { get; }

    /// <summary>
    /// The share of light that is reflected, by its angle in degrees; of an anisotropic material, at the brightest
    /// azimuth.
    /// </summary>
    public IReadOnlyDictionary<int, Rgb> Albedo { get; }

    /// <summary>Whether no check failed. A warning is not a failure.</summary>
    public bool Passed => Results.All(result => result.Passed);

    /// <summary>Runs the checks. They are seeded, so one material always gets one report.</summary>
    /// <param name="brdf">The material.</param>
    /// <param name="threads">How many threads to use; 0 is one a core.</param>
    public static BrdfCheck Run(Brdf brdf, int threads = 0)
    {
        ArgumentNullException.ThrowIfNull(brdf);
        var survey = new SymmetrySurvey(brdf);
        bool isReciprocal = survey.NonReciprocity <= SymmetryTolerance;
        Rgb[] albedos = Reflected(brdf, isReciprocal, threads);
        double[] pValues = Workers.Map(SamplingViews.Length, threads, i =>
            ChiSquare.PValue(brdf, Directions.FromDegrees(SamplingViews[i].Theta, SamplingViews[i].Phi))
        );
        CheckResult[] results =
        [
            new(
                "non-negativity",
                survey.BadValues == 0 ? CheckStatus.Pass : CheckStatus.Fail,
                survey.BadValues,
                $"{survey.BadValues} of {survey.Values} values are negative, infinite or NaN"
            ),
            new(
                "reciprocity",
                isReciprocal ? CheckStatus.Pass
                    : brdf.IsMeasured ? CheckStatus.Warn
                    : CheckStatus.Fail,
                survey.NonReciprocity,
                $"swapping light and view changes the reflected light by {100 * survey.NonReciprocity:F2}%"
            ),
            Energy(brdf, albedos),
            Isotropy(brdf, survey.Anisotropy),
            Sampling(pValues),
        ];
        return new(results, new SortedList<int, Rgb>(EnergyAngles.Zip(albedos).ToDictionary()));
    }

    /// <summary>The share of light that is reflected, at each of <see cref="EnergyAngles"/>.</summary>
    internal static Rgb[] Reflected(Brdf brdf, bool isReciprocal, int threads) =>
        Workers.Map(EnergyAngles.Length, threads, i => Reflected(brdf, EnergyAngles[i], isReciprocal));

    // Importance sampling finds any lobe, however thin. But it integrates over lights, which equals the integral over
    // views only if the material is reciprocal.
    private static Rgb Reflected(Brdf brdf, int angle, bool isReciprocal) =>
        Enumerable
            .Range(0, brdf.IsIsotropic ? 1 : 8)
            .Select(step => Directions.FromDegrees(angle, 45 * step))
            .Select(light =>
                isReciprocal
                    ? brdf.SampledAlbedo(light, EnergySamples)
                    : new AlbedoQuadrature(256, 128).OverViews(brdf, light)
            )
            .MaxBy(albedo => albedo.IsFinite ? albedo.Max : float.MaxValue);

    internal static CheckResult Energy(Brdf brdf, Rgb[] albedos)
    {
        var (worst, angle) = albedos
            .Select(albedo => albedo.IsFinite ? albedo.Max : float.PositiveInfinity)
            .Zip(EnergyAngles)
            .Max();

        // A measurement may exceed 1 for two harmless reasons. Dividing by the cosine near the horizon magnifies stray
        // light; and a colour outside the gamut can pass 1 in a channel although no wavelength does.
        bool isExcused =
            brdf.IsMeasured
            && albedos
                .Zip(EnergyAngles)
                .All(pair => pair.Second > LastTrustedAngle || pair.First.Luminance <= 1 + EnergyTolerance);
        CheckStatus status =
            worst <= 1 + EnergyTolerance ? CheckStatus.Pass
            : isExcused ? CheckStatus.Warn
            : CheckStatus.Fail;
        return new(
            "energy",
            status,
            worst,
            $"its brightest channel reflects at most {100 * worst:F1}% of the light, at {angle} degrees"
        );
    }

    // Anisotropy is no fault, unless the material claims to have none.
    private static CheckResult Isotropy(Brdf brdf, double anisotropy)
    {
        string declared = brdf.IsIsotropic ? "isotropic" : "anisotropic";
        return new(
            "isotropy",
            brdf.IsIsotropic && !(anisotropy <= SymmetryTolerance) ? CheckStatus.Fail : CheckStatus.Pass,
            anisotropy,
            $"declared {declared}; turning the surface changes the reflected light by {100 * anisotropy:F2}%"
        );
    }

    private static CheckResult Sampling(double[] pValues)
    {
        double pValue = Math.Min(pValues.Min() * pValues.Length, 1);
        return new(
            "sampling",
            pValue >= Significance ? CheckStatus.Pass : CheckStatus.Fail,
            pValue,
            $"chi-square of samples against the pdf at {pValues.Length} views: p = {pValue:G2}"
        );
    }
}
