using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// A build task that writes our GLSL in other languages. The sources keep to a subset in which the languages differ
/// only in words (see README.md), so each is a list of replacements. Comments, line breaks and fields pass through.
/// </summary>
public sealed class Translate : Task
{
    private const string Type = @"\b(bool|int|float|i?vec[234]|mat[234])\b";

    /// <summary>The files to write. The extension names the language, and the metadata "Source" the GLSL.</summary>
    [Required]
    public ITaskItem[] Files { get; set; }

    /// <summary>The folder that has a file of rules for each language.</summary>
    [Required]
    public string Rules { get; set; }

    public override bool Execute()
    {
        foreach (ITaskItem file in Files)
        {
            string rules = File.ReadAllText(Path.Combine(Rules, $"{file.GetMetadata("Extension").TrimStart('.')}.txt"));
            string glsl = File.ReadAllText(file.GetMetadata("Source"));
            var each = Regex.Matches(rules.Replace("\r", ""), @"^([^#\s].*)((?:\n    .*)*)", RegexOptions.Multiline);
            File.WriteAllText(file.GetMetadata("FullPath"), each.Cast<Match>().Aggregate(glsl, Apply));
        }

        return true;
    }

    private static string Apply(string text, Match rule)
    {
        string replacement = rule.Groups[2].Value.Replace("\n    ", "\n").Trim();
        return Regex.Replace(
            text,
            $"(?<comment>//.*)|{rule.Groups[1].Value.Replace("TYPE", Type)}",
            match => match.Groups["comment"].Success ? match.Value : match.Result(replacement),
            RegexOptions.Multiline
        );
    }
}
