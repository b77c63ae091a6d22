using Lustra.Export;
using Lustra.Imaging;
using Lustra.Products;
using Lustra.Rendering;
using static Lustra.Tests.Godot.GodotProject;

namespace Lustra.Tests.Godot;

/// <summary>Godot 4 judges the add-on, as a user's project takes it from an export.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class AddOnTests(AddOnScenes scenes) : IClassFixture<AddOnScenes>
{
    [Theory]
    [Trait(Sweep.Name, Sweep.Sample)]
    [InlineData(ForwardPlus)]
    [InlineData(Mobile)]
    [InlineData(Compatibility)]
    public void ASetLightsItselfFromTheSky(string renderer) => scenes.Check("skies", renderer);

    [Theory]
    [InlineData(ForwardPlus)]
    [InlineData(Mobile)]
    [InlineData(Compatibility)]
    public void EveryWayOfLightingHasTheRightBrightness(string renderer) => scenes.Check("fallback", renderer);

    [Theory]
    [InlineData(ForwardPlus)]
    [InlineData(Mobile)]
    [InlineData(Compatibility)]
    public void AReflectionProbeTakesOverInsideItsBox(string renderer) => scenes.Check("probe", renderer);

    [Theory]
    [InlineData(ForwardPlus)]
    [InlineData(Mobile)]
    [InlineData(Compatibility)]
    public void LampsHaveTheirSpecularAmountAndShadow(string renderer) => scenes.Check("lamps", renderer);

    [Theory]
    [InlineData("lightmap")]
    [InlineData("changes")]
    [InlineData("shader sky")]
    [InlineData("two worlds")]
    [InlineData("stored sets")]
    [InlineData("stored material")]
    [InlineData("finishes")]
    [InlineData("anti-aliasing")]
    [InlineData("maps")]
    [InlineData("sample")]
    [InlineData("product")]
    [InlineData("plain texture")]
    public void GodotShowsWhatItShould(string name) => scenes.Check(name, Compatibility);

    [Fact]
    public void TheEditorNamesADamagedSetAndNothingElse()
    {
        string[] errors = Errors(scenes.Imported().Log);
        Assert.Contains(errors, line => line.Contains("res://damaged.ktx2: this sphere set is damaged"));
        Assert.All(errors, line => Assert.Contains("damaged.ktx2", line));
    }

    [Fact]
    public void AModelThatGodotWouldRefuseIsRefusedFirst()
    {
        Product shoe = Product.Load(Outside.Data("products/shoe-draco.glb")).Assign("mesh", Material.Load("gold"));
        var refusal = Assert.Throws<LustraException>(() => Exporter.Export(shoe, ExportTarget.Godot));
        Assert.Contains("KHR_draco_mesh_compression, which Godot cannot read", refusal.Message);
    }

    [Fact]
    public void AMaterialSurvivesSavingAndAHeadlessExportOfTheGame()
    {
        GodotProject project = scenes.Imported().Project;
        project.Remove("damaged.ktx2");
        Assert.Empty(Errors(project.Headless("--script", "save.gd", "--", "res://film/set.ktx2")));

        // Most of this sun is above what Godot imports.
        Shot saved = new("res://saved.tscn")
        {
            Sky = Prepared.Sky("sunrise"),
            Properties = [(":material_override:antialias", "false")],
        };
        Image[] frames = project.DrawExported([
            saved,
            new("res://film/material.tres") { Sky = saved.Sky, Properties = [Shot.Sharp] },
        ]);
        Brdf coated = FinishCase.Coated.Over(Prepared.Set(SkyCases.Malachite)).Brdf;
        Image traced = EnvironmentScore.Trace(coated, saved.Sky, saved.Size, 256, threads: 0);
        SkyCases.AtLeast(38, EnvironmentScore.Measure(traced, frames[0]), "the saved scene");
        SkyCases.AtLeast(
            40,
            EnvironmentScore.Measure(UnderSkies.Truth(SkyCases.Malachite, "sunrise"), frames[1]),
            "the export"
        );
    }
}
