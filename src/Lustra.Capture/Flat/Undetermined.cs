using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat;

/// <summary>Says which maps the photographs could not determine, and what was assumed in their place.</summary>
internal static class Undetermined
{
    // Smaller parts of the picture are edges and shadows.
    private const float LeastShare = 0.15f;

    public static string ScaleOf(Shoot shoot, Findings findings) =>
        shoot.Reference
        ?? (
            findings.Scale == ScaleSource.Metal ? "the usual brightness of metal and of white"
            : shoot.Rig is TwoShotRig ? "the highlight, or without one by the exposure"
            : findings.Scale == ScaleSource.Highlight ? "the highlight"
            : "the exposure"
        );

    public static IEnumerable<(string Map, string Reason)> Of(Shoot shoot, Findings findings)
    {
        static string Part(float share) => share > 0.95f ? "the sample" : $"{(int)(100 * share)}% of the sample";

        if (findings.IsMetalRaised)
        {
            yield return ("basecolor", "the metal's highlight is clipped, which hides how bright the metal is");
        }
        else if (shoot.Reference is null && findings.Scale != ScaleSource.Highlight)
        {
            yield return ("basecolor", "nothing in the photographs measures its overall brightness");
        }

        if (findings.OpenMetallic > LeastShare)
        {
            yield return ("metallic", $"metal and non-metal fit {Part(findings.OpenMetallic)} about equally well");
        }

        if (shoot.Rig is TwoShotRig)
        {
            yield return ("roughness", "one flash shows that of the whole pattern, and not that of each point");
        }
        else if (findings.OpenRoughness > LeastShare)
        {
            yield return ("roughness", $"no highlight shows on {Part(findings.OpenRoughness)}");
        }

        if (shoot.Shots.Length == 1)
        {
            yield return ("normals", "one photograph cannot tell bumps from colour");
        }
        else if (findings.OpenSlopes > LeastShare)
        {
            yield return ("normals", $"the lights hardly show the slopes of {Part(findings.OpenSlopes)}");
        }
    }
}
