using Lustra.Training;

namespace Lustra.Fitting;

/// <summary>
/// Several BRDFs with the same parameters, such as the ways that engines implement one material. A fit gives each
/// packet of samples to one member, and so minimises their mean loss. Outside a fit it acts as the first member.
/// </summary>
internal sealed class Ensemble(Ensemble.Member[] members) : Brdf
{
    // Multiples of the golden ratio spread evenly over the members, and do not alias with the grid of samples.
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
