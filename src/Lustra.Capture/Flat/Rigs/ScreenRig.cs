namespace Lustra.Capture.Flat.Rigs;

/// <summary>
/// A fixed camera, and a monitor that shows one pattern in each photograph. The lobe is summed over a grid on the
/// screen that is dense where the mirror image falls, and each wave is integrated exactly across each cell. Across
/// is the screen's top edge, from left to right, and Down its left edge, from top to bottom.
/// </summary>
internal sealed record ScreenRig(
    Vector3 Camera,
    Vector3 Centre,
    Vector3 Across,
    Vector3 Down,
    ScreenPattern[] Patterns,
    Rgb[] Levels,
    Unknown Scale
) : Rig(Levels, [Scale])
{
    private const int Cells = 12,
        Moments = 1 + (2 * ScreenPattern.Octaves);

    public override int Effort => 6;

    public override bool MayBeUneven => false;

    /// <summary>The screen's normal toward the viewer, with the screen's area as its length.</summary>
    public Vector3 Facing => Vector3.Cross(Down, Across);

    public override Vector3? CameraOf(int shot) => Camera;

    public override void Respond(in Vector2Wide place, in Vector3Wide normal, Wide roughness, Span<Response> responses)
    {
        Vector3Wide view = Toward(new(Camera), place).Direction,
            mirror = view.ReflectedAbout(normal),
            toCentre = new(Centre.X - place.X, Centre.Y - place.Y, new(Centre.Z));

        // A reflected ray that misses the screen's plane is given a distant hit on the side that it heads for.
        Wide depth = -toCentre.Dot(new(Facing)),
            distance = depth / Max(-mirror.Dot(new(Facing)), 0.2f * Facing.Length()),
            blur = Square(roughness) * distance * 2;
        Vector3Wide hit = (mirror * distance) - toCentre;
        Span<Wide> diffuse = stackalloc Wide[2 * Moments],
            specular = stackalloc Wide[2 * Moments];
        Point point = new(toCentre, depth, view, normal, roughness);
        Axis even = new(peak: default, width: new(2));
        Integrate(point, even, even, isSpecular: false, diffuse);
        Wide cosDifference = Integrate(
            point,
            new(hit.Dot(new(Across / Across.LengthSquared())), blur / Across.Length()),
            new(hit.Dot(new(Down / Down.LengthSquared())), blur / Down.Length()),
            isSpecular: true,
            specular
        );
        for (int i = 0; i < Patterns.Length; i++)
        {
            ScreenPattern pattern = Patterns[i];
            int wave = (pattern.Axis * Moments) + 1 + (2 * pattern.Octave);
            responses[i] = new(
                pattern.Mix(diffuse[0], diffuse[wave], diffuse[wave + 1]),
                pattern.Mix(specular[0], specular[wave], specular[wave + 1]),
                cosDifference
            );
        }
    }

    public override Rig Only(int[] shots) =>
        this with
        {
            Patterns = [.. shots.Select(i => Patterns[i])],
            Levels = [.. shots.Select(i => Levels[i])],
        };

    // Fourier moments of the light along one axis: its total, then its cosine and sine integrals for each octave.
    private static void Transform(in Axis axis, ReadOnlySpan<Wide> light, Span<Wide> moments)
    {
        Span<Wide> sines = stackalloc Wide[Cells + 1],
            cosines = stackalloc Wide[Cells + 1];
        moments.Clear();
        for (int edge = 0; edge <= Cells; edge++)
        {
            (sines[edge], cosines[edge]) = SinCos(axis.Edges[edge] * ScreenPattern.Frequency(0));
            moments[0] += edge < Cells ? light[edge] : default;
        }

        for (int octave = 0; octave < ScreenPattern.Octaves; octave++)
        {
            float frequency = ScreenPattern.Frequency(octave);
            for (int cell = 0; cell < Cells; cell++)
            {
                Wide density = light[cell] / ((axis.Edges[cell + 1] - axis.Edges[cell]) * frequency);
                moments[1 + (2 * octave)] += density * (sines[cell + 1] - sines[cell]);
                moments[2 + (2 * octave)] += density * (cosines[cell] - cosines[cell + 1]);
            }

            for (int edge = 0; edge <= Cells; edge++)
            {
                // Each octave triples the frequency, so apply the triple-angle formulas.
                sines[edge] *= 3 - (4 * Square(sines[edge]));
                cosines[edge] *= (4 * Square(cosines[edge])) - 3;
            }
        }
    }

    // Fills in one lobe's moments along both axes, and gives its mean cosine between light and half vector.
    private Wide Integrate(in Point point, in Axis x, in Axis y, bool isSpecular, Span<Wide> moments)
    {
        Span<Wide> columns = stackalloc Wide[Cells],
            rows = stackalloc Wide[Cells];
        columns.Clear();
        rows.Clear();
        Vector3Wide across = new(Across),
            down = new(Down);
        Wide cosines = default;
        for (int row = 0; row < Cells; row++)
        {
            Vector3Wide start = point.ToCentre + (down * y.Nodes[row]);
            Wide rowWeight = y.Weights[row] * point.Depth * (1 / Pi);
            for (int column = 0; column < Cells; column++)
            {
                Vector3Wide way = start + (across * x.Nodes[column]);
                Wide inverse = 1 / way.Length(),
                    intensity = rowWeight * x.Weights[column] * inverse * Square(inverse),
                    light;
                if (isSpecular)
                {
                    var response = Response.To(way * inverse, point.View, point.Normal, point.Roughness, intensity);
                    light = response.Specular;
                    cosines += light * response.CosDifference;
                }
                else
                {
                    light = Max(way.Dot(point.Normal), 0) * inverse * intensity;
                }

                columns[column] += light;
                rows[row] += light;
            }
        }

        Transform(x, columns, moments[..Moments]);
        Transform(y, rows, moments[Moments..]);
        return cosines / Max(moments[0], Tiny);
    }

    private readonly record struct Point(
        Vector3Wide ToCentre,
        Wide Depth,
        Vector3Wide View,
        Vector3Wide Normal,
        Wide Roughness
    );

    [InlineArray(Cells + 1)]
    private struct Line
    {
        private Wide first;
    }

    /// <summary>Quadrature cells spaced by sinh about a lobe's peak, to resolve both the peak and its tail.</summary>
    private struct Axis
    {
        public Line Edges,
            Nodes,
            Weights;

        public Axis(Wide peak, Wide width)
        {
            static Wide Asinh(Wide x) => Vector.CopySign(Log(Abs(x) + Sqrt(Square(x) + 1)), x);

            Wide centre = Clamp(peak, -0.5f, 0.5f);
            width = Min(width + Abs(peak - centre), 2);
            Wide first = Asinh((-0.5f - centre) / width),
                step = (Asinh((0.5f - centre) / width) - first) * (1f / Cells),
                growth = Exp(0.5f * step),
                rising = Exp(first);
            for (int i = 0; i <= Cells; i++, rising *= growth)
            {
                Edges[i] = centre + (0.5f * width * (rising - (1 / rising)));
                rising *= growth;
                Nodes[i] = centre + (0.5f * width * (rising - (1 / rising)));
                Weights[i] = 0.5f * width * step * (rising + (1 / rising)) * ScreenPattern.Window(Nodes[i]);
            }
        }
    }
}
