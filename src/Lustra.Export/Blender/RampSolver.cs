using Lustra.Training;
using static Lustra.Export.Blender.RampedBrdf;

namespace Lustra.Export.Blender;

/// <summary>
/// Levenberg-Marquardt on all stops of the ramps at once. It minimises
/// <c>sum w (curve(pixel) - mapped)^2 + smoothness sum (x[stop + 1] - x[stop])^2</c>, where x is the logarithm of a
/// colour or a roughness, or an anisotropy itself. A sample touches two stops alone, so the equations are banded.
/// </summary>
internal sealed class RampSolver
{
    private const float Smoothness = 3e-7f,
        DifferenceStep = 0.01f,
        LongestStep = 1.2f;

    private readonly RampSamples samples;
    private readonly int size;
    private readonly SkylineSystem equations,
        damped;

    // For each channel, the numbers of a stop that it depends on.
    private readonly int[][] used;
    private readonly Wide[] numbers,
        slopes,
        row,
        sums;

    private RampSolver(RampSamples samples, int lobeCount, bool isRound)
    {
        (this.samples, size) = (samples, First(lobeCount));
        int[] firstColumns =
        [
            .. Enumerable.Range(0, Facings.Length * size).Select(i => Math.Max((i / size) - 1, 0) * size),
        ];
        (equations, damped) = (new(firstColumns), new(firstColumns));
        int[] Used(int channel) =>
            [
                channel,
                .. from lobe in Enumerable.Range(0, lobeCount)
                from part in isRound ? [channel, Roughness] : (int[])[channel, Roughness, Anisotropy]
                select First(lobe) + part,
            ];

        used = [Used(0), Used(1), Used(2)];
        int width = (2 * used[0].Length) + 1;
        (numbers, slopes, row, sums) = (new Wide[size], new Wide[size], new Wide[width], new Wide[3 * width * width]);
    }

    public static (RampedBrdf Fit, double Loss) Run(RampSamples samples, RampedBrdf start, int steps)
    {
        var solver = new RampSolver(samples, start.Lobes.Length, start.Tangent == RampTangent.None);
        RampedBrdf fit = DampedDescent.Run(
            start,
            steps,
            point => solver.Visit(point, assembles: false),
            point => solver.Visit(point, assembles: true),
            solver.Step
        );
        return (fit, solver.Visit(fit, assembles: false));
    }

    private static int PartOf(int number) => number < First(0) ? number : (number - First(0)) % LobeSize;

    private static float ToUnknown(int number, float value) => PartOf(number) == Anisotropy ? value : MathF.Log(value);

    // Within the ranges that Blender takes.
    private static float FromUnknown(int number, float unknown) =>
        PartOf(number) switch
        {
            Anisotropy => Math.Clamp(unknown, -0.97f, 0.97f),
            Roughness => Math.Clamp(MathF.Exp(unknown), 0.03f, 1),
            _ => Math.Clamp(MathF.Exp(unknown), 1e-6f, 8),
        };

    // Gives the loss, and if asked makes the equations.
    private double Visit(RampedBrdf point, bool assembles)
    {
        if (assembles)
        {
            equations.Clear();
        }

        double loss = 0;
        for (int span = 0; span < samples.Spans.Length; span++)
        {
            Array.Clear(sums);
            Wide sum = default;
            foreach (ref readonly TrainingPacket packet in samples.Spans[span].AsSpan())
            {
                sum += Add(point, span, packet, assembles);
            }

            loss += Vector.Sum(sum) + Smooth(point, span, assembles);
            if (assembles)
            {
                Flush(point, span);
            }
        }

        return loss;
    }

    private Wide Add(RampedBrdf point, int span, in TrainingPacket packet, bool assembles)
    {
        Wide along = (1 - packet.View.Z - Facings[span]) / (Facings[span + 1] - Facings[span]),
            loss = default;
        for (int i = 0; i < size; i++)
        {
            numbers[i] = Lerp(new(point.Stops[span][i]), new(point.Stops[span + 1][i]), along);
        }

        Respond(point, packet, assembles);
        for (int channel = 0; channel < 3; channel++)
        {
            Wide pixel = (numbers[channel] * slopes[channel]) + 1e-9f;
            for (int first = First(0); first < size; first += LobeSize)
            {
                pixel += numbers[first + channel] * slopes[first + channel];
            }

            Wide mapped = ScoreCurve.Apply(pixel),
                root = Sqrt(packet.Weight / 3),
                error =
                    root
                    * (
                        mapped
                        - (
                            channel == 0 ? packet.Mapped.R
                            : channel == 1 ? packet.Mapped.G
                            : packet.Mapped.B
                        )
                    );
            loss += error * error;
            if (assembles)
            {
                Accumulate(channel, along, root * ScoreCurve.LogDerivative(pixel, mapped) / pixel, error);
            }
        }

        return loss;
    }

    // The pixel's slope by each colour; and by each roughness and anisotropy, for a white lobe.
    private void Respond(RampedBrdf point, in TrainingPacket packet, bool withShapes)
    {
        var (light, view) = point.ToLobes(packet.Light, packet.View);
        bool isAlbedo = packet.IsAlbedo;
        Wide White(int lobe, Wide roughness, Wide anisotropy) =>
            isAlbedo
                ? Albedo(point.Lobes[lobe], view.Z, Alpha(roughness, anisotropy))
                : Pi * light.Z * point.Glossy(lobe, light, view, roughness, anisotropy);

        slopes.AsSpan(0, 3).Fill(light.Z);
        for (int lobe = 0; lobe < point.Lobes.Length; lobe++)
        {
            int first = First(lobe);
            var (roughness, anisotropy) = (numbers[first + Roughness], numbers[first + Anisotropy]);
            Wide value = White(lobe, roughness, anisotropy),
                step = -DifferenceStep * roughness;
            slopes.AsSpan(first, 3).Fill(value);
            if (withShapes)
            {
                slopes[first + Roughness] = (White(lobe, roughness + step, anisotropy) - value) / step;
                slopes[first + Anisotropy] = (White(lobe, roughness, anisotropy + 1e-3f) - value) / 1e-3f;
            }
        }
    }

    // Roughly: that of a round lobe with the same mean square slope.
    private static Wide Albedo(EngineLobe lobe, Wide cos, in Vector2Wide alpha)
    {
        var (scale, bias) = lobe.Albedo(cos, Sqrt(Sqrt(0.5f * (Square(alpha.X) + Square(alpha.Y)))));
        return scale + bias;
    }

    // Adds the outer product of a row of the Jacobian, by the two stops' numbers, with the error as its last entry.
    private void Accumulate(int channel, Wide along, Wide gain, Wide error)
    {
        int[] own = used[channel];
        for (int i = 0; i < own.Length; i++)
        {
            int part = PartOf(own[i]);
            Wide slope = gain * slopes[own[i]] * (part < Roughness ? Wide.One : numbers[own[i] - part + channel]);
            (row[i], row[i + own.Length]) = (slope - (slope * along), slope * along);
        }

        row[^1] = error;
        for (int i = 0; i < row.Length; i++)
        {
            Span<Wide> line = sums.AsSpan(((channel * row.Length) + i) * row.Length, i + 1);
            Wide factor = row[i];
            for (int j = 0; j < line.Length; j++)
            {
                line[j] = MultiplyAdd(factor, row[j], line[j]);
            }
        }
    }

    // Moves a span's sums into the equations, by the chain rule from numbers to unknowns.
    private void Flush(RampedBrdf point, int span)
    {
        for (int channel = 0; channel < 3; channel++)
        {
            int[] own = used[channel];
            (int Index, float Factor) Unknown(int i)
            {
                var (stop, number) = (span + (i / own.Length), own[i % own.Length]);
                return ((stop * size) + number, PartOf(number) == Anisotropy ? 1 : point.Stops[stop][number]);
            }

            float Sum(int i, int j) => Vector.Sum(sums[(((channel * row.Length) + i) * row.Length) + j]);
            for (int i = 0; i < row.Length - 1; i++)
            {
                var (index, factor) = Unknown(i);
                equations.Right[index] += factor * Sum(row.Length - 1, i);
                for (int j = 0; j <= i; j++)
                {
                    equations[index, Unknown(j).Index] += factor * Unknown(j).Factor * Sum(i, j);
                }
            }
        }
    }

    private double Smooth(RampedBrdf point, int span, bool assembles)
    {
        double loss = 0;
        for (int number = 0; number < size; number++)
        {
            float rise =
                ToUnknown(number, point.Stops[span + 1][number]) - ToUnknown(number, point.Stops[span][number]);
            loss += Smoothness * rise * rise;
            if (assembles)
            {
                var (near, far) = ((span * size) + number, ((span + 1) * size) + number);
                equations[near, near] += Smoothness;
                equations[far, far] += Smoothness;
                equations[far, near] -= Smoothness;
                equations.Right[near] -= Smoothness * rise;
                equations.Right[far] += Smoothness * rise;
            }
        }

        return loss;
    }

    private RampedBrdf? Step(RampedBrdf point, double damping)
    {
        damped.CopyFrom(equations);
        for (int i = 0; i < damped.Right.Length; i++)
        {
            // A number on a bound that is pushed outward stays put, or the others would count on its move.
            float unknown = ToUnknown(i % size, point.Stops[i / size][i % size]);
            bool isPinned =
                FromUnknown(i % size, unknown - (1e-3f * Math.Sign(damped.Right[i])))
                == FromUnknown(i % size, unknown - Math.Sign(damped.Right[i]));

            // Seen head-on there is no plane of incidence, so there the lobes stay round.
            isPinned |= i < size && PartOf(i) == Anisotropy && point.Tangent == RampTangent.View;
            damped[i, i] += isPinned ? 1e3 : damping * (damped[i, i] + Smoothness);
        }

        float Moved(int stop, int number, float value) =>
            FromUnknown(
                number,
                ToUnknown(number, value)
                    - Math.Clamp((float)damped.Right[(stop * size) + number], -LongestStep, LongestStep)
            );

        return damped.TrySolve()
            ? new(
                [.. point.Stops.Select((values, stop) => values.Select((value, i) => Moved(stop, i, value)).ToArray())],
                point.Lobes,
                point.Tangent
            )
            : null;
    }
}
