using System.Text.RegularExpressions;

namespace Lustra.Runtime.Shaders;

/// <summary>The words and signs of one of our shaders, in turn. Precision qualifiers are left out.</summary>
internal sealed class GlslTokens
{
    private const string Pattern =
        @"((?:\s|//.*)*)(?:highp\s)?([A-Za-z_]\w*|\d[\d.]*(?:e-?\d+)?|&&|\|\||\+\+|[-+*/<>=!]=?|.|\z)";

    private Match token;
    private bool isSpaceTaken;

    public GlslTokens(string glsl) => token = Regex.Match(glsl, Pattern);

    /// <summary>Empty at the end.</summary>
    public string Next => token.Groups[2].Value;

    public string Take()
    {
        string taken = Next;
        (token, isSpaceTaken) = (token.NextMatch(), false);
        return taken;
    }

    public bool TryTake(string text) => Next == text && Take() == text;

    public void Expect(string text)
    {
        if (!TryTake(text))
        {
            throw new InvalidOperationException($"A shader has '{Next}' where '{text}' is needed.");
        }
    }

    /// <summary>The spaces and comments before the next token, once.</summary>
    public string TakeSpace()
    {
        string space = isSpaceTaken ? "" : token.Groups[1].Value;
        isSpaceTaken = true;
        return space;
    }

    /// <summary>The same if they start a new line, and otherwise <paramref name="instead"/>.</summary>
    public string TakeBreak(string instead) => TakeSpace() is var space && space.Contains('\n') ? space : instead;
}
