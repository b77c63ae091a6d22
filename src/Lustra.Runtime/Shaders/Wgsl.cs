using System.Text;

namespace Lustra.Runtime.Shaders;

/// <summary>
/// Our own shaders in WGSL, with their comments and line breaks. It parses the part of GLSL that they use: constants,
/// functions, <c>if</c> and <c>for</c> with braces, and assignments to whole local variables.
/// </summary>
internal sealed class Wgsl
{
    private readonly StringBuilder text = new();
    private readonly GlslTokens tokens;
    private readonly WgslExpressions expressions;

    private Wgsl(string glsl)
    {
        tokens = new(glsl);
        expressions = new(tokens);
    }

    public static string From(string glsl)
    {
        var writer = new Wgsl(glsl);
        writer.Statements(until: "");
        return writer
            .text.Replace(ShaderText.GlslName, "WGSL")
            .Replace("highp", "f32")
            .Replace("mediump", "f16")
            .ToString();
    }

    private void Statements(string until)
    {
        while (tokens.Next != until)
        {
            string space = tokens.TakeSpace();
            text.Append(space);
            Statement("\n" + space[(space.LastIndexOf('\n') + 1)..]);
        }

        text.Append(tokens.TakeSpace()).Append(tokens.Take());
    }

    private void Statement(string newLine)
    {
        string keyword = tokens.Next is "if" or "for" or "return" or "uniform" or "const" ? tokens.Take() : "";
        switch (keyword)
        {
            case "if":
                text.Append("if ").Append(expressions.Read().Text);
                Block();
                break;
            case "for":
                tokens.Expect("(");
                text.Append("for (");
                Statement(newLine);
                text.Append(' ').Append(expressions.Read().Text).Append(tokens.Take()).Append(' ');
                Assignment(end: ")");
                Block();
                break;
            case "return":
                text.Append("return ").Append(expressions.Read().Text).Append(tokens.Take());
                break;
            case "uniform":
                var (texture, name) = (WgslExpressions.TypeNamed(tokens.Take())!, tokens.Take());
                expressions.Variables[name] = (name, texture);
                text.Append("@group(1) @binding(0) var ")
                    .Append(name)
                    .Append(": ")
                    .Append(texture)
                    .Append(tokens.Take());
                text.Append("\n@group(1) @binding(1) var ").Append(name).Append("Sampler: sampler;");
                break;
            case var _ when WgslExpressions.TypeNamed(tokens.Next) is { } type:
                tokens.Take();
                Declaration(keyword == "const" ? keyword : "var", type, newLine);
                break;
            default:
                Assignment(end: ";");
                break;
        }
    }

    private void Block()
    {
        text.Append(tokens.TakeSpace()).Append('{');
        tokens.Expect("{");
        Statements(until: "}");
    }

    // Or a call.
    private void Assignment(string end)
    {
        text.Append(expressions.Read().Text);
        if (tokens.Next == "++")
        {
            text.Append(tokens.Take());
        }
        else if (tokens.Next != end)
        {
            text.Append(' ').Append(tokens.Take()).Append(' ').Append(expressions.Read().Text);
        }

        tokens.Expect(end);
        text.Append(end);
    }

    // WGSL declares one variable a statement.
    private void Declaration(string keyword, string type, string newLine)
    {
        string name = tokens.Take();
        if (tokens.Next == "(")
        {
            Function(name, type);
            return;
        }

        bool isArray = expressions.TrySkipBrackets();
        (string Text, string Type)? value = tokens.TryTake("=") ? expressions.Read() : null;
        expressions.Variables[name] = (name, isArray ? value!.Value.Type : type);
        text.Append(keyword).Append(' ').Append(name).Append(isArray ? "" : $": {type}");
        text.Append(value is null ? ";" : $" = {value.Value.Text};");
        if (tokens.Take() == ",")
        {
            text.Append(newLine);
            Declaration(keyword, type, newLine);
        }
    }

    private void Function(string name, string type)
    {
        List<string> parameters = [];
        List<bool> pointers = [];
        while (tokens.Take() != ")")
        {
            string space = tokens.TakeBreak(parameters.Count == 0 ? "" : " ");
            bool isPointer = tokens.TryTake("out") || tokens.TryTake("inout");
            var (own, parameter) = (WgslExpressions.TypeNamed(tokens.Take())!, tokens.Take());
            expressions.Variables[parameter] = (isPointer ? $"(*{parameter})" : parameter, own);
            pointers.Add(isPointer);
            parameters.Add(
                $"{space}{parameter}: {(isPointer ? $"ptr<function, {own}>" : own)}"
                    + (WgslExpressions.IsTexture(own) ? $", {parameter}Sampler: sampler" : "")
            );
        }

        expressions.Functions[name] = (type, [.. pointers]);
        string header = $"fn {name}({string.Join(",", parameters)}){(type.Length > 0 ? $" -> {type}" : "")}";

        // WGSL has no prototypes: a function may be defined anywhere in its module.
        if (tokens.TryTake(";"))
        {
            text.Append("// ").Append(header);
            return;
        }

        text.Append(header);
        Block();
    }
}
