using Lustra.Reflectance.Parameters;

namespace Lustra.Fitting;

/// <summary>
/// Spreads a parameter's range over 0 to 1, so that equal steps look alike: by ratios for amounts of light and for
/// widths.
/// </summary>
internal readonly struct Scale
{
    // Lets a range that starts at zero be taken by ratios.
    private const double Pedestal = 1e-3;

    private readonly RangeParameter parameter;
    private readonly double offset,
        low,
        high;
    private readonly bool byRatios;

    public Scale(RangeParameter parameter)
    {
        this.parameter = parameter;
        byRatios = parameter.IsLogarithmic || parameter is ColorParameter { Min: 0 };
        offset = parameter.Min > 0 ? 0 : Pedestal;
        (low, high) = (Forward(parameter.Min), Forward(parameter.Max));
    }

    public double ToUnit(double value) => (Forward(value) - low) / (high - low);

    public double FromUnit(double unit)
    {
        double along = low + (unit * (high - low));
        return unit <= 0
            ? parameter.Min
            : Math.Clamp(byRatios ? Math.Exp(along) - offset : along, parameter.Min, parameter.Max);
    }

    /// <summary>
    /// The share of the range that is a large change: a factor of e, or a large step, or all of a short range.
    /// </summary>
    public double Stride => Math.Min(parameter.LargeStep / (high - low), 1);

    private double Forward(double value) => byRatios ? Math.Log(value + offset) : value;
}
