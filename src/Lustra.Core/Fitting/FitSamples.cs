using Lustra.Reflectance;
using Lustra.Reflectance.Models;
using Lustra.Training;

namespace Lustra.Fitting;

/// <summary>What a fit minimises the mean square of.</summary>
public enum FitLoss
{
    /// <summary>The error of pixels under the probe score's tone curve.</summary>
    Image,

    /// <summary>The error of the logarithm of pixels.</summary>
    Log,

    /// <summary>The error of <c>f cos</c> itself.</summary>
    L2,
}

/// <summary>Pairs of directions with the values to meet there, and the loss that judges a model on them.</summary>
internal sealed class FitSamples
{
    // Keeps the logarithm from chasing noise in the dark.
    private const float LogFloor = 0.01f;

    private readonly TrainingPacket[] packets;
    private readonly FitLoss loss;

    public FitSamples(TrainingPacket[] packets, FitLoss loss)
    {
        this.loss = loss;
        float total = MathF.Max(packets.Sum(packet => Vector.Sum(packet.Weight)), Tiny);

        // Here the weight multiplies a residual, and so is the root of a sample's share.
        this.packets = Array.ConvertAll(packets, packet =>
            packet with
            {
                Mapped = Map(packet.Pixel),
                Weight = Sqrt(packet.Weight / (3 * total)),
            }
        );
        foreach (TrainingPacket packet in this.packets)
        {
            RgbWide error = (Map(default) - packet.Mapped) * packet.Weight;
            LossOfBlack += 3 * Vector.Sum((error * error).Mean);
        }
    }

    public int PacketCount => packets.Length;

    /// <summary>The scale of the loss.</summary>
    public float LossOfBlack { get; }

    /// <summary>
    /// Writes the weighted errors, one channel after another, and returns the loss of each: the sum of their squares.
    /// </summary>
    public Rgb Residuals(Brdf model, Span<Wide> residuals)
    {
        RgbWide sum = default;
        for (int i = 0; i < packets.Length; i++)
        {
            RgbWide value = model is Ensemble ensemble
                    ? ensemble.Eval(i, packets[i])
                    : model.Eval(packets[i].Light, packets[i].View, default),
                error = WriteError(i, value, residuals);
            sum += error * error;
        }

        return sum.Sum().Map(total => float.IsFinite(total) ? total : float.PositiveInfinity);
    }

    public double Loss(Brdf model) => Residuals(model, new Wide[3 * packets.Length]) is var (r, g, b) ? r + g + b : 0;

    /// <summary>Writes the values of each lobe of a sum into an array of its own.</summary>
    public void Record(Sum model, RgbWide[][] lobes)
    {
        for (int lobe = 0; lobe < lobes.Length; lobe++)
        {
            for (int i = 0; i < packets.Length; i++)
            {
                lobes[lobe][i] = model.EvalLobe(lobe, packets[i].Light, packets[i].View, default);
            }
        }
    }

    /// <summary>
    /// Writes the errors of a sum that differs from a recorded one in a single lobe, and evaluates only that.
    /// </summary>
    public void Residuals(Sum model, int changed, RgbWide[][] recorded, Span<Wide> residuals)
    {
        for (int i = 0; i < packets.Length; i++)
        {
            // Added in the model's own order, or rounding would show as a slope.
            RgbWide value = default;
            for (int lobe = 0; lobe < recorded.Length; lobe++)
            {
                value +=
                    lobe == changed
                        ? model.EvalLobe(lobe, packets[i].Light, packets[i].View, default)
                        : recorded[lobe][i];
            }

            WriteError(i, value, residuals);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private RgbWide WriteError(int i, in RgbWide value, Span<Wide> residuals)
    {
        ref readonly TrainingPacket packet = ref packets[i];
        RgbWide error = ((Map(value * (Pi * packet.Light.Z)) - packet.Mapped) * packet.Weight).OnlyBelow(
            packet.IsClipped
        );
        (residuals[i], residuals[i + packets.Length], residuals[i + (2 * packets.Length)]) = (
            error.R,
            error.G,
            error.B
        );
        return error;
    }

    private RgbWide Map(in RgbWide pixel) =>
        loss switch
        {
            FitLoss.Image => ScoreCurve.Apply(pixel),
            FitLoss.Log => new(Log(pixel.R + LogFloor), Log(pixel.G + LogFloor), Log(pixel.B + LogFloor)),
            _ => pixel * (1 / Pi),
        };
}
