namespace Lustra.Measured;

/// <summary>
/// A material of the RGL database (Dupuy and Jakob 2018): colours stored over a warp of the half vector, for each of a
/// few view directions.
/// </summary>
internal sealed class RglBrdf : Brdf
{
    // Keeps the density finite at the pole, where the warp's area vanishes.
    private const float MinPoleArea = 1e-6f;

    public required float[] Phis { get; init; }

    public required float[] Thetas { get; init; }

    public required ScalarGrid Ndf { get; init; }

    public required ScalarGrid Sigma { get; init; }

    public required BilinearWarp VisibleNormals { get; init; }

    public required BilinearWarp Luminance { get; init; }

    public required Volume Colors { get; init; }

    public required bool HasJacobian { get; init; }

    public override bool IsIsotropic => Phis.Length <= 2;

    internal override bool IsMeasured => true;

    /// <summary>
    /// The direction at a point of the format's "square of angles": theta = x^2 pi / 2, and phi = 2 pi (y - 0.5).
    /// </summary>
    public static Vector3Wide FromSquare(in Vector2Wide point, Wide turn = default) =>
        Vector3Wide.FromAngles(Square(point.X) * (Pi / 2), ((point.Y - 0.5f) * (2 * Pi)) + turn);

    [MethodImpl(AggressiveInlining)]
    public static Vector2Wide ToSquare(Wide theta, Wide phi) =>
        new(Sqrt(theta * (2 / Pi)), (phi * (0.5f / Pi)) + 0.5f);

    /// <summary>The Jacobian from a half vector's point on the square of angles to the solid angle of lights.</summary>
    public static Wide SolidAngle(in Vector2Wide point, in Vector3Wide half, in Vector3Wide view) =>
        Max(2 * Pi * Pi * point.X * Sqrt(half.SinSquared), MinPoleArea) * 4 * view.Dot(half);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Locate(light, view, out Located place);
        Unwarp(ref place);
        return Color(place);
    }

    // Each stage is a long chain of dependent instructions. Running one stage for many packets lets the processor
    // overlap them.
    internal override void EvaluateAll(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<Rgb> values)
    {
        const int Packets = 16;
        Span<Located> room = stackalloc Located[Packets];
        for (int first = 0; first < values.Length; first += Packets * Lanes)
        {
            Span<Located> block = room[..Math.Min(Packets, PacketCount(values.Length - first))];
            for (int i = 0, at = first; i < block.Length; i++, at += Lanes)
            {
                Locate(Transpose.Load(lights[at..]), Transpose.Load(views[at..]), out block[i]);
            }

            foreach (ref Located place in block)
            {
                Unwarp(ref place);
            }

            for (int i = 0, at = first; i < block.Length; i++, at += Lanes)
            {
                Transpose.Store(Color(block[i]).Where(block[i].IsAbove), values[at..]);
            }
        }
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        var (folded, signs) = Fold(view);
        Wide phi = folded.Phi;
        var blend = new SliceBlend(Phis, Thetas, phi, folded.Theta);
        Vector2Wide point = VisibleNormals.FromUniform(Luminance.FromUniform(random, blend), blend);
        return view.ReflectedAbout(Flip(FromSquare(point, IsIsotropic ? phi : Wide.Zero), signs));
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Locate(light, view, out Located place);
        Vector2Wide uniform = VisibleNormals.ToUniform(place.Point, place.Blend, out Wide normals);
        Luminance.ToUniform(uniform, place.Blend, out Wide luminance);
        return Max(normals * luminance, 0) / SolidAngle(place.Point, (light + view).Normalized(), view);
    }

    private static Vector3Wide Flip(in Vector3Wide direction, in Vector2Wide signs) =>
        new(direction.X * signs.X, direction.Y * signs.Y, direction.Z);

    private void Locate(in Vector3Wide light, in Vector3Wide view, out Located place)
    {
        // Only its angles are needed, so the half vector is not normalised.
        Vector3Wide half = light + view;
        Wide theta = view.Theta,
            halfTheta = half.Theta,
            phi = default;
        if (IsIsotropic)
        {
            // The half vector's azimuth is relative to the view's. The view's own azimuth matters only if the tables
            // vary with it.
            half = half.TurnedAboutZ(-view.Y, Select(view.SinSquared > 0, view.X, Wide.One));
            phi = Phis.Length > 1 || Sigma.VariesInY ? view.Phi : phi;
        }
        else
        {
            var (folded, signs) = Fold(view);
            (half, phi) = (Flip(half, signs), folded.Phi);
        }

        Vector2Wide point = ToSquare(halfTheta, half.Phi);
        (place.Point, place.ViewPoint) = (new(point.X, Fraction(point.Y)), ToSquare(theta, phi));
        place.Blend = new(Phis, Thetas, phi, theta);

        // The tables include the light's cosine.
        (place.Scale, place.IsAbove) = (1 / Max(light.Z, Tiny), AboveHorizon(light, view));
    }

    private void Unwarp(ref Located place)
    {
        if (HasJacobian)
        {
            place.Scale *= Ndf.At(place.Point) / Max(4 * Sigma.At(place.ViewPoint), Tiny);
        }

        place.Point = VisibleNormals.ToUniform(place.Point, place.Blend, out _);
    }

    // Negative values are colours outside the gamut.
    [MethodImpl(AggressiveInlining)]
    private RgbWide Color(in Located place) => (place.Blend.Sample(Colors, place.Point) * place.Scale).NonNegative();

    // A file that covers half the azimuths repeats after a half turn; one that covers a quarter is mirrored in both
    // axes.
    private (Vector3Wide View, Vector2Wide Signs) Fold(in Vector3Wide view)
    {
        Vector2Wide signs = new(Wide.One, Wide.One);
        int copies = IsIsotropic ? 1 : (int)MathF.Round(2 * Pi / (Phis[^1] - Phis[0]));
        if (copies < 2)
        {
            return (view, signs);
        }

        var (sin, cos) = MathF.SinCos((Phis[0] + Phis[^1]) / 2);
        Wide alongX = view.X * cos,
            alongY = view.Y * sin;
        signs.X = Select((copies == 2 ? alongX + alongY : alongX) < 0, -Wide.One, Wide.One);
        signs.Y = Select((copies == 2 ? alongX + alongY : alongY) < 0, -Wide.One, Wide.One);
        Vector3Wide folded = Flip(view, signs);

        // On the axis itself y is 0, and the azimuth must come out as -pi if that is the end the file has.
        folded.Y = Select(Vector.Equals(folded.Y, Wide.Zero), new Wide(sin * 1e-12f), folded.Y);
        return (folded, signs);
    }

    private struct Located
    {
        /// <summary>
        /// The half vector's place: first on the square of angles, and after the warp on the uniform square.
        /// </summary>
        public Vector2Wide Point;
        public Vector2Wide ViewPoint;
        public SliceBlend Blend;
        public Wide Scale;
        public Mask IsAbove;
    }
}
