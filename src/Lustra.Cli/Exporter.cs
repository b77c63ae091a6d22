using Lustra.Cli.Viewer;
using Lustra.Export;
using Lustra.Export.Gltf;
using Lustra.Geometry;
using Lustra.Materials;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Cli;

internal enum ExportTarget
{
    Glsl,
    Hlsl,
    Three,
    Godot,
    Gltf,
    Matcap,
}

/// <summary>Makes any target's export, for the command and for the viewer. The set is asked for only by targets that need one.</summary>
internal sealed record Exporter(Material Material, Func<SphereSet> Set, int Threads)
{
    public const int DefaultMatcapSize = 256;

    public EnvironmentMap? Environment { get; init; }

    public Mesh? Mesh { get; init; }

    public int? MatcapSize { get; init; }

    public IProgress<double>? Progress { get; init; }

    public ExportFolder Create(ExportTarget target) =>
        target switch
        {
            ExportTarget.Glsl => GlslExport.Create(Set()),
            ExportTarget.Hlsl => HlslExport.Create(Set()),
            ExportTarget.Three => ThreeExport.Create(Set(), WebAssets.Read),
            ExportTarget.Gltf => GltfExport.Create(Material, Mesh ?? Mesh.Load("sphere"), Threads),
            ExportTarget.Godot => GodotExport.Create(Aligned(Set())),
            _ => MatcapExport.Create(
                Material,
                Environment ?? new(BuiltInEnvironments.Find("studio")!),
                MatcapSize ?? DefaultMatcapSize,
                Threads,
                Progress
            ),
        };

    private AlignedSet Aligned(SphereSet set) =>
        set as AlignedSet ?? (AlignedSet)SphereSet.Bake(set, new() { Origin = set.Origin, Threads = Threads });
}
