namespace Lustra.Capture.Flat;

/// <summary>A finished capture of a flat sample. <c>FlatReport</c> makes a page of it.</summary>
public sealed class FlatResult
{
    internal FlatResult() { }

    /// <summary>The material.</summary>
    public FlatMaps Maps { get; internal init; } = null!;

    /// <summary>The way of shooting that the photographs were taken for.</summary>
    public FlatMethod Method { get; internal init; }

    /// <summary>What the maps span, in the unit of <see cref="FlatOptions.Width"/>; null if there is none.</summary>
    public float? Width { get; internal init; }

    /// <summary>
    /// For each photograph: where it was taken from, measured from the middle of the picture with y up, in the unit of
    /// <see cref="Width"/> or else in widths, and null under a moving lamp; how well the maps give it back, in dB on
    /// its 8-bit scale and after one gain; and whether they were made without it.
    /// </summary>
    public IReadOnlyList<(string File, Vector3? Camera, double Psnr, bool IsLeftOut)> Photographs
    {
        get;
        internal init;
    } = [];

    /// <summary>
    /// In dB, how well what a solve was not shown is predicted, on the 8-bit scale and after one gain for each
    /// photograph; null if nothing could be spared.
    /// </summary>
    public double? HeldOutScore => HeldOut.Length > 0 ? Prediction.PsnrOf(HeldOut) : null;

    /// <summary>How the photographs' levels were taken, in words such as "as their files state".</summary>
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

    /// <summary>What the score is of, in words.</summary>
    internal string HeldOutWords { get; init; } = "";
}
