namespace Lustra.SphereSets.Lobes;

/// <summary>Lobes whose sum stands in for <c>f cos</c> under an environment.</summary>
internal sealed class LobeMix(IEnumerable<Lobe> lobes)
{
    /// <summary>Those that take one look-up come first.</summary>
    public Lobe[] Lobes { get; } = [.. lobes.OrderBy(lobe => lobe.IsPair)];

    public int Singles => Lobes.Count(lobe => !lobe.IsPair);

    public int Pairs => Lobes.Length - Singles;

    public int LookUps => Lobes.Sum(lobe => lobe.LookUps);

    public Rgb TotalWeight(float place) => Lobes.Aggregate(default(Rgb), (sum, lobe) => sum + lobe.At(place).Weight);

    /// <summary>
    /// The radiance toward the view, from an environment by unit direction and roughness, as in environment.glsl.
    /// </summary>
    public Rgb Shade(Vector3 normal, Vector3 view, Func<Vector3, float, Rgb> prefiltered)
    {
        float place = ViewAxis.Place(Vector3.Dot(normal, view));
        Vector3 mirror = Vector3.Reflect(-view, normal),
            side = Vector3.Cross(normal, view);

        // Head-on there is no plane of incidence, and no lobe has an offset.
        side /= side.Length() + Tiny;
        Vector3 tilt = Vector3.Cross(side, mirror);
        Rgb sum = default;
        foreach (Lobe lobe in Lobes)
        {
            LobePose pose = lobe.At(place);
            Vector3 middle = (pose.Direction.X * tilt) + (pose.Direction.Z * mirror),
                aside = pose.Direction.Y * side;
            Rgb light = prefiltered(middle + aside, lobe.Roughness);
            sum += pose.Weight * (lobe.IsPair ? (light + prefiltered(middle - aside, lobe.Roughness)) / 2 : light);
        }

        return sum.Map(channel => MathF.Max(channel, 0));
    }
}
