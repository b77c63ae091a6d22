using Lustra.Export;
using Lustra.Geometry;

namespace Lustra.Tests.Export;

public class GltfTests : ScratchTest
{
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void APlainMaterialComesBackWithoutExtensions()
    {
        string printed = Succeed(
            "export",
            "metallic-roughness:base-color=0.9/0.5/0.2,metallic=0.6,roughness=0.3",
            "--target",
            "gltf",
            "--mesh",
            "cylinder",
            "-o",
            Folder
        );
        Assert.Contains("; metallic-roughness, probe score", printed);
        Assert.Empty(Outside.Judge("validate-gltf.js", PathTo("material.glb")));
        Assert.Equal(Mesh.Load("cylinder").TriangleCount, Mesh.Load(PathTo("material.glb")).TriangleCount);

        var material = SharpGLTF.Schema2.ModelRoot.Load(PathTo("material.glb")).LogicalMaterials[0];
        Close.To(new Rgb(0.9f, 0.5f, 0.2f), Rgb.From(material.FindChannel("BaseColor")!.Value.Color), 0.01);
        Close.To(0.3, material.FindChannel("MetallicRoughness")!.Value.GetFactor("RoughnessFactor"), 0.01);
    }

    [Theory]
    [InlineData("acrylic_felt_green", "sheen")]
    [InlineData("aurora_white", " + ")]
    [Trait(Tier.Name, Tier.Slow)]
    public void ExtensionsAreUsedWhereTheyHelpAndPassTheValidator(string name, string extension)
    {
        ExportResult export = FittedExports.Of(name, ExportTarget.Gltf);
        export.Save(Folder);
        Assert.Contains(extension, export.Summary);
        Assert.Empty(Outside.Judge("validate-gltf.js", PathTo("material.glb")));
        Assert.InRange(DrawnScore.Printed(export.Summary), FittedExports.PlainScore(name) + 0.2, 60);
    }
}
