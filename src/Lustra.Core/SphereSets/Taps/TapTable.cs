using Lustra.Runtime;
using Lustra.Runtime.Taps;

namespace Lustra.SphereSets.Taps;

/// <summary>The environment table of an anisotropic material. docs/formats.md describes its bytes.</summary>
internal sealed record TapTable(StoredTaps Taps) : EnvironmentTable
{
    public override int[] MixSizes => Array.ConvertAll(Taps.Mixes, mix => mix.Length);

    public override Ktx2Entry Entry => new(SetReader.TapsKey, Write(Taps));

    public override StoredTable Stored => Taps;

    /// <summary>With its numbers rounded as the file keeps them.</summary>
    public static TapTable Rounded(StoredTaps taps) => new(StoredTaps.Read(Write(taps)));

    public override bool Has(EnvironmentDetail detail) => detail == EnvironmentDetail.Low || Taps.Mixes.Length > 1;

    public override int LookUps(EnvironmentDetail detail) => Taps.Mix(detail).Length;

    public override Func<Vector3, Vector3, Vector3, Rgb> Shader(
        EnvironmentDetail detail,
        Func<Vector3, float, Rgb> prefiltered
    ) =>
        (normal, tangent, view) =>
        {
            Vector3 side = Vector3.Cross(normal, tangent),
                local = new(Vector3.Dot(view, tangent), Vector3.Dot(view, side), Vector3.Dot(view, normal)),
                sum = default,
                total = default,
                albedo = ViewRings.Blend(local, at => new(Taps.Albedos[at]));
            foreach (StoredTap tap in Taps.Mix(detail))
            {
                Vector3 weight = ViewRings.Blend(local, at => new(tap.Shares[at])) * new Vector3(tap.Color),
                    toward = new Tap(new(tap.Pose), tap.Pose[2], Level: 0, Color: default).Direction(local);
                sum +=
                    weight
                    * prefiltered((tangent * toward.X) + (side * toward.Y) + (normal * toward.Z), tap.Pose[3])
                        .ToVector3();
                total += weight;
            }

            return Rgb.From(
                (
                    Vector3.Max(sum, default) * albedo / Vector3.Max(total, (0.5f * albedo) + new Vector3(1e-12f))
                ).AsVector4()
            );
        };

    private static byte[] Write(StoredTaps taps)
    {
        var writer = new TableWriter(
            taps.IsCompact,
            [(byte)taps.Mixes.Length, .. taps.Mixes.Select(mix => (byte)mix.Length)]
        );
        writer.AddRows(taps.Albedos, 3);
        foreach (StoredTap tap in taps.Mixes.SelectMany(mix => mix))
        {
            writer.Add([.. tap.Pose, .. tap.Color]);
            writer.AddRows(Array.ConvertAll(tap.Shares, share => new[] { share }), 1);
        }

        return writer.ToArray();
    }
}
