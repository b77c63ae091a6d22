namespace Lustra.Measured.Lab;

/// <summary>The named columns of a CSV or an ASTM file.</summary>
/// <param name="Names">As the header has them.</param>
/// <param name="Numbers">Reads some columns, each with one number a row, or NaN for a gap.</param>
/// <param name="Words">Reads some columns as text.</param>
internal sealed record LabColumns(
    string[] Names,
    Func<int[], List<double>[]> Numbers,
    Func<int[], List<string>[]> Words
)
{
    /// <summary>The names, with any units that stand apart from them.</summary>
    public string[] Headings { get; init; } = Names;

    public string Title { get; init; } = "";

    public string Quote(int column) =>
        Names[column].Trim().Length > 0 ? $"'{Wording.Excerpt(Names[column], 30)}'" : $"column {column + 1}";
}
