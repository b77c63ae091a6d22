using Lustra.Runtime;
using Lustra.Runtime.Lobes;

namespace Lustra.SphereSets.Lobes;

/// <summary>
/// The environment table of an isotropic material: mixes of lobes, whose poses follow the view angle.
/// </summary>
/// <param name="Mixes">From the fewest look-ups to the most.</param>
/// <param name="Gains">
/// Factors on any mix, at <see cref="GainRows"/> even steps along the <see cref="ViewAxis"/>. They restore the detail
/// that a measured albedo has between the lobes' own rows.
/// </param>
internal sealed record LobeTable(LobeMix[] Mixes, Rgb[] Gains) : EnvironmentTable
{
    public const int GainRows = StoredLobes.GainRows;

    /// <summary>Whether it is stored mostly as bytes. Its gains are then 1.</summary>
    public bool IsCompact { get; init; }

    public override int[] MixSizes => Array.ConvertAll(Mixes, mix => mix.LookUps);

    public override Ktx2Entry Entry => new(SetReader.LobesKey, LobeTableFile.Write(this));

    public override StoredTable Stored => LobeTableFile.ToStored(this);

    // The baker fits one mix for each detail, up to the finest that the budget allows.
    public override bool Has(EnvironmentDetail detail) => (int)detail < Mixes.Length;

    public override int LookUps(EnvironmentDetail detail) => Mix(detail).LookUps;

    /// <summary>The largest mix that the detail allows, or else the smallest.</summary>
    public LobeMix Mix(EnvironmentDetail detail) =>
        Mixes[StoredLobes.ChooseMix(MixSizes, detail)];

    public Rgb Gain(float place) => Filter.Linear(Gains, place, Rgb.Lerp);

    /// <summary>The reflected radiance under a uniform sky of radiance 1.</summary>
    public Rgb Albedo(float place) => Mixes[0].TotalWeight(place) * Gain(place);

    public override Func<Vector3, Vector3, Vector3, Rgb> Shader(
        EnvironmentDetail detail,
        Func<Vector3, float, Rgb> prefiltered
    )
    {
        LobeMix mix = Mix(detail);
        return (normal, _, view) => Shade(mix, normal, view, prefiltered);
    }

    /// <inheritdoc cref="LobeMix.Shade"/>
    public Rgb Shade(LobeMix mix, Vector3 normal, Vector3 view, Func<Vector3, float, Rgb> prefiltered) =>
        mix.Shade(normal, view, prefiltered) * Gain(ViewAxis.Place(Vector3.Dot(normal, view)));
}
