namespace Lustra.Numerics;

/// <summary>A right-handed orthonormal frame in each lane.</summary>
internal readonly struct Frame(in Vector3Wide tangent, in Vector3Wide bitangent, in Vector3Wide normal)
{
    public readonly Vector3Wide Tangent = tangent,
        Bitangent = bitangent,
        Normal = normal;

    /// <summary>Some frame about a unit normal (Duff et al. 2017).</summary>
    public static Frame About(in Vector3Wide n)
    {
        Wide sign = Select(n.Z < 0, -Wide.One, Wide.One);
        Wide a = -1 / (sign + n.Z),
            b = n.X * n.Y * a;
        Vector3Wide tangent = new(1 + (sign * n.X * n.X * a), sign * b, -sign * n.X),
            bitangent = new(b, sign + (n.Y * n.Y * a), -n.Y);
        return new(tangent, bitangent, n);
    }

    /// <summary>
    /// The frame whose tangent is nearest to <paramref name="hint"/>; any frame if that is zero or along the normal.
    /// </summary>
    public static Frame About(in Vector3Wide normal, in Vector3Wide hint)
    {
        Vector3Wide across = normal.Cross(hint);
        Mask usable = across.Dot(across) > (hint.Dot(hint) * 1e-8f) + Tiny;
        Vector3Wide bitangent = across.Normalized();
        if (Any(~usable))
        {
            bitangent = Vector3Wide.Select(usable, bitangent, About(normal).Bitangent);
        }

        return new(bitangent.Cross(normal), bitangent, normal);
    }

    /// <summary>
    /// As above, for a shading normal, which is bent toward the view where it would face away from it.
    /// </summary>
    public static Frame Facing(in Vector3Wide view, in Vector3Wide normal, in Vector3Wide hint)
    {
        const float MinCosine = 1e-3f;
        return About((normal + (view * Max(MinCosine - normal.Dot(view), 0))).Normalized(), hint);
    }

    [MethodImpl(AggressiveInlining)]
    public Vector3Wide ToLocal(in Vector3Wide world) =>
        new(world.Dot(Tangent), world.Dot(Bitangent), world.Dot(Normal));

    [MethodImpl(AggressiveInlining)]
    public Vector3Wide ToWorld(in Vector3Wide local) =>
        (Tangent * local.X) + (Bitangent * local.Y) + (Normal * local.Z);
}
