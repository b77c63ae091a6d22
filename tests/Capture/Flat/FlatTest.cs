using System.Text.Json.Nodes;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

/// <summary>Runs <c>capture --flat</c> from a folder of photographs to a folder of maps.</summary>
public abstract class FlatTest : ScratchTest
{
    protected string Photos => PathTo("photos");

    protected string Maps => PathTo("maps");

    protected (JsonNode Json, string Warnings) Capture(string folder, params string[] flags)
    {
        var (code, output, errors) = Run(["capture", folder, "--flat", "-o", Maps, "--json", .. flags]);
        Assert.True(code == 0, errors);
        return (JsonNode.Parse(output)!, errors);
    }

    protected void RefusePhotos(string words, params string[] flags)
    {
        Refuse(words, ["capture", Photos, "--flat", "-o", Maps, .. flags]);
        Assert.False(Directory.Exists(Maps));
    }

    private protected void AssertMaps(Swatch truth, MapErrors most)
    {
        var errors = MapErrors.Of(truth, Maps);
        Assert.True(
            errors.Degrees < most.Degrees
                && errors.Roughness < most.Roughness
                && errors.Color < most.Color
                && errors.WrongMetal < most.WrongMetal,
            $"{errors}"
        );
    }
}
