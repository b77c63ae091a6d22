using Lustra.Reflectance;

namespace Lustra.Capture;

/// <summary>
/// Refines one light's direction and intensity by Levenberg-Marquardt, under the robust Cauchy loss
/// <c>log(1 + (residual / scale)^2)</c> between the material's prediction and the photograph.
/// </summary>
internal static class LightRefiner
{
    private const int Pixels = 1500,
        Iterations = 8;
    private const float DifferenceStep = 2e-3f,
        MaxMove = 0.05f;

    // Residuals far beyond this count ever less, so that a blemish cannot drag the light.
    private const float CauchyScale = 0.05f;

    // A stated value is changed only if that removes this share of the error. Less may be the material's own fault.
    private const float MinGain = 0.2f;

    public static Observation Refine(
        Observation observation,
        Brdf brdf,
        bool isDirectionStated,
        bool isIntensityStated,
        float minGain = MinGain
    )
    {
        // The shadow's edge places a light whatever the material is.
        BallPacket[] pixels = observation.SamplePixels(Pixels, seed: 0, withShadow: true);
        double Loss(Observation candidate) =>
            pixels.Sum(packet =>
                Vector.Sum(
                    candidate.Residual(brdf, packet) is var residual
                        ? LogOnePlus((residual * residual).Mean / (CauchyScale * CauchyScale)) * packet.Weight
                        : default
                )
            );
        Observation Descend(Observation from, Vector3 freedom)
        {
            for (var (iteration, loss, damping) = (0, Loss(from), 1e-4f); iteration < Iterations; iteration++)
            {
                Observation next = Moved(
                    from,
                    Vector3.Clamp(
                        Linearize(from, brdf, pixels, freedom).Solve(damping),
                        new(-MaxMove, -MaxMove, -1),
                        new(MaxMove, MaxMove, 1)
                    )
                );
                (from, loss, damping) =
                    Loss(next) is var found && found < loss ? (next, found, damping) : (from, loss, 30 * damping);
            }

            return from;
        }

        Observation free = Descend(observation, Vector3.One);
        if (!(isDirectionStated || isIntensityStated))
        {
            return free;
        }

        Observation held =
            isDirectionStated && isIntensityStated
                ? observation
                : Descend(observation, isDirectionStated ? Vector3.UnitZ : new(1, 1, 0));
        return Loss(free) < (1 - minGain) * Loss(held) ? free : held;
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

    private static NormalEquations3 Linearize(Observation observation, Brdf brdf, BallPacket[] pixels, Vector3 freedom)
    {
        var system = new NormalEquations3();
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
                system.Add(jacobian[lane] * freedom, -residual[lane], weight[lane]);
            }
        }

        return system;
    }
}
