using Lustra.Imaging.Color;

namespace Lustra.Materials.MaterialX;

/// <summary>Follows the connections behind one input of a shader, and evaluates them.</summary>
internal sealed class MtlxGraph
{
    // This also bounds the recursion, and ends a loop.
    private const int MaxSteps = 512;

    private static readonly Dictionary<string, float> Metres = new()
    {
        ["millimeter"] = 0.001f,
        ["centimeter"] = 0.01f,
        ["inch"] = 0.0254f,
        ["foot"] = 0.3048f,
        ["meter"] = 1,
    };

    private readonly MtlxElement start;
    private readonly Dictionary<(MtlxElement, string?), Signal> known = [];
    private readonly List<string> unknown = [];
    private int steps;

    private MtlxGraph(MtlxElement start) => this.start = start;

    public required MtlxImages Images { get; init; }

    /// <summary>Whether the input is a normal or a tangent, which is evaluated in the surface's frame.</summary>
    public bool IsDirection { get; private init; }

    /// <summary>Null if the input is missing or has no value.</summary>
    public static Signal? Evaluate(MtlxElement? input, MtlxImages images, bool isDirection = false)
    {
        if (input is null || (isDirection && !IsConnected(input)))
        {
            return null;
        }

        var graph = new MtlxGraph(input) { Images = images, IsDirection = isDirection };
        Signal? value = graph.ValueOf(input);
        string[] nodes = [.. graph.unknown.Distinct()];
        return nodes.Length == 0
            ? value
            : throw input.Error(
                Code.Unsupported,
                $"{input} depends on the node{(nodes.Length > 1 ? "s" : "")} {Wording.List(nodes)}, which Lustra does "
                    + $"not evaluate. Bake that input to an image."
            );
    }

    /// <summary>The node at the far end of an input's connections, or else the last input, with any value.</summary>
    public static MtlxElement EndOf(MtlxElement input)
    {
        MtlxElement at = input;
        for (int step = 0; step < MaxSteps; step++)
        {
            MtlxElement? next = at.Category switch
            {
                "input" or "output" => Upstream(at),
                "dot" => at.Child("in"),
                "constant" => at.Child("value"),
                _ => null,
            };
            if (next is null)
            {
                return at;
            }

            at = next;
        }

        throw TooLong(input);
    }

    /// <summary>The text of a node's input; null if it has none.</summary>
    public static string? Text(MtlxElement node, string name) =>
        node.Child(name) is { } input ? EndOf(input)["value"] : null;

    /// <summary>The own name of an element's colour space; null if the document states none for it.</summary>
    public static string? SpaceOf(MtlxElement element) =>
        element.Inherited("colorspace") is not [_, ..] name
            ? null
            : NamedSpaces.Find(name)
                ?? throw element.Error(
                    Code.Unsupported,
                    $"{element} is in the colour space '{Wording.Excerpt(name)}', which is unsupported. Convert it to "
                        + $"lin_rec709, srgb_texture or acescg."
                );

    /// <summary>A node's input, or else its default.</summary>
    public Signal In(MtlxElement node, string name, Signal usual) =>
        (node.Child(name) is { } input ? ValueOf(input) : null) ?? usual;

    /// <summary>For an input that defaults to the mesh's own data. MaterialX ignores a mere value there.</summary>
    public Signal Geometric(MtlxElement node, string name, Signal own) =>
        IsConnected(node.Child(name)) ? In(node, name, own) : own;

    /// <summary>As <see cref="In"/>, for an input that may not vary over the surface.</summary>
    public Vector4 Fixed(MtlxElement node, string name, Signal usual) =>
        In(node, name, usual).Constant
        ?? throw node.Child(name)!.Error(Code.Unsupported, $"{node.Child(name)} varies. Make it a constant.");

    private static bool IsConnected(MtlxElement? input)
    {
        for (int step = 0; step < MaxSteps && input is { IsPort: true }; step++)
        {
            input = Upstream(input);
        }

        return input is not null;
    }

    private static LustraException TooLong(MtlxElement input) =>
        input.Error(
            Code.TooLarge,
            $"the connections behind {input} form a loop, or pass the limit of {MaxSteps}. Bake that input to an image."
        );

    // The node, output or graph's input that a port is connected to.
    private static MtlxElement? Upstream(MtlxElement port)
    {
        MtlxElement? scope = port.Category == "output" ? port.Parent : port.Parent?.Parent;
        if ((port["interfacename"] ?? port["nodegraph"] ?? port["nodename"] ?? port["output"]) is not { } name)
        {
            return null;
        }

        MtlxElement? found = scope?.Child(name) ?? (port["nodegraph"] is null ? null : scope?.Parent?.Child(name));
        if (found?.Category == "nodegraph")
        {
            name = port["output"] ?? name;
            found = port["output"] is null ? found.Children.Find(c => c.Category == "output") : found.Child(name);
        }

        return found
            ?? throw port.Error(
                Code.BadContent,
                $"{port} is connected to '{Wording.Excerpt(name)}', which is not in this file. Export it with all "
                    + $"that it includes."
            );
    }

    private static Signal? Literal(MtlxElement port)
    {
        if (port["value"] is not { } text)
        {
            return null;
        }

        float[] numbers = Array.ConvertAll(text.Split(',', 5, StringSplitOptions.TrimEntries), word =>
            word switch
            {
                "true" => 1,
                "false" => 0,
                _ => (float)(TextNumber.ParseStrictly(word) ?? double.NaN),
            }
        );
        if (!numbers.All(float.IsFinite) || (numbers.Length != 1 && numbers.Length != port.Size))
        {
            throw port.Error(
                Code.BadContent,
                $"{port} has {TextNumber.Quote(text)}, which is no {Wording.Excerpt(port["type"] ?? "number")}. Fix it."
            );
        }

        Vector4 value = numbers.Length == 1 ? new(numbers[0]) : new((float[])[.. numbers, 1, 1]);
        return port.IsColor && SpaceOf(port) is { } space
            ? NamedSpaces.Converter(space)(Rgb.From(value)).ToVector4(value.W)
            : value * Unit(port);
    }

    // Only the ratio of a tiled image's two sizes counts, and angles are in degrees.
    private static float Unit(MtlxElement port) =>
        (port["unit"], port.Name) switch
        {
            (null or "degree", not "anisotropy_rotation") or (null or "radian", "anisotropy_rotation") => 1,
            ("radian", "rotate" or "rotation" or "amount") => 1 / Directions.Degree,
            (var unit, "realworldimagesize" or "realworldtilesize") when Metres.TryGetValue(unit, out float m) => m,
            var (unit, _) => throw port.Error(
                Code.Unsupported,
                $"{port} is in the unit '{Wording.Excerpt(unit)}', which is unsupported. Convert it."
            ),
        };

    private Signal? ValueOf(MtlxElement port)
    {
        if (++steps > MaxSteps)
        {
            throw TooLong(start);
        }

        Signal? value = Upstream(port) switch
        {
            null => Literal(port),
            { IsPort: true } next => ValueOf(next),
            var node => Output(node, port["output"]),
        };
        if (value is not null && port["channels"] is { } channels)
        {
            value = MtlxNodes.Swizzle(value, channels, port);
        }

        return port.Size == 1 ? value?.Swizzle(_ => 0) : value;
    }

    private Signal Output(MtlxElement node, string? output)
    {
        if (known.TryGetValue((node, output), out Signal? value))
        {
            return value;
        }

        if (node["inherit"] is not null || node["disable"] == "true")
        {
            throw node.Error(Code.Unsupported, $"{node} inherits or is disabled, which is unsupported. Flatten it.");
        }

        value = Images.Evaluate(this, node, output) ?? MtlxNodes.Evaluate(this, node, output);
        if (value is null)
        {
            // The search goes on, so that the refusal names every such node.
            unknown.Add($"'{Wording.Excerpt(node.Category)}'");
            foreach (MtlxElement input in node.Inputs.Where(input => input.Size > 0))
            {
                ValueOf(input);
            }
        }

        return known[(node, output)] = value ?? MtlxImages.Coordinates;
    }
}
