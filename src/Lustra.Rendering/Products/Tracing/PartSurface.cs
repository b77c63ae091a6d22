using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.Rendering;

namespace Lustra.Products.Tracing;

/// <summary>One look of a product, ready to shade: a BRDF, and the maps of the model that go with it.</summary>
internal sealed class PartSurface
{
    private readonly SurfaceInputs.Reader[] readers;
    private readonly SurfaceInputs.Reader? normals,
        emission;
    private readonly GltfMap? occlusion;
    private readonly float occlusionStrength;
    private readonly int? coatSlot;

    /// <summary>Without a <paramref name="brdf"/>, it is the standard material that the JSON describes.</summary>
    public PartSurface(JsonObject material, SurfaceInputs inputs, PartPaint paint, Brdf? brdf, bool isReplaced)
    {
        IsUnlit = brdf is null && material.Extension("KHR_materials_unlit") is not null;
        (Paint, Brdf) = (
            paint,
            brdf ?? (IsUnlit ? new Lambert(ColorInput.Grey(0)) : StandardBrdf.Of(material, paint, inputs))
        );
        (readers, coatSlot, normals) = (
            [.. inputs.Readers],
            inputs.CoatSlot,
            inputs.Normals(material["normalTexture"])
        );
        HasBumpsOnSecondUvs = normals is not null && material["normalTexture"].UvSet() > 0;
        (occlusion, occlusionStrength) = (
            inputs.MapOf(material["occlusionTexture"]),
            material["occlusionTexture"].Number("strength", 1)
        );
        float strength = material.Extension("KHR_materials_emissive_strength").Number("emissiveStrength", 1);
        Rgb glow = isReplaced
            ? default
            : (material.Color("emissiveFactor", 0) * strength).Map(value => MathF.Max(value, 0));
        GltfMap? glowMap = glow.Max > 0 ? inputs.MapOf(material["emissiveTexture"], isColor: true) : null;
        emission =
            IsUnlit ? (in at) => Rgb.From(paint.Color(at))
            : glow.Max > 0 ? (in at) => glow * Rgb.From(glowMap?.At(at) ?? Vector4.One)
            : null;
    }

    public Brdf Brdf { get; }

    public PartPaint Paint { get; }

    /// <summary>Its colour is seen as it is, and lights nothing.</summary>
    public bool IsUnlit { get; }

    public int InputCount => readers.Length;

    public bool NeedsTangents => normals is not null || coatSlot is not null || Brdf.HasMaps || !Brdf.IsIsotropic;

    public bool HasBumpsOnSecondUvs { get; }

    /// <summary>
    /// Reads its maps at each hit, tilts the packet's frame by its normal map, and gives its emission.
    /// </summary>
    public RgbWide Prepare(
        ref ShadingPacket packet,
        ReadOnlySpan<PathVertex> hits,
        ProductShape shape,
        RgbWide[] sampled,
        bool withOcclusion
    )
    {
        RgbWide glow = default,
            tilt = default;
        Wide facing = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            ref readonly Surface surface = ref hits[Math.Min(lane, hits.Length - 1)].Surface;
            VertexPaint at = shape.PaintAt(surface.Hit);
            for (int slot = 0; slot < readers.Length; slot++)
            {
                sampled[slot][lane] = readers[slot](at);
            }

            (glow[lane], tilt[lane]) = (emission?.Invoke(at) ?? default, normals?.Invoke(at) ?? new(0, 0, 1));
            Lane(ref facing, lane) = surface.Facing;
            Lane(ref packet.Occluded, lane) = withOcclusion ? occlusionStrength * (1 - occlusion?.At(at).X ?? 0) : 0;
        }

        packet.At.Sampled = sampled;
        if (normals is not null || coatSlot is not null)
        {
            Tilt(ref packet, tilt, facing, sampled);
        }

        return glow;
    }

    // On a back face, glTF reverses the whole of the mapped normal.
    private static Vector3Wide ToWorld(in Frame frame, in RgbWide texel, Wide facing, Mask isMirrored) =>
        frame
            .ToWorld(new(texel.R * facing, Select(isMirrored, -texel.G, texel.G) * facing, Max(texel.B, 0.01f)))
            .Normalized();

    private void Tilt(ref ShadingPacket packet, in RgbWide tilt, Wide facing, RgbWide[] sampled)
    {
        Frame smooth = packet.Frame;
        Mask isMirrored = packet.At.IsMirrored;
        Vector3Wide view = smooth.ToWorld(packet.View);
        packet.Frame = Frame.Facing(view, ToWorld(smooth, tilt, facing, isMirrored), smooth.Tangent);
        packet.View = packet.Frame.ToLocal(view);
        if (coatSlot is { } slot)
        {
            Vector3Wide coat = packet.Frame.ToLocal(ToWorld(smooth, sampled[slot], facing, isMirrored));
            sampled[slot] = new(coat.X, Select(isMirrored, -coat.Y, coat.Y), coat.Z);
        }
    }
}
