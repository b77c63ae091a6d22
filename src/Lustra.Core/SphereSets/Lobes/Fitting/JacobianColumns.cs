namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// Scratch space for the fit of lobes or taps at one view: columns with a number for each test light. First come the
/// look-ups' responses and their derivatives, and then the residuals of red, green and blue. Each light costs
/// <c>residual^2 + negativeWeight min(model, 0)^2</c>. The second term is there because a negative response shows as a
/// black or coloured hole under a lamp that outshines the sky, which the linearised tone curve would miss.
/// </summary>
/// <param name="width">How many columns come before the residuals.</param>
/// <param name="length">Of a column, in vectors. Any after the view's lights have no penalty.</param>
/// <param name="negativeWeight">The weight of the second term.</param>
internal class JacobianColumns(int width, int length, float negativeWeight)
{
    /// <summary>The factors of a derivative that is confined to one channel.</summary>
    public static readonly Vector3[] OnlyIn = [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ];

    private readonly Wide[] values = new Wide[(width + 3) * length];

    public Span<Wide> this[int column] => values.AsSpan(column * length, length);

    /// <summary>This column and all after it.</summary>
    public Span<Wide> From(int column) => values.AsSpan(column * length);

    public Span<Wide> Residual(int channel) => this[width + channel];

    /// <summary>How far the model is below zero under one vector of lights.</summary>
    public RgbWide Undershoot(ViewTarget target, int packet) =>
        (ResidualAt(packet) - target.ResponseAt(packet)).NonNegative();

    /// <summary>
    /// Folds the penalty into the columns, so that their products give the whole loss's gradient and a bound on its
    /// curvature. Returns that loss over the view's lights.
    /// </summary>
    public float FoldInPenalty(ViewTarget target)
    {
        RgbWide loss = default;
        for (int i = 0; i < target.Scales.Length; i++)
        {
            RgbWide residual = ResidualAt(i),
                undershoot = Undershoot(target, i);
            loss += (residual * residual) + (undershoot * undershoot * negativeWeight);
            Wide scale = Select(undershoot.Largest > 0, new(MathF.Sqrt(1 + negativeWeight)), Wide.One);
            residual = Divide(residual + (undershoot * negativeWeight), scale);
            (Residual(0)[i], Residual(1)[i], Residual(2)[i]) = (residual.R, residual.G, residual.B);
            for (int at = i; at < width * length; at += length)
            {
                values[at] *= scale;
            }
        }

        return Vector4.Dot(loss.Sum().ToVector4(), target.ChannelWeights.ToVector4());
    }

    /// <summary>Writes the dot product of every two columns, the residuals included, as a square matrix.</summary>
    public void WriteProducts(float[] products)
    {
        for (int a = 0, size = width + 3; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[(a * size) + b] = products[(b * size) + a] = Columns.Dot(this[a], this[b]);
            }
        }
    }

    /// <summary>The greedy fits amplify rounding: one last bit here can move a table's score by a decibel.</summary>
    protected virtual RgbWide Divide(in RgbWide residual, Wide scale) => residual / scale;

    [MethodImpl(AggressiveInlining)]
    private RgbWide ResidualAt(int packet) => new(Residual(0)[packet], Residual(1)[packet], Residual(2)[packet]);
}
