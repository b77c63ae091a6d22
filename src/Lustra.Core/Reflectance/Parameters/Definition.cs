namespace Lustra.Reflectance.Parameters;

/// <summary>
/// A model or term as users name it: what it is, where it is from, its parameters, and how to make one.
/// </summary>
internal sealed record Definition(
    string Name,
    string Summary,
    string Citation,
    Parameter[] Parameters,
    Func<Arguments, object> Create
)
{
    /// <summary>What its roughness means, since no two papers agree; empty if it has none.</summary>
    public string Roughness { get; init; } = "";

    public Parameter? Find(string name) => Array.Find(Parameters, parameter => Names.Match(parameter.Name, name));
}

/// <summary>
/// The definitions of one kind. They are listed lazily, as a sum's parts come from the catalogue that lists the sum.
/// </summary>
/// <param name="Kind">What one entry is called in messages.</param>
/// <param name="Key">The JSON field that names the entry.</param>
/// <param name="List">Gives the entries.</param>
internal sealed record Catalog(string Kind, string Key, Func<Definition[]> List)
{
    public Definition? Find(string name) => Array.Find(List(), definition => Names.Match(definition.Name, name));
}
