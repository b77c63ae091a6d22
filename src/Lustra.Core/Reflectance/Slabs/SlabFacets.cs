using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Reflectance.Slabs;

/// <summary>One layer's GGX facets, from a perceptual roughness, an anisotropy and a turn of the tangent.</summary>
internal sealed class SlabFacets : Distribution
{
    private readonly Unturned ggx;
    private readonly ScalarInput degrees;
    private readonly (float Sin, float Cos) turn;

    private SlabFacets(Unturned ggx, ScalarInput degrees) =>
        (this.ggx, this.degrees, turn) = (ggx, degrees, MathF.SinCos(degrees.Mean * Directions.Degree));

    public override bool IsIsotropic => ggx.IsRound;

    public static SlabFacets OfBase(Arguments a) =>
        new(
            new(OpenPbr.DialectOf(a), a[OpenPbr.Roughness], a[OpenPbr.Anisotropy])
            {
                Coat = OpenPbr.DialectOf(a) == Dialect.OpenPbr ? a[OpenPbr.CoatWeight] : default,
                CoatRoughness = a[OpenPbr.CoatRoughness],
            },
            a[OpenPbr.Rotation]
        );

    public static SlabFacets OfCoat(Arguments a) =>
        new(new(OpenPbr.DialectOf(a), a[OpenPbr.CoatRoughness], a[OpenPbr.CoatAnisotropy]), a[OpenPbr.CoatRotation]);

    /// <summary>The alphas of <c>KHR_materials_anisotropy</c>, along the tangent and across it.</summary>
    public static Vector2Wide GltfAlpha(Wide alpha, Wide strength) =>
        new(Lerp(alpha, Wide.One, strength * strength), alpha);

    public override Wide Value(in Vector3Wide half, in SurfacePoint at) => ggx.Value(Local(half, at), at);

    public override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        var (sin, cos) = Turn(at);
        return ggx.SampleHalfVector(view.TurnedAboutZ(-sin, cos), random, at).TurnedAboutZ(sin, cos);
    }

    public override Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at) =>
        ggx.HalfVectorPdf(Local(half, at), Local(view, at), at);

    public override Wide ProjectedArea(in Vector3Wide direction, in SurfacePoint at) =>
        ggx.ProjectedArea(Local(direction, at), at);

    /// <summary>The facets at one place, whose maps are then read once.</summary>
    public FacetPatch At(in SurfacePoint at) => new(ggx, ggx.BeckmannAlpha(at), Turn(at));

    private Vector3Wide Local(in Vector3Wide direction, in SurfacePoint at)
    {
        var (sin, cos) = Turn(at);
        return direction.TurnedAboutZ(-sin, cos);
    }

    private (Wide Sin, Wide Cos) Turn(in SurfacePoint at)
    {
        var (sin, cos) = degrees.Varies(at)
            ? SinCos(degrees.At(at) * Directions.Degree)
            : (new(turn.Sin), new(turn.Cos));
        return (Select(at.IsMirrored, -sin, sin), cos);
    }

    private sealed class Unturned(Dialect dialect, ScalarInput roughness, ScalarInput anisotropy)
        : Ggx(default, default)
    {
        private static readonly float LeastAlpha = (float)Common.Alpha.Min;

        /// <summary>The weight of a coat that blurs these facets.</summary>
        public ScalarInput Coat { get; init; }

        public ScalarInput CoatRoughness { get; init; }

        public bool IsRound => anisotropy.Mean == 0;

        protected override Vector2Wide OwnAlpha(in SurfacePoint at)
        {
            Wide r = roughness.At(at);
            if (Coat.Mean > 0)
            {
                Wide blurred = Min(Square(r * r) + (2 * Square(Square(CoatRoughness.At(at)))), 1);
                r = Lerp(r, Sqrt(Sqrt(blurred)), Coat.At(at));
            }

            Vector2Wide alpha = IsRound ? new(r * r, r * r) : Stretched(r * r, anisotropy.At(at));
            return new(Max(alpha.X, LeastAlpha), Max(alpha.Y, LeastAlpha));
        }

        private Vector2Wide Stretched(Wide alpha, Wide amount)
        {
            switch (dialect)
            {
                case Dialect.Gltf:
                    return GltfAlpha(alpha, amount);
                case Dialect.StandardSurface:
                    Wide aspect = Sqrt(1 - Min(amount, 0.98f));
                    return new(Min(alpha / aspect, 1), alpha * aspect);
                default:
                    Wide along = alpha * Sqrt(2 / (1 + Square(1 - amount)));
                    return new(along, along * (1 - amount));
            }
        }
    }
}
