using Lustra.Runtime.Lobes;

namespace Lustra.SphereSets.Lobes;

/// <summary>A lobe table as the bytes of a KTX2 key. docs/formats.md describes them.</summary>
internal static class LobeTableFile
{
    /// <summary>The table with its numbers rounded as the file keeps them.</summary>
    public static LobeTable Rounded(LobeTable table) => From(ToStored(table));

    public static StoredLobes ToStored(LobeTable table) => StoredLobes.Read(Write(table));

    public static LobeTable From(StoredLobes stored)
    {
        static Rgb Color(float[] row) => new(row[0], row[1], row[2]);
        static Lobe ToLobe(StoredLobe lobe) =>
            new(
                lobe.IsPair,
                lobe.Roughness,
                Array.ConvertAll(lobe.Poses, pose => new LobePose(Color(pose), pose[3], pose[4]))
            );
        return new(
            Array.ConvertAll(stored.Mixes, mix => new LobeMix(mix.Select(ToLobe))),
            Array.ConvertAll(stored.Gains, Color)
        )
        {
            IsCompact = stored.IsCompact,
        };
    }

    public static byte[] Write(LobeTable table)
    {
        static float[] Numbers(LobePose pose) => [pose.Weight.R, pose.Weight.G, pose.Weight.B, pose.Tilt, pose.Side];

        var writer = new TableWriter(
            table.IsCompact,
            [
                (byte)table.Mixes.Length,
                .. table.Mixes.SelectMany(mix => (byte[])[(byte)mix.Singles, (byte)mix.Pairs]),
            ]
        );
        if (!table.IsCompact)
        {
            writer.Add(table.Gains.SelectMany(gain => (float[])[gain.R, gain.G, gain.B]));
        }

        foreach (Lobe lobe in table.Mixes.SelectMany(mix => mix.Lobes))
        {
            writer.Add(lobe.Roughness);
            writer.AddRows(
                [.. lobe.Poses.Select(Numbers)],
                3 + lobe.LookUps
            );
        }

        return writer.ToArray();
    }
}
