using Lustra.Materials.Maps;
using static System.FormattableString;

namespace Lustra.Capture.Flat;

/// <summary>A finished capture of a flat sample. <c>FlatReport</c> makes a page of it.</summary>
public sealed class FlatResult
{
    internal FlatResult() { }

    /// <summary>The material.</summary>
    public FlatMaps Maps { get; internal init; } = null!;

    /// <summary>The capture method that was stated or detected.</summary>
    public FlatMethod Method { get; internal init; }

    /// <summary>What the maps span, in the unit of <see cref="FlatOptions.Width"/>; null if there is none.</summary>
    public float? Width { get; internal init; }

    /// <summary>
    /// For each photograph: the camera's position relative to the picture's centre with y up, in the unit of <see
    /// cref="Width"/> or else in picture widths (null under a moving lamp); the PSNR of its re-rendering in 8-bit sRGB,
    /// after fitting one gain; and whether it was held out of the fit.
    /// </summary>
    public IReadOnlyList<(string File, Vector3? Camera, double Psnr, bool IsLeftOut)> Photographs
    {
        get;
        internal init;
    } = [];

    /// <summary>
    /// The PSNR in dB with which held-out photographs or patches are predicted, in 8-bit sRGB after fitting one gain
    /// per photograph; null if nothing could be held out.
    /// </summary>
    public double? HeldOutScore => HeldOut.Length > 0 ? Prediction.PsnrOf(HeldOut) : null;

    /// <summary>
    /// The same score for one plain photograph, used as the texture of a flat Lambert surface. Maps that do not beat it
    /// have learnt little.
    /// </summary>
    public double? TextureScore { get; internal init; }

    /// <summary>
    /// The same score for sphere sets that are fitted to the sample's regions, as they are saved and read back. Null if
    /// none were tried: under a monitor, on tiny maps, and where the maps leave only noise.
    /// </summary>
    public double? SetScore { get; internal init; }

    /// <summary>
    /// How many sets <see cref="FlatMaps.Save"/> writes, with <c>measured/material.json</c>; 0 if they are no use.
    /// </summary>
    public int SetCount { get; internal init; }

    /// <summary>Whether the sets beat the maps, so that exports for engines that draw sets take them.</summary>
    public bool PrefersSets => Maps.Measured?.Scores.Gains == true;

    /// <summary>What the sets scored and what becomes of them, in sentences; empty if none were tried.</summary>
    public string SetVerdict
    {
        get
        {
            if ((SetScore, SetScore - HeldOutScore) is not ({ } score, { } gain))
            {
                return "";
            }

            string fate =
                SetCount == 0 ? "They are not saved."
                : PrefersSets
                    ? Invariant($"{MeasuredSets.MaterialFile} has {SetCount}, ")
                        + "which exports for three.js, Babylon.js and Godot take."
                : $"{MeasuredSets.MaterialFile} has them, as the sample is uniform, but exports take the maps.";
            return Invariant($"Sphere sets score {score:F2} dB on the same, {Math.Abs(gain):F2} dB ")
                + $"{(gain < 0 ? "less" : "more")} than the maps. {fate}";
        }
    }

    /// <summary>
    /// The maps that the photographs could not determine, each as "basecolor", "metallic", "roughness" or "normals",
    /// with the reason in words. They hold the plainest explanation.
    /// </summary>
    public IReadOnlyList<(string Map, string Reason)> Undetermined { get; internal init; } = [];

    /// <summary>How the pixel values were decoded, in words such as "as their files state".</summary>
    public string Encoding { get; internal init; } = "";

    /// <summary>What sets the brightness of the base colour, in words.</summary>
    public string Scale { get; internal init; } = "";

    /// <summary>What was left out or decided, and what the photographs cannot tell.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; internal init; } = [];

    /// <summary>What to photograph next, for a better result.</summary>
    public IReadOnlyList<string> Advice { get; internal init; } = [];

    internal string Name { get; init; } = "";

    internal FlatOptions Options { get; init; } = new();

    /// <summary>One for each of <see cref="Photographs"/>.</summary>
    internal Prediction[] Predictions { get; init; } = [];

    internal Prediction[] HeldOut { get; init; } = [];

    /// <summary>What was held out for the score, in words.</summary>
    internal string HeldOutWords { get; init; } = "";
}
