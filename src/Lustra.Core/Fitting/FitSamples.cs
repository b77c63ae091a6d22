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

/// <summary>
/// The samples of a fit and their residuals <c>r = sqrt(w / 3) (M(pi f cos) - M(pixel))</c>. M is the curve that the
/// <see cref="FitLoss"/> names, and the weights w sum to 1.
/// </summary>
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

        // From here on a weight multiplies a residual, so it is the square root of w / 3.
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

    /// <summary>The loss of a black model, which sets the scale of other terms.</summary>
    public float LossOfBlack { get; }

    /// <summary>Writes the residuals, one channel after another, and returns each channel's sum of squares.</summary>
    public Rgb Residuals(Brdf model, Span<Wide> residuals)
    {
        RgbWide sum = default;
        for (int i = 0; i < packets.Length; i++)
        {
            RgbWide value = model is Ensemble ensemble
                    ? ensemble.Eval(i, packets[i])
                    : model.Eval(packets[i].Light, packets[i].View, default),
                error = WriteResidual(i, value, residuals);
            sum += error * error;
        }

        return sum.Sum().Map(total => float.IsFinite(total) ? total : float.PositiveInfinity);
    }

    public double Loss(Brdf model) => Residuals(model, new Wide[3 * packets.Length]) is var (r, g, b) ? r + g + b : 0;

    /// <summary>Caches the values of each lobe of a sum, for finite differences that change only one.</summary>
    public void CacheLobes(Sum model, RgbWide[][] lobes)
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
    /// Writes the residuals of a sum that differs from the cached one in a single lobe, and evaluates only that.
    /// </summary>
    public void Residuals(Sum model, int changed, RgbWide[][] cached, Span<Wide> residuals)
    {
        for (int i = 0; i < packets.Length; i++)
        {
            // Summed in the model's own order, or rounding would show up in the finite differences.
            RgbWide value = default;
            for (int lobe = 0; lobe < cached.Length; lobe++)
            {
                value +=
                    lobe == changed
                        ? model.EvalLobe(lobe, packets[i].Light, packets[i].View, default)
                        : cached[lobe][i];
            }

            WriteResidual(i, value, residuals);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private RgbWide WriteResidual(int i, in RgbWide value, Span<Wide> residuals)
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
