namespace Lustra.Capture;

/// <summary>
/// Refines one light's direction and intensity, as two angles and a log gain, to minimise the robust Cauchy loss
/// <code>
///   E = sum over pixels of w log(1 + (r / scale)^2),
/// </code>
/// where r is the residual between the material's prediction and the photograph. Its Jacobian J is by forward
/// differences. With <c>u = w / (1 + (r / scale)^2)</c>, a step solves <c>(sum u J^T J) step = -sum u J^T r</c>.
/// </summary>
/// <param name="brdf">The material.</param>
/// <param name="pixels">Those that are compared.</param>
/// <param name="freedom">1 for each of the three unknowns that may move, and 0 for each that is held.</param>
internal sealed class LightRefiner(Brdf brdf, BallPacket[] pixels, Vector3 freedom) : ILeastSquares<Observation, double>
{
    private const int Pixels = 1500;
    private const float DifferenceStep = 2e-3f,
        MaxMove = 0.05f;

    // Residuals far beyond this count ever less, so that a blemish cannot drag the light.
    private const float CauchyScale = 0.05f;

    // A value that the user stated is changed only if that removes this fraction of the loss. A smaller gain may come
    // from errors in the material.
    private const float MinGain = 0.2f;

    private static readonly LevenbergMarquardt Solver = new(8, FirstDamping: 1e-4, Shrink: 1, Grow: 30) { MinGain = 0 };

    private readonly SkylineSystem system = new(3);

    public static Observation Refine(
        Observation observation,
        Brdf brdf,
        bool isDirectionStated,
        bool isIntensityStated,
        float minGain = MinGain
    )
    {
        // Pixels in shadow are included, since the terminator locates a light whatever the material is.
        BallPacket[] pixels = observation.SamplePixels(Pixels, seed: 0, withShadow: true);
        var problem = new LightRefiner(brdf, pixels, Vector3.One);
        Observation free = Solver.Minimize(problem, observation);
        if (!(isDirectionStated || isIntensityStated))
        {
            return free;
        }

        var partly = new LightRefiner(brdf, pixels, isDirectionStated ? Vector3.UnitZ : new(1, 1, 0));
        Observation held = isDirectionStated && isIntensityStated ? observation : Solver.Minimize(partly, observation);
        return problem.Loss(free) < (1 - minGain) * problem.Loss(held) ? free : held;
    }

    public double Loss(Observation observation) =>
        pixels.Sum(packet =>
        {
            RgbWide residual = observation.Residual(brdf, packet);
            return Vector.Sum(LogOnePlus((residual * residual).Mean / (CauchyScale * CauchyScale)) * packet.Weight);
        });

    public void Linearize(Observation observation)
    {
        system.Clear();
        Observation first = Moved(observation, new(DifferenceStep, 0, 0)),
            second = Moved(observation, new(0, DifferenceStep, 0)),
            dimmed = Moved(observation, new(0, 0, DifferenceStep));
        foreach (ref readonly BallPacket packet in pixels.AsSpan())
        {
            Wide residual = observation.Residual(brdf, packet).Mean,
                weight = packet.Weight / (1 + Square(residual / CauchyScale));
            Vector3Wide jacobian =
                new Vector3Wide(
                    first.Residual(brdf, packet).Mean - residual,
                    second.Residual(brdf, packet).Mean - residual,
                    dimmed.Residual(brdf, packet).Mean - residual
                ) * new Wide(1 / DifferenceStep);
            for (int lane = 0; lane < Lanes; lane++)
            {
                Vector3 row = jacobian[lane] * freedom;
                system.AddRow([row.X, row.Y, row.Z], -residual[lane], weight[lane]);
            }
        }
    }

    public Observation Step(Observation observation, double damping)
    {
        Vector3 limit = new(MaxMove, MaxMove, 1);
        return Moved(observation, Vector3.Clamp(new(system.SolveWithRidge(damping)), -limit, limit));
    }

    // Two angles in radians, and the logarithm of a gain.
    private static Observation Moved(Observation observation, Vector3 move)
    {
        Vector3 across = Vector3.Normalize(
            Vector3.Cross(observation.Light, MathF.Abs(observation.Light.Y) < 0.7f ? Vector3.UnitY : Vector3.UnitX)
        );
        return observation with
        {
            Light = Vector3.Normalize(
                observation.Light + (across * move.X) + (Vector3.Cross(observation.Light, across) * move.Y)
            ),
            Intensity = observation.Intensity * MathF.Exp(move.Z),
        };
    }
}
