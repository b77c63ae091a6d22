namespace Lustra.Materials.Maps;

/// <summary>The images of a folder that belong to one material.</summary>
internal sealed record MapSet(string Name, MapName[] Maps)
{
    public int RoleCount => RolesOf(Maps).Count(role => role != MapRole.Other);

    public bool HasColor => RolesOf(Maps).Contains(MapRole.Color);

    /// <summary>
    /// Sorts images into materials. A name may be read in several ways, so the material that explains the most roles
    /// takes its images first.
    /// </summary>
    public static List<MapSet> Gather(IEnumerable<string> paths)
    {
        List<MapSet> sets = [];
        HashSet<string> taken = [];
        var rivals = paths
            .SelectMany(path => MapName.ReadingsOf(path).Select((name, order) => (Name: name, Order: order)))
            .GroupBy(reading => reading.Name.Material)
            .Select(group => group.DistinctBy(reading => reading.Name.Path).ToArray())
            .OrderByDescending(group => Weight([.. group.Select(reading => reading.Name)]))
            .ThenBy(group => group.Min(reading => reading.Order));
        foreach (var group in rivals)
        {
            MapName[] free = [.. group.Select(reading => reading.Name).Where(name => !taken.Contains(name.Path))];
            if (IsConvincing(free))
            {
                taken.UnionWith(free.Select(name => name.Path));
                sets.Add(new(free[0].Material, [.. free.Where(name => name.Word is not null)]));
            }
        }

        return [.. sets.Where(set => set.RoleCount > 0).OrderBy(set => set.Name, StringComparer.Ordinal)];
    }

    /// <summary>Whether the words stand together in a file's name.</summary>
    public static bool Mentions(string path, string wanted) =>
        $"_{MapName.Normalized(path)}_".Contains($"_{MapName.Normalized(wanted)}_", StringComparison.Ordinal);

    /// <summary>How many of the words some name has.</summary>
    public static int Matches(string[] names, string[] wanted) =>
        wanted.Count(word => names.Any(name => Mentions(name, word)));

    /// <summary>One image for each role, of one variant, in any of its sizes.</summary>
    public Dictionary<MapRole, (MapName Name, string? Channel)> Pick(string[] wanted)
    {
        Dictionary<MapRole, (MapName Name, string? Channel)> picked = [];
        foreach (MapRole role in Enum.GetValues<MapRole>().Except([MapRole.Other]))
        {
            MapName[] before = [.. picked.Values.Select(map => map.Name)];
            var choices =
                from name in Maps
                from part in name.Word!.Parts
                where part.Role == role && before.All(name.GoesWith)
                orderby Matches([name.Path], wanted) descending, name.Word!.Rank
                select (name, part.Channel);
            if (choices.ToArray() is [var best, ..])
            {
                picked[role] = best;
            }
        }

        return picked;
    }

    private static IEnumerable<MapRole> RolesOf(MapName[] names) =>
        names.SelectMany(name => name.Word?.Parts ?? []).Select(part => part.Role).Distinct();

    // Scores a group of images as one material. Each role counts once; a role told by letters counts a little less than
    // one told by a word, and an image without a role counts least.
    private static float Weight(MapName[] names) =>
        names
            .GroupBy(name => name.Word?.Parts)
            .Sum(kind =>
                kind.Key is null ? 0.5f
                : kind.All(name => name.Word!.IsLetters) ? 0.9f
                : 1
            );

    // A lone image counts only by a role at the end of its name, so that color_checker.jpg is no material.
    private static bool IsConvincing(MapName[] names) =>
        names.Select(name => name.Word?.Parts).OfType<object>().Distinct().Count() > 1
        || names.Any(name => name is { IsLast: true, Word: { } word } && (!word.IsLetters || name.HasUnrealPrefix));
}
