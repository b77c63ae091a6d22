namespace Lustra.Rendering;

/// <summary>A path in flight: its latest ray, its throughput, and the state of its sampler.</summary>
internal struct PathState
{
    public Vector3 Origin,
        Direction;
    public Rgb Throughput;

    /// <summary>The BRDF's pdf of the ray, for its MIS weight; 0 from the camera or a delta lobe.</summary>
    public float Pdf;

    /// <summary>Its place among the <see cref="TileSamples"/>.</summary>
    public int Slot;

    /// <summary>Its Sobol sequence, and the index of its point in that sequence.</summary>
    public int Sequence,
        Sample;

    /// <summary>Whether the ray left the floor, where light sampling alone accounts for the environment.</summary>
    public bool LeftFloor;

    /// <summary>The <see cref="ShadingPacket.Occluded"/> of the point that it left.</summary>
    public float Occluded;
}

internal struct PathVertex
{
    public PathState Path;
    public Surface Surface;
}

/// <summary>One SIMD packet of path vertices, laid out for shading. Spare lanes repeat the last vertex.</summary>
internal struct ShadingPacket
{
    public Vector3Wide Position;

    /// <summary>In the surface frame.</summary>
    public Vector3Wide View;
    public Frame Frame;
    public SurfacePoint At;
    public RgbWide Throughput;
    public WideInt Seed,
        Sample;

    /// <summary>The share of the environment that an occlusion map hides, where no shadows are traced.</summary>
    public Wide Occluded;

    public void Load(ReadOnlySpan<PathVertex> vertices, int seed, float sampleSpacing, float uvScale)
    {
        Unsafe.SkipInit(out Vector3Wide normal);
        Unsafe.SkipInit(out Vector3Wide tangent);
        Unsafe.SkipInit(out Vector3Wide view);
        for (int lane = 0; lane < Lanes; lane++)
        {
            ref readonly PathVertex vertex = ref vertices[Math.Min(lane, vertices.Length - 1)];
            (normal[lane], tangent[lane], view[lane]) = (
                vertex.Surface.Normal,
                vertex.Surface.Tangent.AsVector3(),
                -vertex.Path.Direction
            );
            (Position[lane], At.Uv[lane], Throughput[lane]) = (
                vertex.Surface.Position,
                vertex.Surface.Uv * uvScale,
                vertex.Path.Throughput
            );
            (Lane(ref Seed, lane), Lane(ref Sample, lane)) = (vertex.Path.Sequence, vertex.Path.Sample);
            (Lane(ref At.NormalSpread, lane), Lane(ref At.IsMirrored, lane)) = (
                vertex.Surface.Curvature * sampleSpacing,
                vertex.Surface.Tangent.W < 0 ? -1 : 0
            );
        }

        Seed = Sobol.Branch(Seed, seed);
        (At.Position, At.Footprint, Occluded) = (Position, new(sampleSpacing), default);
        (Frame, At.HasUv) = (Frame.Facing(view, normal, tangent), true);
        View = Frame.ToLocal(view);
    }
}
