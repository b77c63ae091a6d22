namespace Lustra.Reflectance.Finishes;

/// <summary>
/// A model with maps in another colour or roughness. No one set stands for all its texels, so the model's own terms
/// take the change, through the <see cref="SurfacePoint"/>.
/// </summary>
internal sealed class Repainted(Brdf source, ColorInput? color, Roughening added) : WrappedBrdf(source)
{
    public SurfacePoint Changed(in SurfacePoint at)
    {
        SurfacePoint changed = at with { IsRoughened = true, AddedSquare = at.AddedSquare + (2 * added.Variance(at)) };
        return color is { } paint && !at.IsPainted ? changed with { IsPainted = true, Paint = paint.At(at) } : changed;
    }

    private protected override SurfacePoint Place(in SurfacePoint at) => Changed(at);
}
