using Lustra.Reflectance;
using Lustra.Training;

namespace Lustra.Fitting;

/// <summary>
/// Several readings of one set of parameters. A fit deals its samples out among them, and so suits them all. To
/// anything else it is the first.
/// </summary>
internal sealed class Ensemble(Ensemble.Member[] members) : Brdf
{
    // The golden ratio's multiples fall evenly, and in step with no grid of samples.
    private const double Stride = 0.6180339887498949;

    public Member First => members[0];

    /// <summary>The value of f, for the packet of this index.</summary>
    public RgbWide Eval(int index, in TrainingPacket packet)
    {
        Member member = members[(int)(index * Stride % 1 * members.Length)];
        return packet.IsAlbedo
            ? member.UnderWhiteSky(packet.View.Z) * (1 / Pi)
            : member.Eval(packet.Light, packet.View, default);
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        First.Eval(light, view, at);

    internal abstract class Member : Brdf
    {
        /// <summary>A quick estimate of the albedo.</summary>
        public abstract RgbWide UnderWhiteSky(Wide cosView);
    }
}
