using Lustra.Rendering;

namespace Lustra.Tests.Rendering;

public class StoredReferenceTests : ScratchTest
{
    [Fact]
    public void AReferenceIsKeptUntilItsInputsOrWhatIsDrawnChange()
    {
        RenderSettings settings = new()
        {
            IsProbe = true,
            Width = 12,
            Height = 8,
            Samples = 8,
            Environment = EnvironmentMap.Load("sky"),
        };
        string file = PathTo("a.reference");
        StoredReference reference = new(Material.Load("ggx:rd=0.5,alpha=0.3"), settings, [Write("input", "one")]);
        Assert.Null(reference.Read(file));
        reference.Write(file);
        Close.To(Renderer.Render(reference.Material, settings), reference.Read(file)!, 1e-3, 1e-6);
        Assert.NotNull((reference with { Settings = settings with { Threads = 3 } }).Read(file));

        Assert.Null((reference with { Material = Material.Load("ggx:rd=0.505,alpha=0.3") }).Read(file));
        Assert.Null((reference with { Settings = settings with { Samples = 9 } }).Read(file));
        Write("input", "two");
        Assert.Null(reference.Read(file));
    }
}
