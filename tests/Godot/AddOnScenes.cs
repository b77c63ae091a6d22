using Lustra.Export;
using Lustra.Imaging;

namespace Lustra.Tests.Godot;

/// <summary>
/// Some pictures, what must hold of them, and whether all three renderers draw them or Compatibility alone.
/// </summary>
internal sealed record Case(Shot[] Shots, Action<Image[]> Check, bool IsForAll = false);

/// <summary>
/// One project holds every case, and each renderer draws them in one run, as Godot takes seconds to start.
/// </summary>
public sealed class AddOnScenes : IDisposable
{
    private readonly GodotProject project = new();
    private readonly Lazy<Dictionary<string, Case>> cases;
    private readonly Dictionary<string, Lazy<Dictionary<Case, Image[]>>> drawn = [];
    private string importLog = "";

    public AddOnScenes() => cases = new(Prepare);

    private Dictionary<string, Case> Cases
    {
        get
        {
            if (!GodotProject.IsAvailable)
            {
                Outside.Missing(
                    "needs Xvfb, and Godot 4 on the PATH as 'source .ci/engines' puts it"
                );
            }

            return cases.Value;
        }
    }

    public void Dispose() => project.Dispose();

    /// <summary>The project, and what the editor printed as it imported that.</summary>
    internal (GodotProject Project, string Log) Imported()
    {
        Assert.NotEmpty(Cases);
        return (project, importLog);
    }

    internal void Check(string name, string renderer)
    {
        Case one = Cases[name];
        drawn.TryAdd(renderer, new(() => Draw(renderer)));
        one.Check(drawn[renderer].Value[one]);
    }

    private Dictionary<string, Case> Prepare()
    {
        string film = project.Add(
            "film",
            Exporter.Export(new(Prepared.Set(SkyCases.Malachite), ""), ExportTarget.Godot)
        );
        Dictionary<string, Case> all = new([
            .. new SkyCases(project, film).All(),
            .. new SurfaceCases(project, film).All(),
            new("sample", SampleCase.Of(project)),
        ]);
        importLog = project.Import(all.Values.SelectMany(one => one.Shots));
        return all;
    }

    private Dictionary<Case, Image[]> Draw(string renderer)
    {
        Case[] chosen = [.. Cases.Values.Where(one => one.IsForAll || renderer == GodotProject.Compatibility)];
        Queue<Image> frames = new(project.Draw(renderer, chosen.SelectMany(one => one.Shots)));
        return chosen.ToDictionary(one => one, one => Array.ConvertAll(one.Shots, _ => frames.Dequeue()));
    }
}
