using Lustra.Runtime.Files;
using Lustra.Runtime.Shaders;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Runtime.Taps;

/// <summary>
/// An anisotropic set's table for environment light, and the shader that holds it. docs/formats.md describes its bytes.
/// </summary>
/// <param name="albedos">A colour for each view.</param>
/// <param name="mixes">The taps of each detail, from the fewest look-ups to the most.</param>
/// <param name="isCompact">Whether it is stored mostly as bytes.</param>
internal sealed class StoredTaps(float[][] albedos, StoredTap[][] mixes, bool isCompact) : StoredTable(isCompact)
{
    /// <summary>
    /// The views: rings from head-on to grazing, each with azimuths all round. The azimuth runs fastest.
    /// </summary>
    public const int Rings = 9,
        Azimuths = 12,
        Views = Rings * Azimuths;

    /// <summary>A shader reads the shares of this many taps at once.</summary>
    public const int Group = 4;

    private const int MaxMixes = 8;

    public float[][] Albedos => albedos;

    public StoredTap[][] Mixes => mixes;

    public static int MaxLookUps(EnvironmentDetail detail) =>
        detail switch
        {
            EnvironmentDetail.Low => 8,
            EnvironmentDetail.High or EnvironmentDetail.Best => 16,
            _ => throw new ArgumentOutOfRangeException(nameof(detail)),
        };

    public static StoredTaps Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new SpanReader(bytes, Place);
        bool isCompact = ReadVersion(ref reader);
        byte[] counts = reader.Take(reader.ReadByte()).ToArray();
        int most = MaxLookUps(EnvironmentDetail.Best);
        if (counts.Length is 0 or > MaxMixes || counts.Any(count => count == 0 || count > most))
        {
            throw Fault.Damaged($"{Place} must have 1 to {MaxMixes} mixes of 1 to {most} look-ups");
        }

        float[][] albedos = ReadRows(ref reader, isCompact, Views, stored: 3, width: 3);
        StoredTap[][] mixes = Array.ConvertAll(counts, count => new StoredTap[count]);
        foreach (StoredTap[] mix in mixes)
        {
            for (int i = 0; i < mix.Length; i++)
            {
                mix[i] = ReadTap(ref reader, isCompact);
            }
        }

        return reader.AtEnd
            ? new(albedos, mixes, isCompact)
            : throw Fault.Damaged($"{Place} is longer than its taps");
    }

    /// <summary>The last mix that the detail allows, or else the first.</summary>
    public StoredTap[] Mix(EnvironmentDetail detail) =>
        Array.FindLast(mixes, mix => mix.Length <= MaxLookUps(detail)) ?? mixes[0];

    public override string GetShader(ShaderLanguage language, EnvironmentDetail detail)
    {
        StoredTap[] taps = Mix(detail);
        int groups = (taps.Length + Group - 1) / Group;
        float[][] cells =
        [
            .. albedos.Select(albedo => (float[])[.. albedo, 0]),
            .. from first in Enumerable.Range(0, groups)
            from view in Enumerable.Range(0, Views)
            select Enumerable
                .Range(first * Group, Group)
                .Select(i => i < taps.Length ? taps[i].Shares[view] : 0)
                .ToArray(),
        ];
        return new ShaderSource(
            ["prefiltered", "look-up", "tap-table", "taps"],
            ("LOOK_UPS", taps.Length),
            ("CELL_COUNT", cells.Length),
            ("CELLS", Items(cells, language)),
            ("RINGS", Rings),
            ("AZIMUTHS", Azimuths),
            ("TEXEL", Enumerable.Range(0, groups).ToArray()),
            ("GROUP", taps.Select((_, i) => i / Group).ToArray()),
            ("PART", taps.Select((_, i) => i % Group).ToArray()),
            ("COLOR", Array.ConvertAll(taps, tap => Halves(tap.Color))),
            ("POSE", Array.ConvertAll(taps, tap => Halves(tap.Pose)))
        ).In(language);
    }

    private static StoredTap ReadTap(ref SpanReader reader, bool isCompact)
    {
        var tap = new StoredTap(
            reader.ReadRows(1, 4, 4)[0],
            reader.ReadRows(1, 3, 3)[0],
            Array.ConvertAll(ReadRows(ref reader, isCompact, Views, 1, 1), row => row[0])
        );
        return tap.Pose is [_, _, >= 0 and <= 1, >= 0 and <= 1]
            ? tap
            : throw Fault.Damaged($"{Place} has a tap that is out of range");
    }
}
