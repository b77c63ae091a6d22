using Lustra.Export.Blender;
using Lustra.Export.Godot;
using Lustra.Export.MaterialX;
using Lustra.Export.Products;

namespace Lustra.Export;

/// <summary>An engine or a format that a material can be exported for.</summary>
public sealed class ExportTarget
{
    // The registry. A new target is a file in this folder, an entry here, and its place in All.
    private ExportTarget(string name, Func<ExportJob, ExportResult> create, params OptionName[] options) =>
        (Name, Create, Options) = (name, create, options);

    /// <summary>A set, its GLSL functions, and an example program.</summary>
    public static ExportTarget Glsl { get; } =
        new("glsl", LayeredExport.Around(GlslExport.Create), ExportOption.Environment, ExportOption.Detail);

    /// <summary>A set, its HLSL functions, and the sheets that Unity and Unreal import.</summary>
    public static ExportTarget Hlsl { get; } =
        new("hlsl", LayeredExport.Around(HlslExport.Create), ExportOption.Environment, ExportOption.Detail);

    /// <summary>A set, its WGSL functions, and the calls that upload it to WebGPU.</summary>
    public static ExportTarget Wgsl { get; } =
        new("wgsl", LayeredExport.Around(WgslExport.Create), ExportOption.Environment, ExportOption.Detail);

    /// <summary>
    /// A set, or several under a mask, or maps; the npm package that shows sets in three.js; and a page.
    /// </summary>
    public static ExportTarget Three { get; } =
        new("three", ThreeExport.Create, ExportOption.UvScale, ExportOption.PlainMaps) { TakesProducts = true };

    /// <summary>Sets or maps, the npm package that shows sets in Babylon.js, and a page.</summary>
    public static ExportTarget Babylon { get; } =
        new("babylon", BabylonExport.Create, ExportOption.UvScale, ExportOption.PlainMaps) { TakesProducts = true };

    /// <summary>An add-on for Godot 4 with sets or maps, and a material that needs none for Godot 3 and 4.</summary>
    public static ExportTarget Godot { get; } =
        new("godot", GodotExport.Create, ExportOption.UvScale, ExportOption.PlainMaps) { TakesProducts = true };

    /// <summary>A GLB with sphere sets, beside the closest material that glTF can describe.</summary>
    public static ExportTarget Gltf { get; } =
        new("gltf", ProductExport.OnMesh, ExportOption.Mesh, ExportOption.UvScale) { TakesProducts = true };

    /// <summary>The closest OpenPBR surface and a graph of several lobes, as MaterialX.</summary>
    public static ExportTarget Mtlx { get; } =
        new("mtlx", MaterialXExport.Create, ExportOption.UvScale) { UsesSphereSet = false };

    /// <summary>A Python file that builds the closest material from Blender's nodes.</summary>
    public static ExportTarget Blender { get; } =
        new("blender", BlenderExport.Create, ExportOption.UvScale) { UsesSphereSet = false };

    /// <summary>One picture of a ball under an environment.</summary>
    public static ExportTarget Matcap { get; } =
        new("matcap", MatcapExport.Create, ExportOption.Environment, ExportOption.Size)
        {
            UsesSphereSet = false,
        };

    /// <summary>Every target.</summary>
    public static IReadOnlyList<ExportTarget> All { get; } =
    [Glsl, Hlsl, Wgsl, Three, Babylon, Godot, Gltf, Mtlx, Blender, Matcap];

    /// <summary>A short word, such as <c>glsl</c>.</summary>
    public string Name { get; }

    /// <summary>Whether it ships a sphere set, so that any other material is baked first.</summary>
    public bool UsesSphereSet { get; private init; } = true;

    /// <summary>Whether it can be given a whole product in place of a material.</summary>
    public bool TakesProducts { get; private init; }

    /// <summary>The options that it takes besides those of every target.</summary>
    public IReadOnlyList<OptionName> Options { get; }

    internal Func<ExportJob, ExportResult> Create { get; }

    /// <summary>The target of this name, in any letter case; otherwise null.</summary>
    public static ExportTarget? Find(string name) => All.FirstOrDefault(target => Names.Match(target.Name, name));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
