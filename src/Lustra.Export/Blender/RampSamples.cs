using Lustra.Training;

namespace Lustra.Export.Blender;

/// <summary>Samples of a material, sorted by the two stops of the ramps between which their views lie.</summary>
internal sealed class RampSamples
{
    // Of the pixels' weight.
    private const float AlbedoShare = 0.1f;

    public RampSamples(TrainingPacket[] packets, AlbedoCurve albedos)
    {
        float total = packets.Sum(packet => Vector.Sum(packet.Weight)) + Tiny;
        ILookup<int, (int Packet, int Lane)> bySpan = (
            from packet in Enumerable.Range(0, packets.Length)
            let stop = RampedBrdf.Locate(packets[packet].View.Z).Stop
            from lane in Enumerable.Range(0, Lanes)
            where packets[packet].Weight[lane] > 0
            select (Span: stop[lane], Packet: packet, Lane: lane)
        ).ToLookup(sample => sample.Span, sample => (sample.Packet, sample.Lane));

        TrainingPacket Pack((int Packet, int Lane)[] chosen)
        {
            TrainingPacket packed = new() { Light = new(Vector3.UnitZ), View = new(Vector3.UnitZ) };
            foreach (var (to, (index, lane)) in chosen.Index())
            {
                ref TrainingPacket from = ref packets[index];
                (packed.Light[to], packed.View[to]) = (from.Light[lane], from.View[lane]);
                packed.Mapped[to] = from.Mapped[lane];
                Lane(ref packed.Weight, to) = from.Weight[lane] / total;
            }

            return packed;
        }

        TrainingPacket Albedos(int span) =>
            albedos.Packet(1 - RampedBrdf.Facings[span], 1 - RampedBrdf.Facings[span + 1], AlbedoShare);
        Spans =
        [
            .. from span in Enumerable.Range(0, RampedBrdf.Facings.Length - 1)
            select bySpan[span].Chunk(Lanes).Select(Pack).Append(Albedos(span)).ToArray(),
        ];
    }

    /// <summary>For each span between two stops.</summary>
    public TrainingPacket[][] Spans { get; }
}
