using Lustra.Imaging;

namespace Lustra.Tests.Cli;

/// <summary>An output is never an input, by any path or link.</summary>
public class InputGuardTests : ScratchTest
{
    private const string Grey = """{ "model": "lambert", "albedo": 0.3 }""";

    public InputGuardTests()
    {
        Write("a.json", Grey);
        Write("sum.json", """{ "model": "sum", "lobes": ["a.json"] }""");
        Write("mapped.json", """{ "model": "lambert", "albedo": "sky.png" }""");
        Write("a.csv", "theta_l,phi_l,theta_v,phi_v,value\n0,0,0,0,0.1\n");
        Write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
        Write("a.gltf", """{ "asset": { "version": "2.0" }, "images": [{ "uri": "sk%79.png" }] }""");
        Write("lights.lp", "1\n../sky.png 0 0 1\n");
        Directory.CreateDirectory(PathTo("maps"));
        Directory.CreateDirectory(PathTo("photos"));
        Write("photos/positions.csv", "file,x,y,z\n");
        foreach (string name in (string[])["sky.png", "f-0002.png", "maps/basecolor.png", "photos/1.png"])
        {
            Image.FromPixels(4, 2, [.. Enumerable.Repeat(Vector4.One, 8)]).Save(PathTo(name));
        }

        // Unlike what an export would write there.
        File.AppendAllText(PathTo("maps/basecolor.png"), "mine");
    }

    // Each line lacks only its output, for which the input is then given in four ways.
    [Theory]
    [InlineData("convert @/a.json", "a.json")]
    [InlineData("convert @/sky.png", "sky.png")]
    [InlineData("convert @/sum.json", "a.json")]
    [InlineData("fit @/a.json --model lambert --overwrite -o", "a.json")]
    [InlineData("fit @/sum.json --model lambert -o", "a.json")]
    [InlineData("bake @/mapped.json -o @/new.ktx2 --preview", "sky.png")]
    [InlineData("plot @/a.csv -o", "a.csv")]
    [InlineData("plot @/a.csv -o @/new.svg --csv", "a.csv")]
    [InlineData("plot @/sum.json -o @/new.svg --csv", "a.json")]
    [InlineData("render gold --env @/sky.png -o", "sky.png")]
    [InlineData("render gold --mesh @/a.gltf -o", "sky.png")]
    [InlineData("render @/mapped.json -o", "sky.png")]
    [InlineData("render @/maps -o", "maps/basecolor.png")]
    [InlineData("compare gold @/mapped.json -o", "sky.png")]
    [InlineData("compare gold chalk --env @/sky.png -o", "sky.png")]
    [InlineData("microgeometry @/sky.png -o @/new.stl --preview", "sky.png")]
    [InlineData("capture @/photos -o @/new.ktx2 --report", "photos/1.png")]
    [InlineData("capture @/maps --chrome @/photos -o @/new.ktx2 --report", "photos/1.png")]
    [InlineData("capture @/photos --mask @/sky.png -o @/new.ktx2 --report", "sky.png")]
    [InlineData("capture @/photos --lights @/lights.lp -o @/new.ktx2 --report", "lights.lp")]
    [InlineData("capture @/photos --lights @/lights.lp -o @/new.ktx2 --report", "sky.png")]
    [InlineData("capture @/photos --flat -o @/new --report", "photos/positions.csv")]
    public void NoCommandReplacesWhatItReads(string line, string input)
    {
        string extension = Path.GetExtension(input);
        File.CreateSymbolicLink(PathTo($"soft{extension}"), input);
        Directory.CreateSymbolicLink(PathTo("linked"), ".");
        Programs.Run("ln", PathTo(input), PathTo($"hard{extension}"));
        foreach (string output in (string[])[input, $"soft{extension}", $"hard{extension}", $"linked/{input}"])
        {
            RefuseAndChangeNothing("would replace it", $"{line} @/{output}");
        }
    }

    [Theory]
    [InlineData("would replace it", "render gold --env @/f-0002.png --turntable 2 --overwrite -o @/f.png")]
    [InlineData("would replace it", "convert @/a.json gold @ --to json --overwrite")]
    [InlineData("would replace it", "export @/maps --target three --overwrite -o @/maps")]
    [InlineData("a file of its own", "plot gold -o @/new.svg --csv @/new.svg")]
    [InlineData("a file of its own", "capture @/photos -o @/new.ktx2 --report @/new.ktx2")]
    [InlineData("a file of its own", "capture @/photos --flat -o @/new --report @/new/roughness.png")]
    [InlineData("basecolor.png: Lustra has no record", "capture @/photos --flat -o @/maps")]
    public void ADerivedNameIsCheckedToo(string words, string line) => RefuseAndChangeNothing(words, line);

    [Fact]
    public void AMeshIsNotWrittenThroughALink()
    {
        File.CreateSymbolicLink(PathTo("out.png"), "a.obj");
        RefuseAndChangeNothing("a.obj", "render gold --mesh @/a.obj -o @/out.png");
    }

    [Fact]
    public void OneItemOfABatchSparesWhatAnotherNames()
    {
        Directory.CreateDirectory(PathTo("lib"));
        Write("lib/a.json", """{ "model": "lambert" }""");
        Write("lib/z.json", """{ "model": "sum", "lobes": ["../a.json"] }""");
        var (code, _, errors) = Run("convert", PathTo("lib"), Folder, "--to", "json", "--overwrite");
        Assert.Equal((1, Grey), (code, File.ReadAllText(PathTo("a.json"))));
        Assert.Contains("would replace it", errors);
    }

    [Fact]
    public void ACopyIsNotTheInput()
    {
        Programs.Run("cp", "-p", PathTo("a.json"), PathTo("copy.json"));
        Succeed("convert", PathTo("a.json"), PathTo("copy.json"));
        Assert.NotEqual(Grey, File.ReadAllText(PathTo("copy.json")));
    }

    private void RefuseAndChangeNothing(string words, string line)
    {
        string[] Content() =>
            [
                .. from folder in (string[])[Folder, PathTo("maps"), PathTo("photos")]
                from path in Directory.GetFileSystemEntries(folder).Order()
                select path + (File.Exists(path) ? Convert.ToHexString(File.ReadAllBytes(path)) : ""),
            ];

        string[] before = Content();
        var (code, output, errors) = Run([.. line.Split(' ').Select(word => word.Replace("@", Folder))]);
        Assert.Contains(words, errors);
        Assert.Equal((2, ""), (code, output));
        Assert.Equal(before, Content());
    }
}
