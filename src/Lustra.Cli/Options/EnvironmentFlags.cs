using Lustra.Rendering;

namespace Lustra.Cli.Options;

/// <summary>The options that say how an environment is read.</summary>
internal sealed class EnvironmentFlags(Command command)
{
    private readonly Option<EnvironmentLayout?> layout = command.Choice<EnvironmentLayout>(
        "--env-layout",
        "How the environment is laid out [default: by its header and shape]"
    );
    private readonly Option<string> layer = command.Layer();

    /// <summary>Null without a name.</summary>
    public EnvironmentMap? Load(ParseResult parsed, string? name, Terminal terminal)
    {
        if (name is null)
        {
            parsed.RefuseWithout("--env", layout, layer);
            return null;
        }

        var map = EnvironmentMap.Load(name, layout: parsed.GetValue(layout), layer: parsed.GetValue(layer));
        terminal.Warn(map.Warnings, $"{name}: ");
        return map;
    }
}
