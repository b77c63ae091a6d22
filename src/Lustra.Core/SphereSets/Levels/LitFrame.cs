using Lustra.SphereSets.Solving;

namespace Lustra.SphereSets.Levels;

/// <summary>
/// A light and a view as the mean of the lit normals sees them. That normal stands for them all, so a soft terminator
/// needs no texels beyond it.
/// </summary>
internal readonly struct LitFrame
{
    /// <summary>As they were given, in the surface's own frame.</summary>
    public readonly Vector3Wide Light,
        View;

    /// <summary>The caller's soft cosine, the mean cosine of the lit normals, and the view's clamped cosine.</summary>
    public readonly Wide Cosine,
        LitCosine,
        CosView;

    /// <summary>The sum of light and view, along the grain and across it.</summary>
    public readonly Vector2Wide Lean;

    public readonly DirectionPair Pair;
    public readonly Mask IsLeftHanded;

    public LitFrame(in Vector3Wide light, in Vector3Wide view, Wide cosine, Vector2 grain)
    {
        (Light, View, Cosine) = (light, view, cosine);
        LitCosine = Max(cosine, light.Z) + Pow(cosine * Square(Max(cosine - light.Z, 0)), 1f / 3);
        Vector3Wide up = new(Vector3.UnitZ),
            normal = (up + (light * (LitCosine - light.Z))).Normalized(),
            along = new(new Vector3(grain, 0)),
            tangent = along - ((up + normal) * (along.Dot(normal) / (1 + normal.Z)));
        var frame = new Frame(tangent, normal.Cross(tangent), normal);
        Vector3Wide toLight = frame.ToLocal(light),
            toView = frame.ToLocal(view);
        CosView = Max(toView.Z, 0);
        Lean = new(toLight.X + toView.X, toLight.Y + toView.Y);
        Pair = new(new(toLight, toView), Max(toLight.Z, 0), CosView);
        IsLeftHanded = (light.X * view.Y) < (light.Y * view.X);
    }
}
