namespace Lustra.Tests.Support.Flat;

/// <summary>How far captured maps are from the truth, as medians over the pixels.</summary>
/// <param name="Degrees">Between the normals.</param>
/// <param name="Roughness">As a share of the true value.</param>
/// <param name="Color">Likewise.</param>
/// <param name="WrongMetal">The share of the pixels on the wrong side of a half.</param>
internal sealed record MapErrors(double Degrees, double Roughness, double Color, double WrongMetal)
{
    public static MapErrors Of(Swatch truth, string maps)
    {
        var captured = Swatch.Read(maps);
        (Patch True, Patch Found)[] pairs =
        [
            .. Picture
                .Read(Path.Combine(maps, "roughness.png"))
                .Places.Select(place => (truth.At(place), captured.At(place))),
        ];
        double Median(Func<Patch, Patch, double> error) =>
            pairs.Select(pair => error(pair.True, pair.Found)).Order().ElementAt(pairs.Length / 2);

        return new(
            Median((a, b) => double.RadiansToDegrees(Math.Acos(Math.Min(Vector3.Dot(a.Normal, b.Normal), 1)))),
            Median((a, b) => Math.Abs((b.Roughness / a.Roughness) - 1)),
            Median((a, b) => Vector3.Distance(a.Color, b.Color) / a.Color.Length()),
            pairs.Average(pair => Math.Abs(pair.True.Metallic - pair.Found.Metallic) > 0.5 ? 1 : 0)
        );
    }
}
