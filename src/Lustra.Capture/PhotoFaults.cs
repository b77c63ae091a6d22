namespace Lustra.Capture;

/// <summary>The photographs of a folder that went wrong, which a capture leaves out.</summary>
internal sealed class PhotoFaults(string folder)
{
    private readonly List<(string Name, Code Code, string Fault, Phrase Fix)> faults = [];

    public int Count => faults.Count;

    public IEnumerable<string> Names => faults.Select(one => one.Name);

    public IEnumerable<LustraWarning> Notes =>
        faults.Select(one =>
            LustraWarning.Decision(one.Code, $"{one.Name} {one.Fault}, so it is left out. {one.Fix}")
        );

    /// <param name="path">The photograph. Only its first fault is kept.</param>
    /// <param name="code">The diagnostic code to report it under.</param>
    /// <param name="fault">The words that follow the file's name, such as "is blurred".</param>
    /// <param name="fix">How to shoot it again.</param>
    public void Add(string path, Code code, string fault, Phrase fix)
    {
        if (!Has(path))
        {
            faults.Add((Path.GetFileName(path), code, fault, fix));
        }
    }

    public bool Has(string path) => Names.Contains(Path.GetFileName(path));

    /// <summary>
    /// Throws if faults leave fewer photographs than the method needs, or under a third of all, since so few would not
    /// represent the shoot.
    /// </summary>
    public void RequireEnough(int sound, int all, int least)
    {
        int needed = Math.Max(least, (all + 2) / 3);
        if (sound < all && sound < needed)
        {
            IEnumerable<Phrase> causes =
                from one in faults
                group one.Name by (one.Fault, one.Fix) into same
                let names = same.Count() > 1 ? $"Each of {Wording.List(same, most: 6)}" : same.First()
                select (Phrase)$" {names} {same.Key.Fault}. {same.Key.Fix}";
            throw new LustraException(
                Code.BadPhotographs,
                folder,
                (Phrase)$"only {sound} of {all} photographs can be used, and the capture needs {needed}."
                    + causes.Aggregate((Phrase)"", (first, second) => first + second)
            );
        }
    }
}
