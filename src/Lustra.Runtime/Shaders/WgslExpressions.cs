namespace Lustra.Runtime.Shaders;

/// <summary>
/// Reads GLSL expressions and writes them in WGSL. It follows their types, since WGSL widens no scalar for
/// <c>min</c>, <c>max</c> or <c>clamp</c>, and passes samplers and pointers where GLSL passes names.
/// </summary>
internal sealed class WgslExpressions(GlslTokens tokens)
{
    private static readonly Dictionary<string, string> TypeNames = new()
    {
        ["void"] = "",
        ["bool"] = "bool",
        ["int"] = "i32",
        ["float"] = "f32",
        ["vec2"] = "vec2f",
        ["vec3"] = "vec3f",
        ["vec4"] = "vec4f",
        ["sampler2D"] = "texture_2d<f32>",
        ["sampler2DArray"] = "texture_2d_array<f32>",
        ["sampler3D"] = "texture_3d<f32>",
        ["samplerCube"] = "texture_cube<f32>",
    };

    // From the loosest to the tightest. The first three give truth values.
    private static readonly string[][] Operators =
    [
        ["||"],
        ["&&"],
        ["==", "!=", "<", ">", "<=", ">="],
        ["+", "-"],
        ["*", "/"],
    ];

    /// <summary>How each variable is written, and its type.</summary>
    public Dictionary<string, (string Text, string Type)> Variables { get; } = [];

    /// <summary>Each function's type, and which of its parameters are pointers.</summary>
    public Dictionary<string, (string Type, bool[] Pointers)> Functions { get; } = [];

    public static string? TypeNamed(string glsl) => TypeNames.GetValueOrDefault(glsl);

    public static bool IsTexture(string type) => type.StartsWith("texture", StringComparison.Ordinal);

    public (string Text, string Type) Read()
    {
        var condition = Binary(0);
        if (!tokens.TryTake("?"))
        {
            return condition;
        }

        var whenTrue = Read();
        tokens.Expect(":");
        return ($"select({Read().Text}, {whenTrue.Text}, {condition.Text})", whenTrue.Type);
    }

    private static string Widest(IEnumerable<string> types) =>
        types.FirstOrDefault(type => type.StartsWith("vec", StringComparison.Ordinal)) ?? types.First();

    private (string Text, string Type) Binary(int level)
    {
        if (level == Operators.Length)
        {
            return Unary();
        }

        var left = Binary(level + 1);
        while (Operators[level].Contains(tokens.Next))
        {
            string sign = tokens.TakeBreak(" ") + tokens.Take() + tokens.TakeBreak(" ");
            var right = Binary(level + 1);
            left = (left.Text + sign + right.Text, level < 3 ? "bool" : Widest([left.Type, right.Type]));
        }

        return left;
    }

    private (string Text, string Type) Unary()
    {
        string sign = tokens.Next is "-" or "!" ? tokens.Take() : "";
        var (text, type) = Primary();
        while (tokens.Next is "." or "[")
        {
            if (tokens.Take() == ".")
            {
                string parts = tokens.Take();
                (text, type) = ($"{text}.{parts}", parts.Length == 1 ? "f32" : $"vec{parts.Length}f");
                continue;
            }

            text = $"{text}[{Read().Text}]";
            type = type.StartsWith("array<", StringComparison.Ordinal) ? type["array<".Length..].Split(',')[0] : "f32";
            tokens.Expect("]");
        }

        return (sign + text, type);
    }

    private (string Text, string Type) Primary()
    {
        string word = tokens.Take();
        if (word == "(")
        {
            var inner = Read();
            tokens.Expect(")");
            return ($"({inner.Text})", inner.Type);
        }

        if (char.IsDigit(word[0]))
        {
            return (word, word.All(char.IsDigit) ? "i32" : "f32");
        }

        if (TypeNamed(word) is not { } type)
        {
            return tokens.Next == "(" ? Call(word, Arguments()) : Variables[word];
        }

        bool isArray = TrySkipBrackets();
        var parts = Arguments();
        type = isArray ? $"array<{type}, {ShaderText.Whole(parts.Count)}>" : type;
        return (type + List(parts), type);
    }

    /// <summary>An array's size is taken from its items.</summary>
    public bool TrySkipBrackets()
    {
        bool hasBrackets = tokens.TryTake("[");
        while (hasBrackets && tokens.Take() != "]") { }
        return hasBrackets;
    }

    private List<(string Space, string Text, string Type)> Arguments()
    {
        List<(string, string, string)> arguments = [];
        tokens.Expect("(");
        do
        {
            string space = tokens.TakeBreak(arguments.Count == 0 ? "" : " ");
            var (text, type) = Read();
            arguments.Add((space, text, type));
        } while (tokens.TryTake(","));
        tokens.Expect(")");
        return arguments;
    }

    private static string List(IEnumerable<(string Space, string Text, string Type)> arguments) =>
        $"({string.Join(",", arguments.Select(argument => argument.Space + argument.Text))})";

    private (string Text, string Type) Call(string name, List<(string Space, string Text, string Type)> arguments)
    {
        string widest = Widest(arguments.Select(argument => argument.Type));
        bool isOurs = Functions.TryGetValue(name, out var function);
        string Written((string Space, string Text, string Type) argument, int i) =>
            IsTexture(argument.Type) ? $"{argument.Text}, {argument.Text}Sampler"
            : isOurs && function.Pointers[i] ? $"&{argument.Text}"
            : name is "min" or "max" or "clamp" && argument.Type != widest ? $"{widest}({argument.Text})"
            : i == 1 && arguments[0].Type == TypeNames["sampler2DArray"] && !isOurs
                ? $"{argument.Text}.xy, i32({argument.Text}.z)"
            : argument.Text;

        string list = List(arguments.Select((argument, i) => argument with { Text = Written(argument, i) }));
        return name switch
        {
            "textureLod" => ($"textureSampleLevel{list}", "vec4f"),
            "atan" => ($"atan2{list}", widest),
            "dFdx" or "dFdy" => ($"dpd{name[^1]}{list}", widest),
            "dot" or "length" => (name + list, "f32"),
            _ => (name + list, isOurs ? function.Type : widest),
        };
    }
}
