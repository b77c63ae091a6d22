using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Finds a <see cref="FlashFit"/>. With the companded residual of each <see cref="FlashCell"/> split into a, along the
/// sample's colour, and b, across it, the parameters p minimise
/// <code>
///   E(p) = n log(mean huber(a) + floor)  +  n log(mean huber(b) + floor)  +  sum ((p - guess) / leeway)^2.
/// </code>
/// So a and b each have the noise that suits them: a pattern changes the brightness far more than the hue.
/// </summary>
internal sealed class FlashProblem : ILeastSquares<double[], double>
{
    // The parameters are the flash's unknowns, the colour's square roots, log roughness, the stretch, and the
    // logarithms of the flash's red and blue over its green.
    private const int Color = TwoShotRig.FlashUnknowns,
        Roughness = Color + 3,
        Stretch = Roughness + 1,
        Tint = Stretch + 2,
        Count = Tint + 2;

    // n. Neighbouring cells err alike, so they are worth far fewer than their number.
    private const double Independent = 40;

    private const float Floor = 0.003f * 0.003f;

    private readonly TwoShotRig rig;
    private readonly bool isMetal,
        isClipped;
    private readonly FlashCell[] cells;
    private readonly Vector3 along;
    private readonly float hueFloor,
        smoothest;
    private readonly Unknown[] priors;
    private readonly SkylineSystem system = new(Count);

    // Huber's, for a and b. They are held during a search.
    private Vector2 knee = new(0.05f);

    private FlashProblem(TwoShotRig rig, FlashCell[] cells, Rgb typical, float smoothest, bool isMetal)
    {
        (this.rig, this.cells, this.smoothest, this.isMetal) = (rig, cells, smoothest, isMetal);
        isClipped = cells.Any(cell => cell.Ceiling == Vector3.Zero);
        along = Vector3.Normalize(Vector3.SquareRoot(typical.ToVector3()));

        // A camera's hue drifts over the picture, and on a grey sample that is all that b can show.
        hueFloor = MathF.Pow(0.012f + (0.04f * MathF.Pow(typical.Min / typical.Max, 2)), 2);

        // Unless the highlight says otherwise, the sample is as bright as it was photographed, within reason. A metal
        // is bright.
        bool isFree = !rig.IsScaleKnown;
        float scale = isFree ? MathF.Log(typical.Max / Math.Clamp(typical.Max, 0.09f, 0.8f)) : 0;
        Rgb color = typical * (isMetal ? 0.85f / typical.Max : MathF.Exp(-scale));
        priors =
        [
            new(
                scale,
                !isFree ? 1e-3f
                    : isMetal ? 10
                    : 1
            ),
            .. rig.FlashPriors,
            .. Enumerable
                .Range(0, 3)
                .Select(c => new Unknown(MathF.Sqrt(color[c]), isMetal && typical[c] == typical.Max ? 0.03f : 10)),
            new(MathF.Log(0.75f), 0.6f),
            new(0, 0.1f),
            new(0, 0.1f),
            .. Enumerable.Repeat(new Unknown(0, isFree && !isMetal ? 0.015f : 1e-3f), 2),
        ];
    }

    /// <param name="rig">The first guess at the flash.</param>
    /// <param name="flash">Its photograph, no wider than <see cref="FlashFit.Width"/>.</param>
    /// <param name="pattern">Each channel of the evenly lit sample over its mean, if that is known.</param>
    /// <param name="threads">How many threads to use.</param>
    public static FlashFit Solve(TwoShotRig rig, Shot flash, Raster[]? pattern, int threads)
    {
        // A bright spot with rivals is a part of the pattern, or one glint of many, and no sharp highlight.
        var (spot, isAlone) = FlashCell.Brightest(flash, pattern);
        float smoothest = isAlone || pattern is not null ? Texel.Least[Texel.Roughness] : 0.3f;
        FlashCell[] cells = FlashCell.Of(flash, pattern, rig.Levels[0], spot);

        // Beside the highlight, where the flash has fallen off by about a tenth.
        FlashCell[] beside =
        [
            .. cells
                .OrderBy(cell => MathF.Abs(Vector2.Distance(cell.Place, spot) - 0.22f))
                .Take((cells.Length / 4) + 1),
        ];
        float Typical(int c) => (1.1f * beside.Select(cell => cell.Seen[c]).Median()) + 1e-4f;
        Rgb typical = new(Typical(0), Typical(1), Typical(2));

        (FlashFit Fit, double Loss) Best(bool isMetal)
        {
            float[] starts = [0.12f, 0.25f, 0.45f, 0.7f];
            return Workers
                .Map(starts.Length, threads, i =>
                    new FlashProblem(rig, cells, typical, smoothest, isMetal).Descend(
                        starts[i] < 0.5f ? spot : rig.Camera.AsVector2(),
                        starts[i]
                    )
                )
                .MinBy(one => one.Loss);
        }

        if (rig.IsMetal is { } stated)
        {
            return Best(stated).Fit;
        }

        // A grey metal looks just like a black gloss under a brighter flash, and a rough one like any matte. So a metal
        // needs a distinct highlight, and either a colour in it or a flash of known brightness.
        var (plain, metal) = (Best(isMetal: false), Best(isMetal: true));
        bool canTell = metal.Fit.Color.Min < 0.75f * metal.Fit.Color.Max || rig.IsScaleKnown;
        double lead = (plain.Loss - metal.Loss) / Independent;
        return metal.Fit.Roughness > 0.6f || lead < -0.5 ? plain.Fit
            : canTell && lead > 0.5 ? metal.Fit
            : plain.Fit with { MayBeMetal = true };
    }

    public double Loss(double[] point)
    {
        Vector2 misfit = Misfit(Residuals(point));
        return (Independent * Math.Log((double)misfit.X * misfit.Y))
            + priors.Select((prior, i) => Math.Pow((point[i] - prior.Guess) / Leeway(point, i), 2)).Sum();
    }

    public void Linearize(double[] point)
    {
        const float Delta = 1e-3f;
        Vector4[] residuals = Residuals(point);
        Vector4[][] moved =
        [
            .. Enumerable.Range(0, Count).Select(i => Residuals([.. point.Select((p, k) => k == i ? p + Delta : p)])),
        ];
        Vector2 scale = new Vector2((float)Independent / cells.Length) / Misfit(residuals);
        Span<double> row = stackalloc double[Count];
        system.Clear();
        for (int cell = 0; cell < cells.Length; cell++)
        {
            Vector2 weight = scale / Vector2.SquareRoot(Vector2.One + (Squares(residuals[cell]) / (knee * knee)));
            for (int part = 0; part < 4; part++)
            {
                for (int i = 0; i < Count; i++)
                {
                    row[i] = (residuals[cell][part] - moved[i][cell][part]) / Delta;
                }

                system.AddRow(row, residuals[cell][part], part == 3 ? weight.X : weight.Y);
            }
        }

        for (int i = 0; i < Count; i++)
        {
            system.AddDifference(i, null, point[i] - priors[i].Guess, Math.Pow(Leeway(point, i), -2));

            // A parameter on a bound that is pushed outward is pinned.
            double pushed = point[i] + Math.CopySign(1e-4, system.Right[i]);
            system[i, i] *= Bounded(pushed, i) == pushed ? 1 : 1e6;
        }
    }

    public double[] Step(double[] point, double damping) =>
        system.Damped(i => damping * system[i, i]).Solve() is { } step
            ? [.. point.Select((value, i) => Bounded(value + step[i], i))]
            : point;

    // No real surface is blacker than a quarter of a percent, or whiter than 90%.
    private double Bounded(double value, int parameter) =>
        parameter switch
        {
            >= Color and < Roughness => Math.Clamp(value, 0.05, 0.95),
            Roughness => Math.Clamp(value, Math.Log(smoothest), 0),
            >= Stretch => Math.Clamp(value, -1.2, 1.2),
            _ => Math.Clamp(value, -20, 20),
        };

    private static Rgb TintAt(double[] point) => new((float)Math.Exp(point[Tint]), 1, (float)Math.Exp(point[Tint + 1]));

    private static Vector2 Squares(Vector4 residual) =>
        new(residual.W * residual.W, residual.AsVector3().LengthSquared());

    // A sample is seldom brighter than it was photographed, and a clipped highlight cannot prove that it is. The prior
    // on roughness is for a sample without a highlight, and is little against a gloss.
    private double Leeway(double[] point, int i) =>
        priors[i].Leeway
        * i switch
        {
            _ when point[i] >= priors[i].Guess => 1,
            0 => isClipped ? 0.08f : 0.25f,
            Roughness => 2,
            _ => TwoShotRig.LeewayBelow(i),
        };

    private (FlashFit Fit, double Loss) Descend(Vector2 spot, float roughness)
    {
        double[] point = [.. priors.Select((prior, i) => Bounded(prior.Guess, i))];
        (point[1], point[2], point[Roughness]) = (spot.X, spot.Y, Math.Log(Math.Max(roughness, smoothest)));
        var solver = new LevenbergMarquardt(MaxTrials: 15) { MinGain = 0 };
        for (int round = 0; round < 3; round++)
        {
            point = solver.Minimize(this, point);
            Vector2[] squares = Array.ConvertAll(Residuals(point), Squares);
            Vector2 usual = new(
                squares.Select(square => square.X).Median(),
                squares.Select(square => square.Y).Median()
            );
            knee = 4 * Vector2.SquareRoot(usual + new Vector2(Floor));
        }

        // Starts are compared under one knee.
        knee = new(0.1f);
        return (FitAt(point), Loss(point));
    }

    private FlashFit FitAt(double[] point)
    {
        float[] p = Array.ConvertAll(point, value => (float)value);
        Rgb roots = new(p[Color], p[Color + 1], p[Color + 2]);
        TwoShotRig lit = rig.WithFlash(p[..Color]) with
        {
            Levels = [rig.Levels[0] * TintAt(point), .. rig.Levels[1..]],
        };
        return new(lit, roots * roots, MathF.Exp(p[Roughness]), isMetal, new(p[Stretch], p[Stretch + 1]));
    }

    private Vector2 Misfit(Vector4[] residuals)
    {
        Vector2 sum = default,
            squared = knee * knee;
        foreach (Vector4 residual in residuals)
        {
            sum += 2 * squared * (Vector2.SquareRoot(Vector2.One + (Squares(residual) / squared)) - Vector2.One);
        }

        return (sum / residuals.Length) + new Vector2(Floor, hueFloor);
    }

    // b in XYZ, and a in W.
    private Vector4[] Residuals(double[] point)
    {
        // A pattern in a room's light is seen through the room's reflection, which is about this bright.
        const float Veil = 0.02f,
            Toe = 0.002f;
        FlashFit fit = FitAt(point);
        Matrix3x2 rounding = fit.Rounding;
        Vector3 gain = TintAt(point).ToVector3() * (float)Math.Exp(point[0]);
        var residuals = new Vector4[cells.Length];
        for (int first = 0; first < cells.Length; first += Lanes)
        {
            int count = Math.Min(Lanes, cells.Length - first);
            Vector2Wide places = default;
            for (int lane = 0; lane < count; lane++)
            {
                places[lane] = cells[first + lane].Place;
            }

            Response response = fit.Respond(places, rounding);
            for (int lane = 0; lane < count; lane++)
            {
                FlashCell cell = cells[first + lane];
                Vector3 color = Vector3.Max(
                        ((fit.Color.ToVector3() + new Vector3(Veil)) * cell.Pattern) - new Vector3(Veil),
                        default
                    ),
                    value = isMetal
                        ? color * response.Specular[lane]
                        : Vector3.Lerp(color * response.Diffuse[lane], new(response.Specular[lane]), FlashFit.Gloss),
                    residual =
                        Vector3.SquareRoot(cell.Seen + new Vector3(Toe))
                        - Vector3.SquareRoot((value * gain) + new Vector3(Toe));
                residual = Vector3.Max(residual, residual * cell.Ceiling);
                float brightness = Vector3.Dot(residual, along);
                residuals[first + lane] = new(residual - (along * brightness), brightness);
            }
        }

        return residuals;
    }
}
