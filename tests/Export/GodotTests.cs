using Lustra.Analysis;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Export;

/// <summary>One run of Godot 3 draws every case, since it takes seconds to start and to filter each sky.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class GodotTests(ITestOutputHelper log) : ScratchTest
{
    private const int Side = 128,
        SkySide = EnvironmentScore.Size;
    private const string Film = "cc_green_malachite";

    private static readonly Vector3 Light = Directions.FromDegrees(50, 0);

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void GodotThreeShowsWhatTheLibraryDoes()
    {
        if (!GodotProbe.IsAvailable)
        {
            Outside.Missing("needs Debian's godot3 and Xvfb on the PATH");
        }

        string film = Export(Prepared.Set(Film));
        Assert.DoesNotContain("Texture3D", File.ReadAllText(PathTo("out/godot4.tres")));
        Case[] cases = [SavedAgain(film), Grain(), UniformSky(film), Panoramas(film)];
        Queue<Image> frames = new(GodotProbe.Draw([.. cases.SelectMany(c => c.Jobs)]));
        Assert.All(cases, c => c.Check(Array.ConvertAll(c.Jobs, _ => frames.Dequeue())));
    }

    // Under a lamp it matches the library, and nothing changes when Godot saves the material and loads it again.
    private static Case SavedAgain(string film)
    {
        GodotJob lamp = new(film, Side),
            sky = UnderSky(film, Prepared.Sky("lobby"));
        return new([lamp, lamp with { IsSavedAgain = true }, sky, sky with { IsSavedAgain = true }], frames =>
        {
            Image expected = Probe.Render(Prepared.Set(Film), Side, Light, threads: 0);
            Assert.All(frames[..2], frame => Assert.InRange(ImageScore.Measure(expected, frame), 45, 200));
            Assert.InRange(EnvironmentScore.Measure(frames[2], frames[3]), 60, 200);
        });
    }

    // The grain follows tangents or else coordinates, and turns by an angle and by a map.
    private static Case Grain()
    {
        SphereSet set = Grained.Set(Grained.Slanted);
        ExportResult export = Exporter.Export(new(set, ""), ExportTarget.Godot);
        Assert.Equal(["sky-not-stretched"], export.Warnings.Select(warning => warning.Code));
        string plain = export["godot3.tres"].ReadText(),
            fromUvs = plain.Replace("NORMAL, TANGENT, BINORMAL", "NORMAL, vec3(0.0), BINORMAL"),
            turned = plain + "shader_param/grain_degrees = 40.0\n",
            // Without an image the map is white, which is the direction (1, 1).
            mapped = turned + "shader_param/use_direction_map = true\n";
        return new([new(plain, Side), new(fromUvs, Side), new(turned, Side), new(mapped, Side)], frames =>
        {
            foreach (var (frame, turn) in frames.Zip((float[])[0, 0, 40, 85]))
            {
                Image expected = Probe.Render(Grained.Turned(set, turn), Side, Light, threads: 0);
                Assert.InRange(EnvironmentScore.Measure(expected, frame), 50, 200);
            }
        });
    }

    // A film keeps its change of colour with the angle.
    private static Case UniformSky(string film) =>
        new([UnderSky(film, EnvironmentMap.Load("white"))], frames =>
        {
            Brdf source = Outside.Rgl(Film);
            for (int x = SkySide / 2; x < SkySide - 1; x++)
            {
                float cos = Probe.Normals(SkySide, x, SkySide / 2, out _).Z[0];
                Rgb albedo = source.Albedo(new(MathF.Sqrt(1 - (cos * cos)), 0, cos));
                Close.To(albedo, frames[0][x, SkySide / 2], 0.05, 0.005, $"at {x}");
            }
        });

    // Sets beat the path-traced GGX fits of their sources.
    private Case Panoramas(string film)
    {
        (string Name, string Sky, string Resource)[] views =
        [
            .. from name in Sweep.Over(Outside.RglMaterials, Film)
            let resource = name == Film ? film : Export(Prepared.Set(name))
            from sky in Sweep.Over(Outside.Skies, "lobby")
            select (name, sky, resource),
        ];
        return new([.. views.Select(view => UnderSky(view.Resource, Prepared.Sky(view.Sky)))], frames =>
        {
            Image[] truths = Array.ConvertAll(views, view => UnderSkies.Truth(view.Name, view.Sky));
            double ours = truths.Zip(frames, EnvironmentScore.Measure).Average(),
                ggx = views.Average(view => UnderSkies.GgxScore(view.Name, view.Sky));
            log.WriteLine($"{ours:F2} dB in Godot, and {ggx:F2} for the fit");
            Assert.InRange(ours, ggx + 2, 100);
        });
    }

    private static GodotJob UnderSky(string resource, EnvironmentMap sky) =>
        new(resource, SkySide, sky) { RadianceSide = Sweep.IsWhole ? 128 : 32 };

    private string Export(SphereSet set)
    {
        set.Save(PathTo("set.ktx2"));
        Succeed("export", PathTo("set.ktx2"), "--target", "godot", "-o", PathTo("out"));
        return File.ReadAllText(PathTo("out/godot3.tres"));
    }

    private sealed record Case(GodotJob[] Jobs, Action<Image[]> Check);
}
