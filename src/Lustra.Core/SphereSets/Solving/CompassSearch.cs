using System.Globalization;
using Lustra.Runtime;

namespace Lustra.SphereSets.Solving;

/// <summary>A compass (pattern) search for the settings whose layout has the least loss.</summary>
/// <param name="start">The first settings.</param>
/// <param name="decode">Rounds settings to a layout. The loss of each layout is computed only once.</param>
/// <param name="lossOf">The loss.</param>
/// <param name="threads">Changes only the time.</param>
internal sealed class CompassSearch<TLayout>(
    float[] start,
    Func<float[], TLayout> decode,
    Func<TLayout, float> lossOf,
    int threads
)
    where TLayout : notnull
{
    private const float MinGain = 0.002f;
    private const int MaxMoves = 5;

    private readonly Dictionary<TLayout, float> losses = [];
    private float bestLoss = float.PositiveInfinity;

    public float[] Best { get; private set; } = start;

    /// <summary>Steps one setting up or down for as long as the loss falls.</summary>
    public void Descend(int setting, float step)
    {
        for (int move = 0; move < MaxMoves; move++)
        {
            float[] up = [Best[setting] + step];
            float[] down = [Best[setting] - step];
            if (!TryAll(setting, up, down))
            {
                return;
            }
        }
    }

    /// <summary>
    /// Tries each list of values for the consecutive settings from <paramref name="first"/> on, and moves to the best
    /// if it clearly lowers the loss.
    /// </summary>
    public bool TryAll(int first, params float[][] values)
    {
        float[][] candidates =
        [
            .. values.Select(run => (float[])[.. Best[..first], .. run, .. Best[(first + run.Length)..]]),
        ];
        TLayout[] layouts = [.. candidates.Select(decode)];
        float[] results = Workers.Map(layouts.Length, threads, i =>
            losses.TryGetValue(layouts[i], out float known) ? known : lossOf(layouts[i])
        );
        bool moved = false;
        for (int i = 0; i < results.Length; i++)
        {
            losses[layouts[i]] = results[i];
            if (results[i] < bestLoss * (1 - MinGain))
            {
                (Best, bestLoss, moved) = (candidates[i], results[i], true);
            }
        }

        return moved;
    }
}

/// <summary>Turns a search's settings into axis parameters, rounded to the digits that a file keeps.</summary>
internal static class AxisSettings
{
    public static float Scale(float log)
    {
        float scale = Math.Clamp(MathF.Exp(log), AxisLimits.MinScale, AxisLimits.MaxScale);
        return float.Parse(scale.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    public static float Share(float value, float least) => MathF.Round(Math.Clamp(value, least, 1), 3);
}
