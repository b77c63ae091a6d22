namespace Lustra.Fitting;

/// <summary>
/// Maps a parameter's range to [0, 1] so that equal steps look about equally large: logarithmically for reflectances
/// and lobe widths, and otherwise linearly.
/// </summary>
internal readonly struct Scale
{
    // Added before the logarithm, for a range that starts at zero.
    private const double Pedestal = 1e-3;

    private readonly RangeParameter parameter;
    private readonly double offset,
        low,
        high;
    private readonly bool isLogarithmic;

    public Scale(RangeParameter parameter)
    {
        this.parameter = parameter;
        isLogarithmic = parameter.IsLogarithmic || parameter is ColorParameter { Min: 0 };
        offset = parameter.Min > 0 ? 0 : Pedestal;
        (low, high) = (Forward(parameter.Min), Forward(parameter.Max));
    }

    public double ToUnit(double value) => (Forward(value) - low) / (high - low);

    public double FromUnit(double unit)
    {
        double along = low + (unit * (high - low));
        return unit <= 0
            ? parameter.Min
            : Math.Clamp(isLogarithmic ? Math.Exp(along) - offset : along, parameter.Min, parameter.Max);
    }

    /// <summary>
    /// The solver's unit of length, as a fraction of the range: a factor of e on a logarithmic scale, and otherwise the
    /// parameter's large step, but never more than the whole range.
    /// </summary>
    public double Stride => Math.Min(parameter.LargeStep / (high - low), 1);

    private double Forward(double value) => isLogarithmic ? Math.Log(value + offset) : value;
}
