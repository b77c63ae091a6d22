using Lustra.Training;
using static Lustra.Export.Blender.RampedBrdf;

namespace Lustra.Export.Blender;

/// <summary>
/// Fits all stops of the ramps at once, to minimise
/// <code>
///   E(x) = sum over samples and channels of w / 3 (T(p) - T(s))^2  +  smoothness sum (x[stop + 1] - x[stop])^2.
/// </code>
/// T is the score's tone curve, s the source's pixel, and <c>p = sum over lobes of colour * white</c> the ramps' pixel.
/// So dp/dcolour is the white lobe's pixel, and by a roughness or an anisotropy it is the colour times a finite
/// difference of that. x is the logarithm of a colour or a roughness, or an anisotropy itself. A sample depends on two
/// neighbouring stops alone, so the normal equations are block tridiagonal.
/// </summary>
internal sealed class RampSolver : ILeastSquares<RampedBrdf, double>
{
    private const float Smoothness = 3e-7f,
        DifferenceStep = 0.01f,
        LongestStep = 1.2f;

    private readonly RampSamples samples;
    private readonly int size;
    private readonly SkylineSystem equations;

    // For each channel, the numbers of a stop that it depends on.
    private readonly int[][] used;
    private readonly Wide[] numbers,
        partials,
        row,
        sums;

    private RampSolver(RampSamples samples, int lobeCount, bool isRound)
    {
        (this.samples, size) = (samples, First(lobeCount));
        equations = SkylineSystem.BlockTridiagonal(Facings.Length, size);
        int[] Used(int channel) =>
            [
                channel,
                .. from lobe in Enumerable.Range(0, lobeCount)
                from part in isRound ? [channel, Roughness] : (int[])[channel, Roughness, Anisotropy]
                select First(lobe) + part,
            ];

        used = [Used(0), Used(1), Used(2)];
        int width = (2 * used[0].Length) + 1;
        (numbers, partials, row, sums) = (new Wide[size], new Wide[size], new Wide[width], new Wide[3 * width * width]);
    }

    public static (RampedBrdf Fit, double Loss) Run(RampSamples samples, RampedBrdf start, int steps)
    {
        var solver = new RampSolver(samples, start.Lobes.Length, start.Tangent == RampTangent.None);
        RampedBrdf fit = new LevenbergMarquardt(steps).Minimize(solver, start);
        return (fit, solver.Loss(fit));
    }

    public double Loss(RampedBrdf point) => Visit(point, assembles: false);

    public void Linearize(RampedBrdf point)
    {
        equations.Clear();
        Visit(point, assembles: true);
    }

    public RampedBrdf Step(RampedBrdf point, double damping)
    {
        double Damping(int i)
        {
            // A number on a bound that is pushed outward is pinned, or the others' steps would assume that it moves.
            float unknown = ToUnknown(i % size, point.Stops[i / size][i % size]);
            int push = equations.Right[i].CompareTo(0);
            bool isPinned = FromUnknown(i % size, unknown + (1e-3f * push)) == FromUnknown(i % size, unknown + push);

            // Seen head-on there is no plane of incidence, so there the lobes stay round.
            isPinned |= i < size && PartOf(i) == Anisotropy && point.Tangent == RampTangent.View;
            return isPinned ? 1e3 : damping * (equations[i, i] + Smoothness);
        }

        static float Moved(int number, float value, double step) =>
            FromUnknown(number, ToUnknown(number, value) + Math.Clamp((float)step, -LongestStep, LongestStep));
        static float[] MovedStop(float[] stop, double[] step) => [.. stop.Select((x, i) => Moved(i, x, step[i]))];

        return equations.Damped(Damping).Solve() is { } steps
            ? new([.. point.Stops.Zip(steps.Chunk(size), MovedStop)], point.Lobes, point.Tangent)
            : point;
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

    // Gives the loss, and if asked adds up the normal equations.
    private double Visit(RampedBrdf point, bool assembles)
    {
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
            Wide pixel = (numbers[channel] * partials[channel]) + 1e-9f;
            for (int first = First(0); first < size; first += LobeSize)
            {
                pixel += numbers[first + channel] * partials[first + channel];
            }

            Wide mapped = ScoreCurve.Apply(pixel),
                root = Sqrt(packet.Weight / 3),
                error = root * (mapped - packet.Mapped.Channel(channel));
            loss += error * error;
            if (assembles)
            {
                Accumulate(channel, along, root * ScoreCurve.LogDerivative(pixel, mapped) / pixel, error);
            }
        }

        return loss;
    }

    // The pixel's derivative by each colour; and, for a white lobe, by each roughness and anisotropy.
    private void Respond(RampedBrdf point, in TrainingPacket packet, bool withShapes)
    {
        var (light, view) = point.ToLobes(packet.Light, packet.View);
        bool isAlbedo = packet.IsAlbedo;
        Wide White(int lobe, Wide roughness, Wide anisotropy) =>
            isAlbedo
                ? Albedo(point.Lobes[lobe], view.Z, Alpha(roughness, anisotropy))
                : Pi * light.Z * point.Glossy(lobe, light, view, roughness, anisotropy);

        partials.AsSpan(0, 3).Fill(light.Z);
        for (int lobe = 0; lobe < point.Lobes.Length; lobe++)
        {
            int first = First(lobe);
            var (roughness, anisotropy) = (numbers[first + Roughness], numbers[first + Anisotropy]);
            Wide value = White(lobe, roughness, anisotropy),
                step = -DifferenceStep * roughness;
            partials.AsSpan(first, 3).Fill(value);
            if (withShapes)
            {
                partials[first + Roughness] = (White(lobe, roughness + step, anisotropy) - value) / step;
                partials[first + Anisotropy] = (White(lobe, roughness, anisotropy + 1e-3f) - value) / 1e-3f;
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
            Wide entry = gain * partials[own[i]] * (part < Roughness ? Wide.One : numbers[own[i] - part + channel]);
            (row[i], row[i + own.Length]) = (entry - (entry * along), entry * along);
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
                equations.Right[index] -= factor * Sum(row.Length - 1, i);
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
                equations.AddDifference(((span + 1) * size) + number, (span * size) + number, rise, Smoothness);
            }
        }

        return loss;
    }
}
