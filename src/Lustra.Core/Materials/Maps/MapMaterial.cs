namespace Lustra.Materials.Maps;

/// <summary>How the maps of a material are meant.</summary>
internal enum Workflow
{
    MetallicRoughness,

    /// <summary>A diffuse colour, and GGX whose reflectance at normal incidence is the specular map.</summary>
    Specular,

    /// <summary>The specular map scales a highlight, and the gloss is its exponent.</summary>
    BlinnPhong,
    Aittala,
}

/// <summary>How complete a material in a folder is. The most complete one is read by default.</summary>
internal enum Standing
{
    Untextured,

    /// <summary>One image, which is no colour.</summary>
    Stray,

    /// <summary>A colour alone, or the back of a fabric.</summary>
    Spare,
    Whole,
}

/// <summary>An image whose levels run from <see cref="Black"/> to <see cref="White"/>.</summary>
/// <param name="File">Its path from the folder; null for a constant, which is <see cref="White"/>.</param>
/// <param name="Channel">Null for the colour, or for red.</param>
internal sealed record MapInput(string? File, string? Channel = null)
{
    public Rgb Black { get; init; }

    /// <summary>For a normal map, its strength.</summary>
    public Rgb White { get; init; } = new(1);

    public float Repeat { get; init; } = 1;

    /// <summary>Whether a colour's levels are taken as they are stored.</summary>
    public bool IsLinear { get; init; }

    /// <summary>For a normal map, its convention and what that is known from.</summary>
    public (NormalConvention Convention, string Source)? Normals { get; init; }
}

/// <summary>What a document, or the names of the images, make of one material.</summary>
internal sealed record MapMaterial(Workflow Workflow, Dictionary<MapRole, MapInput> Inputs)
{
    /// <summary>What its document has beyond these inputs, in words.</summary>
    public string[] Dropped { get; init; } = [];
}

/// <summary>A material in a folder, which is read only if it is chosen.</summary>
/// <param name="Name">May be empty.</param>
/// <param name="Paths">Its images, and its document if it has one.</param>
/// <param name="Read">Takes the words that the user chose by.</param>
internal sealed record MapCandidate(string Name, string[] Paths, Func<string[], MapMaterial> Read)
{
    public Standing Standing { get; init; }

    public string? Document { get; init; }

    /// <summary>Equal for materials that differ only in their names.</summary>
    public string Identity { get; init; } = Name;

    public override string ToString() => $"'{Wording.Excerpt(Name.Length > 0 ? Name : FileNames.Stem(Paths[0]))}'";
}
