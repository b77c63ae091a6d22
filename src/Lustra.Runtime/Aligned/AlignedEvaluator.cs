using System.Runtime.CompilerServices;
using static Lustra.Runtime.FloatBits;

namespace Lustra.Runtime.Aligned;

/// <summary>
/// An aligned set's BRDF, one value at a time. A call is one long chain of dependent steps, and the processor overlaps
/// two calls only if they are short. So all that does not depend on the directions is worked out beforehand: the axes
/// are scaled to texels, and each cell of each slice is stored as a bilinear polynomial.
/// </summary>
internal sealed class AlignedEvaluator
{
    // Slices are adjacent, then columns, then rows.
    private readonly Patch[] patches;
    private readonly int columnStride,
        rowStride,
        indexBias;
    private readonly float halfBend,
        differenceBend,
        cosineOffset,
        cosineGain;

    // Each axis as a polynomial that gives texels.
    private readonly float xLinear,
        xRoot,
        yMiddle,
        yLinear,
        yCubic,
        zLinear;

    public AlignedEvaluator(PackedTexture texture, float[] axes)
    {
        var (width, height, depth) = (texture.Width, texture.Height, texture.Depth);
        var (halfRoot, edgeCrowding) = (axes[1], axes[2]);
        (halfBend, differenceBend, cosineOffset, cosineGain) = (axes[0], axes[3], axes[4], 1 + axes[4]);
        (xLinear, xRoot) = ((1 - halfRoot) * (width - 1), halfRoot * (width - 1));
        float halfHeight = 0.5f * (height - 1);
        (yMiddle, yLinear, yCubic) = (halfHeight + 0.5f, halfHeight * (1 - edgeCrowding), halfHeight * edgeCrowding);
        zLinear = depth - 1;

        (columnStride, rowStride) = (depth, width * depth);
        indexBias = Bits(Rounder) * (1 + columnStride + rowStride);
        patches = Tabulate(texture);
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

        // The sum is 2 cos(theta_d) long and points along the half vector; the difference is 2 sin(theta_d) long.
        Vector3 sum = light + view,
            difference = light - view;
        Vector3 sumSquared = sum * sum,
            differenceSquared = difference * difference;
        float along = cosLight + cosView,
            rise = cosLight - cosView,
            acrossSquared = sumSquared.X + sumSquared.Y;
        float across = MathF.Sqrt(acrossSquared),
            span = MathF.Sqrt(acrossSquared + (along * along)),
            chord = MathF.Sqrt(differenceSquared.X + differenceSquared.Y + (rise * rise));

        // The theta_h, phi_d and theta_d axes, as in shaders/axes.glsl.
        float away = across / (across + (halfBend * along));
        float side = rise * span / (Least(chord * across, along * span) + AxisLimits.PoleGuard);
        float z = zLinear * chord / (chord + (differenceBend * span));
        float sideSquared = side * side;
        if (Bits(sideSquared) > Bits(1))
        {
            (side, sideSquared) = (side < 0 ? -1 : 1, 1);
        }

        // x and y are 0 at the middle of the first patch. The casts stop Mono from keeping the sums as doubles.
        float x = (away * xLinear) - 0.5f + (MathF.Sqrt(away) * xRoot),
            y = yMiddle + (side * yLinear) + (sideSquared * (side * yCubic));
        float column = (float)(x + Rounder),
            row = (float)(y + Rounder),
            slice = (float)(z - 0.5f + Rounder);
        uint index = (uint)((Bits(column) * columnStride) + (Bits(row) * rowStride) + (Bits(slice) - indexBias));
        Vector4 s = new(x - (column - Rounder)),
            t = new(y - (row - Rounder)),
            u = new(z - (slice - Rounder));

        // Only a direction that is not finite leads outside.
        Patch[] table = patches;
        if (index >= (uint)table.Length || index + 1 >= (uint)table.Length)
        {
            return default;
        }

        Vector4 near = table[(int)index].At(s, t);
        Vector4 root = near + ((table[(int)(index + 1)].At(s, t) - near) * u);
        Vector4 square = root * root;
        Vector4 value = square * square * (cosineGain / (cosLight + cosineOffset));
        return *(Vector3*)&value;
    }

    // The edges repeat: one row before the first, as rounding can land there, and a patch after the last on each axis.
    private static Patch[] Tabulate(PackedTexture texture)
    {
        var (width, height, depth) = (texture.Width, texture.Height, texture.Depth);
        uint[] texels = texture.Levels[0];
        Vector4 Texel(int x, int y, int z) =>
            PackedTexture.Unpack(
                texels[Math.Min(x, width - 1) + (width * (Math.Clamp(y, 0, height - 1) + (height * z)))]
            );

        var table = new Patch[(width * (height + 1) * depth) + 1];
        for (int i = 0; i < table.Length - 1; i++)
        {
            var (x, y, z) = (i / depth % width, (i / depth / width) - 1, i % depth);
            table[i] = new(Texel(x, y, z), Texel(x + 1, y, z), Texel(x, y + 1, z), Texel(x + 1, y + 1, z));
        }

        return table;
    }

    /// <summary>Bilinear interpolation of four texels, about their middle.</summary>
    private readonly struct Patch(Vector4 a00, Vector4 a10, Vector4 a01, Vector4 a11)
    {
        private readonly Vector4 middle = 0.25f * (a00 + a10 + a01 + a11),
            alongS = 0.5f * (a10 - a00 + (a11 - a01)),
            alongT = 0.5f * (a01 - a00 + (a11 - a10)),
            twist = a11 - a01 - (a10 - a00);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector4 At(Vector4 s, Vector4 t) => middle + (alongS * s) + ((alongT + (twist * s)) * t);
    }
}
