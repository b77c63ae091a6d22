namespace Lustra.Capture;

/// <summary>
/// Photographs grouped by light. An exposure bracket is a run of photographs with one light and different exposures.
/// </summary>
internal sealed class Brackets
{
    private const float MinStops = 0.2f;

    private readonly BallPhoto[] photos;
    private readonly List<int> starts = [0];

    /// <summary>Groups by the stated lights if each photograph has one, and otherwise by comparing images.</summary>
    public Brackets(BallPhoto[] photos, Vector3[]? lights)
    {
        this.photos = photos;
        for (int i = 1; i < photos.Length; i++)
        {
            float exposure = photos[i].Exposure;
            bool isNewExposure = photos[starts[^1]..i]
                .All(earlier => MathF.Abs(MathF.Log2(earlier.Exposure / exposure)) > MinStops);
            bool IsSameLight() =>
                lights?.Length == photos.Length
                    ? Vector3.Distance(lights[i], lights[i - 1]) < 0.01f
                    : photos[i].Ball.Resembles(photos[i - 1].Ball);

            if (!(isNewExposure && IsSameLight()))
            {
                starts.Add(i);
            }
        }

        Groups = [.. starts.Zip([.. starts.Skip(1), photos.Length], (start, end) => photos[start..end])];
    }

    public BallPhoto[][] Groups { get; }

    public static BallImage Merge(BallPhoto[] group) =>
        group is [var only] ? only.Ball : BallImage.Merge([.. group.Select(photo => (photo.Ball, photo.Exposure))]);

    /// <summary>One value a bracket, from a file that gives one for each bracket or for each photograph.</summary>
    public T[] Match<T>(T[] stated, string path)
    {
        string brackets = Groups.Length < photos.Length ? $" in {Groups.Length} brackets" : "";
        return stated.Length == Groups.Length ? stated
            : stated.Length == photos.Length ? [.. starts.Select(start => stated[start])]
            : throw new LustraException(
                Code.BadPhotographs,
                path,
                $"there are {stated.Length} lights for {photos.Length} photographs{brackets}. "
                    + $"Give one light for each, in the same order."
            );
    }
}
