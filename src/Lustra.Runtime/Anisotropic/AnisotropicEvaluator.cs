using System.Runtime.CompilerServices;
using static Lustra.Runtime.FloatBits;

namespace Lustra.Runtime.Anisotropic;

/// <summary>
/// An anisotropic set's BRDF, one value at a time, as in shaders/anisotropic.glsl. Signs are applied through their
/// bits, as a branch on one is mispredicted half the time.
/// </summary>
internal sealed class AnisotropicEvaluator
{
    // Rounding may carry a coordinate just past 1. Scaled by this, it stays inside the last cell.
    private const float Inside = 0.999998f;

    private readonly Vector4[] texels;
    private readonly int row,
        slice,
        slab;
    private readonly Vector4 cells;
    private readonly Vector2 grain,
        halfScales,
        turnBends;
    private readonly float halfRoot,
        halfZoom,
        edgeCrowding,
        differenceBend,
        cosineOffset,
        cosinePower;
    private readonly Symmetry symmetry;

    public AnisotropicEvaluator(StoredAnisotropicSet set)
    {
        var (texture, axes, depth) = (set.Texture, set.Axes, set.Texture.Depth / set.Slabs);
        (texels, symmetry, grain) = (
            Array.ConvertAll(texture.Levels[0], PackedTexture.Unpack),
            set.Symmetry,
            set.Grain
        );
        (row, slice, slab) = (texture.Width, texture.Width * texture.Height, texture.Width * texture.Height * depth);
        cells =
            new Vector4(texture.Width - 1, (texture.Height - 1f) / symmetry.Quadrants, depth - 1, set.Slabs - 1)
            * Inside;
        (halfScales, halfRoot, turnBends) = (new(1 / axes[1], 1 / axes[2]), axes[3], new(axes[4], axes[5]));
        (edgeCrowding, differenceBend, cosineOffset) = (axes[6], axes[7], axes[8]);
        (halfZoom, cosinePower) = (axes[9], axes[10]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Vector3 Evaluate(Vector3 light, Vector3 view)
    {
        float cosLight = light.Z,
            cosView = view.Z;
        if (Bits(cosLight) <= 0 || Bits(cosView) <= 0)
        {
            return default;
        }

        Vector3 sum = light + view,
            difference = light - view;
        float leanX = (sum.X * grain.X) + (sum.Y * grain.Y),
            leanY = (sum.Y * grain.X) - (sum.X * grain.Y),
            along = cosLight + cosView,
            rise = cosLight - cosView;
        float acrossSquared = (leanX * leanX) + (leanY * leanY),
            chordSquared = (difference.X * difference.X) + (difference.Y * difference.Y) + (rise * rise),
            stretchedX = leanX * halfScales.X,
            stretchedY = leanY * halfScales.Y;
        float span = MathF.Sqrt(acrossSquared + (along * along)),
            chord = MathF.Sqrt(chordSquared),
            radius = MathF.Sqrt((stretchedX * stretchedX) + (stretchedY * stretchedY));
        float away = Least(halfZoom * radius / (radius + along), 1),
            absX = MathF.Abs(leanX),
            absY = MathF.Abs(leanY);
        float turn =
            0.5f * ((absY / (absY + (turnBends.X * absX) + 1e-12f)) + (absY / (absY + (turnBends.Y * absX) + 1e-12f)));
        int flip = Bits(leanX) ^ Bits(leanY),
            hand = Bits((light.X * view.Y) - (light.Y * view.X));
        if (symmetry.Quadrants == 1)
        {
            hand ^= flip;
        }
        else
        {
            turn = 1 - Signed(1 - turn, flip) + (symmetry.Quadrants == 4 ? 1 - Signed(1, Bits(leanY)) : 0);
        }

        float reach = Least(MathF.Sqrt(chordSquared * acrossSquared), along * span) + AxisLimits.PoleGuard,
            side = Least(MathF.Abs(rise) * span / reach, 1);
        side = Signed(side * (1 - (edgeCrowding * (1 - (side * side)))), Bits(rise));
        side = symmetry.IsReciprocal ? side : 0.5f + (0.5f * side);

        float x = (away + ((MathF.Sqrt(away) - away) * halfRoot)) * cells.X,
            y = turn * cells.Y,
            z = chord * cells.Z / (chord + (differenceBend * span)),
            w = (symmetry.IsHanded ? 0.5f + Signed(0.5f * side, hand) : MathF.Abs(side)) * cells.W;
        float column = MathF.Floor(x),
            line = MathF.Floor(y),
            sheet = MathF.Floor(z),
            block = MathF.Floor(w);
        uint first = (uint)(
            Bits((float)(column + (line * row) + ((sheet * slice) + (block * slab)) + Rounder)) - Bits(Rounder)
        );

        // Only a direction that is not finite leads outside.
        if ((long)first + slab + slice + row + 1 >= texels.Length)
        {
            return default;
        }

        Vector4 s = new(x - column),
            t = new(y - line),
            u = new(z - sheet),
            root;
        fixed (Vector4* corner = &texels[first])
        {
            root = Mix(
                Mix(Bilinear(corner, s, t), Bilinear(corner + slice, s, t), u),
                Mix(Bilinear(corner + slab, s, t), Bilinear(corner + slab + slice, s, t), u),
                new(w - block)
            );
        }

        float cosines = (cosLight + cosineOffset) * ((symmetry.IsReciprocal ? cosView : cosLight) + cosineOffset);
        float gain = (1 + cosineOffset) / MathF.Sqrt(cosines);
        Vector4 square = root * root;
        Vector4 value = square * square * (gain * (1 + ((gain - 1) * cosinePower)));
        return *(Vector3*)&value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Mix(Vector4 a, Vector4 b, Vector4 t) => a + ((b - a) * t);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector4 Bilinear(Vector4* corner, Vector4 s, Vector4 t) =>
        Mix(Mix(corner[0], corner[1], s), Mix(corner[row], corner[row + 1], s), t);
}
