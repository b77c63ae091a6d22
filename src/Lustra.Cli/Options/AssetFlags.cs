using Lustra.Geometry;
using Lustra.Rendering;

namespace Lustra.Cli.Options;

/// <summary>The options that say how a mesh or an environment is read, and the loading that honours them.</summary>
internal static class AssetFlags
{
    private const string UpFlag = "--up",
        CreaseFlag = "--crease",
        LayoutFlag = "--env-layout",
        LayerFlag = "--layer";

    private enum UpAxis
    {
        Y,
        Z,
    }

    public static Option[] ForMesh() =>
        [
            Flags.Choice<UpAxis>(UpFlag, "The axis that is up in the mesh file [default: y]"),
            Flags.Real(CreaseFlag, "DEGREES", "Make the mesh's normals anew, smooth across edges that turn by less"),
        ];

    public static Option[] ForEnvironment() =>
        [
            Flags.Choice<EnvironmentLayout>(
                LayoutFlag,
                "How the environment is laid out [default: by its header and shape]"
            ),
            Layer(),
        ];

    public static Option<string> Layer() =>
        Flags.Value(LayerFlag, "NAME", "The layer or part of an EXR image [default: its beauty pass]", text => text);

    /// <summary>Null without a name.</summary>
    public static Mesh? LoadMesh(this ParseResult parsed, string? name, Terminal terminal)
    {
        if (name is null)
        {
            return parsed.Refuse<Mesh>([CreaseFlag], "--mesh");
        }

        var mesh = Mesh.Load(
            name,
isZUp: parsed.GetValue<UpAxis?>(UpFlag) == UpAxis.Z, creaseAngle: parsed.GetValue<float?>(CreaseFlag));
        terminal.Warn(mesh.Warnings, $"{name}: ");
        return mesh;
    }

    /// <summary>Null without a name.</summary>
    public static EnvironmentMap? LoadEnvironment(this ParseResult parsed, string? name, Terminal terminal)
    {
        if (name is null)
        {
            return parsed.Refuse<EnvironmentMap>([LayoutFlag, LayerFlag], "--env");
        }

        var map = EnvironmentMap.Load(
            name,
layout: parsed.GetValue<EnvironmentLayout?>(LayoutFlag), layer: parsed.GetValue<string?>(LayerFlag));
        terminal.Warn(map.Warnings, $"{name}: ");
        return map;
    }

    private static T? Refuse<T>(this ParseResult parsed, string[] flags, string needed)
        where T : class =>
        Array.Find(flags, flag => parsed.GetResult(flag) is not null) is { } stray
            ? throw new LustraException($"{stray} needs {needed}. Leave it out.")
            : null;
}
