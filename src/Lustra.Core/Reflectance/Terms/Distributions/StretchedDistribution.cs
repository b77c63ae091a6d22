namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>
/// A shape-invariant distribution, stretched by a roughness along each axis (Heitz 2014). It is sampled by its
/// distribution of visible normals (VNDF; Heitz and d'Eon 2014), whose pdf is <c>D(h) max(v.h, 0) G1(v) / cos(v)</c>.
/// </summary>
internal abstract class StretchedDistribution(ScalarInput alphaX, ScalarInput alphaY) : Distribution
{
    public sealed override bool IsIsotropic => alphaX == alphaY;

    public override Wide Value(in Vector3Wide half, in SurfacePoint at) => Normalized(half, Alpha(at));

    public sealed override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Vector2Wide alpha = Alpha(at);
        return Stretch(SampleUnitVndf(Stretch(view, alpha).Normalized(), random), alpha).Normalized();
    }

    public sealed override Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at)
    {
        Vector2Wide alpha = Alpha(at);
        return Normalized(half, alpha) * Max(view.Dot(half), 0) / Max(UnitArea(Stretch(view, alpha)), Tiny);
    }

    public sealed override Wide ProjectedArea(in Vector3Wide direction, in SurfacePoint at) =>
        UnitArea(Stretch(direction, Alpha(at)));

    /// <summary>D, and the projected areas toward the light and the view, at a roughness for each lane.</summary>
    public (Wide D, Wide AreaLight, Wide AreaView) Terms(
        in Vector3Wide light,
        in Vector3Wide view,
        in Vector2Wide alpha
    ) =>
        (
            Normalized((light + view).Normalized(), alpha),
            UnitArea(Stretch(light, alpha)),
            UnitArea(Stretch(view, alpha))
        );

    public sealed override Vector2Wide BeckmannAlpha(in SurfacePoint at) => Alpha(at);

    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide Stretch(in Vector3Wide v, in Vector2Wide alpha) => new(v.X * alpha.X, v.Y * alpha.Y, v.Z);

    [MethodImpl(AggressiveInlining)]
    protected virtual Vector2Wide OwnAlpha(in SurfacePoint at) => new(alphaX.At(at), alphaY.At(at));

    [MethodImpl(AggressiveInlining)]
    protected Vector2Wide Alpha(in SurfacePoint at)
    {
        Vector2Wide own = OwnAlpha(at);
        return at.IsRoughened ? new(Sqrt(Square(own.X) + at.AddedSquare), Sqrt(Square(own.Y) + at.AddedSquare)) : own;
    }

    /// <summary>
    /// D times pi at roughness 1, for a vector of any length: it scales with the length's inverse fourth power, which
    /// is the Jacobian of the stretch.
    /// </summary>
    protected abstract Wide UnitValue(Wide sinSquared, Wide cosSquared);

    /// <summary>The projected area at roughness 1, which grows in proportion to the vector's length.</summary>
    protected abstract Wide UnitArea(in Vector3Wide direction);

    /// <summary>A visible normal at roughness 1, of any length.</summary>
    protected abstract Vector3Wide SampleUnitVndf(in Vector3Wide view, Vector2Wide random);

    [MethodImpl(AggressiveInlining)]
    private Wide Normalized(in Vector3Wide half, in Vector2Wide alpha) =>
        UnitValue(Square(half.X / alpha.X) + Square(half.Y / alpha.Y), Square(half.Z)) / (Pi * alpha.X * alpha.Y);
}
