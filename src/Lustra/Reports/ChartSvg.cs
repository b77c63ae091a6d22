using System.Text.RegularExpressions;
using System.Xml;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using static System.FormattableString;

namespace Lustra.Reports;

/// <summary>
/// Draws a chart as SVG. Colour distinguishes channels if all three show, and otherwise series; dashes do the rest.
/// </summary>
internal sealed partial class ChartSvg
{
    private const int Width = 640,
        MaxDecades = 6;

    // Okabe and Ito's colours, which stay apart under colour blindness.
    private static readonly OxyColor[] Palette = Array.ConvertAll<string, OxyColor>(
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"],
        OxyColor.Parse
    );
    private static readonly LineStyle[] Dashes =
    [
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.Dot,
        LineStyle.DashDot,
        LineStyle.LongDash,
    ];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Triangle, MarkerType.Square];
    private static readonly OxyColor Grid = OxyColor.FromRgb(220, 220, 220);

    private readonly Chart chart;
    private readonly bool isLog;
    private readonly PlotChannel[] channels;
    private readonly double bottom,
        top;
    private readonly PlotModel model = new()
    {
        Background = OxyColors.White,
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        Padding = new(10, 12, 18, 8),
    };

    public ChartSvg(Chart chart, bool isLog, PlotChannel channel)
    {
        (this.chart, this.isLog) = (chart, isLog);
        channels = channel == PlotChannel.Rgb ? [PlotChannel.Red, PlotChannel.Green, PlotChannel.Blue] : [channel];
        double[] values =
        [
            .. from trace in chart.Traces
            from color in trace.Curve.Values.Concat(trace.Readings.Values)
            from shown in channels
            select Pick(color, shown),
        ];
        values = [.. values.Where(value => value is > 0 and < float.MaxValue).DefaultIfEmpty(1)];
        double most = values.Max(),
            step = NiceStep(most);
        top = isLog ? Math.Pow(10, Math.Floor(Math.Log10(most)) + 1) : step * Math.Ceiling(1.001 * most / step);
        bottom = isLog
            ? Math.Max(Math.Pow(10, Math.Floor(Math.Log10(values.Min()))), top / Math.Pow(10, MaxDecades))
            : 0;
    }

    private bool IsPolar => chart.Kind == PlotKind.Polar;

    private bool HasOneAngle => chart.Traces.All(trace => trace.HeldAngle == chart.Traces[0].HeldAngle);

    private string Quantity =>
        (
            chart.Kind == PlotKind.Albedo ? "Albedo"
            : chart.WithCosine ? "BRDF \u00D7 cos \u03B8\u200Bl (1/sr)"
            : "BRDF (1/sr)"
        ) + (channels is [var only] ? $", {only.ToString().ToLowerInvariant()}" : "");

    public string Draw()
    {
        (IsPolar ? (Action)AddPolarGrid : AddAxes)();
        foreach (var (index, trace) in chart.Traces.Index())
        {
            Array.ForEach(channels, channel => AddSeries(index, trace, channel));
        }

        string[] titles = [.. model.Series.Select(series => series.Title).OfType<string>()];
        bool isLong = titles.Sum(title => title.Length + 8) > 75;
        if (isLong)
        {
            // OxyPlot clips a column of titles to the width of the last, in a font that may be narrower.
            Series last = model.Series.Last(series => series.Title is not null);
            last.Title = last.Title.PadRight(titles.Max(title => title.Length) + 4, '\u00A0');
        }

        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = isLong ? LegendOrientation.Vertical : LegendOrientation.Horizontal,
                LegendFontSize = 12,
                LegendSymbolLength = 26,
                LegendPadding = 14,
                LegendLineSpacing = 4,
                LegendItemSpacing = 48,
            }
        );
        var exporter = new SvgExporter
        {
            Width = Width,
            Height = 420 + (isLong ? 16 * (titles.Length - 1) : 0),
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new Ruler(),
        };
        string svg = exporter.ExportToString(model);

        // OxyPlot places subscripts by guessed widths, so they are marked with U+200B and made SVG subscripts here.
        svg = Subscript()
            .Replace(svg, "<tspan baseline-shift=\"sub\" font-size=\"75%\">$1</tspan>")
            .Replace("font-family=\"Arial\"", "font-family=\"Helvetica, Arial, sans-serif\"", StringComparison.Ordinal);
        return svg[svg.IndexOf("<svg", StringComparison.Ordinal)..];
    }

    private static double Pick(Rgb color, PlotChannel channel) =>
        channel == PlotChannel.Luminance ? color.Luminance : color[channel - PlotChannel.Red];

    private static string Tick(double value) => Invariant($"{value:G6}").Replace("E-0", "e-", StringComparison.Ordinal);

    [GeneratedRegex("\u200B([a-z])")]
    private static partial Regex Subscript();

    private static double NiceStep(double range)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(range / 5)));
        return power * ((int[])[1, 2, 5, 10]).First(factor => factor * power >= range / 5);
    }

    private static DataPoint Radial(double degrees, double radius) =>
        new(radius * double.SinPi(degrees / 180), radius * double.CosPi(degrees / 180));

    // Makes a name safe for a legend: OxyPlot reads ^{ } and _{ } as markup, and XML forbids some characters.
    private static string Plain(string name) =>
        string.Concat(
            Wording
                .Excerpt(name, 40)
                .Select(c =>
                    c == '{' ? '('
                    : c == '}' ? ')'
                    : XmlConvert.IsXmlChar(c) || char.IsSurrogate(c) ? c
                    : '?'
                )
        );

    private string Held(float angle) =>
        Invariant($"\u03B8\u200B{(IsPolar ? 'l' : chart.Kind == PlotKind.ThetaH ? 'd' : 'h')} = {angle}\u00B0");

    private double Radius(double value) =>
        isLog ? Math.Max(Math.Log(value / bottom) / Math.Log(top / bottom), 0) : value / top;

    private DataPoint Place(float angle, double value) =>
        IsPolar ? Radial(angle, Radius(value)) : new(angle, isLog ? Math.Max(value, bottom / 10) : value);

    private void AddSeries(int index, PlotSeries trace, PlotChannel channel)
    {
        bool byChannel = channels.Length > 1,
            hasReadings = trace.Readings.Angles.Length > 0;
        OxyColor color = Palette[byChannel ? (channel - PlotChannel.Red + 1) % 3 : index % Palette.Length];
        string? title =
            channel == channels[0] ? Plain(trace.Name) + (HasOneAngle ? "" : $", {Held(trace.HeldAngle)}") : null;
        int earlierLines = chart.Traces[..index].Count(other => !other.IsInterpolated);
        void AddLine(bool inGaps, string? legend)
        {
            bool isFaint = inGaps || trace.IsInterpolated;
            var line = new LineSeries
            {
                Title = legend,
                Color = isFaint ? OxyColor.FromAColor(110, color) : color,
                StrokeThickness = isFaint && !inGaps ? 0.9 : 1.7,
                LineStyle =
                    inGaps ? LineStyle.Dot
                    : isFaint ? LineStyle.Solid
                    : Dashes[(byChannel ? earlierLines : index / Palette.Length) % Dashes.Length],
                LineJoin = LineJoin.Round,
                MinimumSegmentLength = 0.5,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };

            // A gap's line reaches to the points on either side of it.
            bool IsDrawn(int i) =>
                inGaps ? trace.Gaps.Take(Math.Max(i - 1, 0)..(i + 2)).Contains(true) : !trace.Gaps[i];
            line.Points.AddRange(
                trace.Curve.Angles.Select(
                    (angle, i) => IsDrawn(i) ? Place(angle, Pick(trace.Curve.Values[i], channel)) : DataPoint.Undefined
                )
            );
            model.Series.Insert(model.Series.Count(series => series is LineSeries), line);
        }

        string? Legend(string remark) => title is null ? null : title + remark;

        if (trace.Gaps.Contains(false))
        {
            AddLine(inGaps: false, Legend(trace.IsInterpolated ? ", interpolated" : ""));
        }

        if (trace.Gaps.Contains(true))
        {
            AddLine(inGaps: true, Legend(", not measured"));
        }

        if (hasReadings)
        {
            var points = new ScatterSeries
            {
                Title = title,
                MarkerType = Markers[byChannel ? (index - earlierLines) % Markers.Length : 0],
                MarkerSize = 2,
                MarkerFill = color,
            };
            points.Points.AddRange(
                trace
                    .Readings.Angles.Zip(trace.Readings.Values, (angle, value) => Place(angle, Pick(value, channel)))
                    .Select(at => new ScatterPoint(at.X, at.Y))
            );
            model.Series.Add(points);
        }
    }

    private void AddAxes()
    {
        string along = chart.Kind switch
        {
            PlotKind.ThetaH => "\u03B8\u200Bh",
            PlotKind.ThetaD => "\u03B8\u200Bd",
            _ => "\u03B8\u200Bv",
        };
        string held = chart.Kind != PlotKind.Albedo && HasOneAngle ? $", at {Held(chart.Traces[0].HeldAngle)}" : "";
        Axis across = new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Minimum = 0,
            Maximum = 90,
            MajorStep = 15,
            MinorStep = 5,
            Title = $"{along} (degrees){held}",
        };
        Axis up = isLog ? new LogarithmicAxis { LabelFormatter = Tick } : new LinearAxis { MajorStep = NiceStep(top) };
        (up.Position, up.Minimum, up.Maximum, up.Title) = (AxisPosition.Left, bottom, top, Quantity);
        foreach (Axis axis in (Axis[])[across, up])
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.AxisTitleDistance) = (LineStyle.Solid, Grid, 10);
            model.Axes.Add(axis);
        }
    }

    // OxyPlot's own polar axes draw a whole circle, and cannot be logarithmic.
    private void AddPolarGrid()
    {
        void Line(IEnumerable<DataPoint> points, OxyColor color)
        {
            var line = new PolylineAnnotation
            {
                Color = color,
                LineStyle = LineStyle.Solid,
                Layer = AnnotationLayer.BelowSeries,
            };
            line.Points.AddRange(points);
            model.Annotations.Add(line);
        }

        void Label(string text, DataPoint at) =>
            model.Annotations.Add(
                new TextAnnotation
                {
                    Text = text,
                    TextPosition = at,
                    StrokeThickness = 0,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    FontSize = 12,
                }
            );

        static LinearAxis Hidden(AxisPosition position, double minimum, double maximum) =>
            new()
            {
                Position = position,
                Minimum = minimum,
                Maximum = maximum,
                IsAxisVisible = false,
            };

        (model.PlotType, model.PlotAreaBorderThickness) = (PlotType.Cartesian, new(0));
        model.Axes.Add(Hidden(AxisPosition.Bottom, -1.14, 1.14));
        model.Axes.Add(Hidden(AxisPosition.Left, -0.2, 1.12));
        int rings = (int)Math.Round(isLog ? Math.Log10(top / bottom) : top / NiceStep(top));
        for (int ring = 0; ring <= rings; ring++)
        {
            double value = isLog ? bottom * Math.Pow(10, ring) : ring * NiceStep(top),
                radius = Radius(value);
            Line(Enumerable.Range(-90, 181).Select(angle => Radial(angle, radius)), Grid);
            Label(Tick(value), new(radius, -0.05));
        }

        for (int angle = -90; angle <= 90; angle += 15)
        {
            Line([new(0, 0), Radial(angle, 1)], Math.Abs(angle) == 90 ? OxyColors.Black : Grid);
            Label(Invariant($"{angle}\u00B0"), Radial(angle, 1.07));
        }

        foreach (float incidence in chart.Traces.Select(trace => trace.HeldAngle).Distinct())
        {
            model.Annotations.Add(
                new ArrowAnnotation
                {
                    StartPoint = Radial(-incidence, 1),
                    EndPoint = Radial(-incidence, 0.72),
                    Color = OxyColors.Gray,
                    StrokeThickness = 1.5,
                    HeadLength = 7,
                    HeadWidth = 2.5,
                }
            );
        }

        Label(
            $"{Quantity} by view angle{(HasOneAngle ? $", for light at {Held(chart.Traces[0].HeldAngle)}" : "")}",
            new(0, -0.15)
        );
    }

    /// <summary>Measures non-ASCII characters as 'o', since OxyPlot stops measuring at the first of them.</summary>
    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(
                string.Concat(text.Select(c => char.IsAscii(c) ? c : 'o')),
                fontFamily,
                1.15 * fontSize,
                fontWeight
            );
    }
}
