using Lustra.Geometry;
using Lustra.Products;

namespace Lustra.Cli.Options;

/// <summary>The options that say how a mesh is read.</summary>
internal sealed class MeshFlags(Command command)
{
    private readonly Option<string> up = command.Word(
        "--up",
        ["y", "z"],
        "The axis that is up in the mesh file [default: y]"
    );
    private readonly Option<float?> crease = command.Real(
        "--crease",
        "DEGREES",
        "Make the mesh's normals anew, smooth across edges that turn by less"
    );

    /// <summary>Null without a name.</summary>
    public Mesh? Load(ParseResult parsed, string? name, Terminal terminal)
    {
        if (name is null)
        {
            RefuseWithoutMesh(parsed);
            return null;
        }

        var mesh = Mesh.Load(name, isZUp: parsed.GetValue(up) == "z", creaseAngle: parsed.GetValue(crease));
        terminal.Warn(mesh.Warnings, $"{name}: ");
        return mesh;
    }

    public void RefuseWithoutMesh(ParseResult parsed) => parsed.RefuseWithout("--mesh", crease);

    /// <summary>The model with its own parts and materials.</summary>
    public Product LoadProduct(ParseResult parsed, string name, Terminal terminal)
    {
        var product = Product.Load(name, isZUp: parsed.GetValue(up) == "z", creaseAngle: parsed.GetValue(crease));
        terminal.Warn(product.Warnings, $"{name}: ");
        return product;
    }
}
