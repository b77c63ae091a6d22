using Lustra.Geometry;
using Lustra.Products.Tracing;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;

namespace Lustra.Rendering;

/// <summary>
/// The render settings, resolved for tracing: defaults filled in, lamps in world space, and the BVH and sampling tables
/// built.
/// </summary>
internal sealed class Scene
{
    private const float FloorElevation = 18,
        FloorAlbedo = 0.45f,
        StandAlbedo = 0.12f;

    // Hits on the floor are clamped to this distance, for single precision. The floor looks the same beyond it.
    private const float FloorReach = 1e4f;

    private const float StudioClamp = 1.5f;

    private readonly Brdf[] brdfs;
    private readonly float floorHeight;

    /// <summary>With a product, its parts take the place of the one material.</summary>
    public Scene(Brdf material, RenderSettings settings, ProductScene? product = null, Vector2? sampleMeters = null)
    {
        Settings = settings;
        bool isStudio = settings.Lamps.Count == 0 && settings.Environment is null;
        HasFloor = settings.HasFloor
            ?? (isStudio && !settings.IsProbe && settings.Background is null && !(settings.Elevation < 0));
        Mesh? mesh = settings.IsProbe ? null : product?.Mesh ?? settings.Mesh ?? Mesh.Load("ball");
        Product = product is null ? null : new(product, settings);
        Shape = mesh is null
            ? new ProbeShape(settings.Tangents)
            : Product ?? MeshShape.For(mesh, material, settings, sampleMeters);
        floorHeight = HasFloor
            ? mesh!.Positions.Indices.Min(index => mesh.Positions.Values[index].Y) - (4 * Shape.Clearance)
            : 0;
        Camera = new(settings, mesh, settings.Elevation ?? (HasFloor ? FloorElevation : 0), HasFloor);
        Bssrdf = material.Bssrdf;
        brdfs =
        [
            Bssrdf?.Coat ?? material,
            new Lambert(ColorInput.Grey(StandAlbedo)),
            new Lambert(ColorInput.Grey(FloorAlbedo)),
            Bssrdf?.Entry ?? material,
        ];

        ILookup<bool, Lamp> lamps = settings
            .Lamps.Select(lamp => lamp.Turned(Camera.ToWorld))
            .ToLookup(lamp => lamp.HasArea);
        (AreaLights, DeltaLights) = ([.. lamps[true]], [.. lamps[false]]);
        if ((isStudio ? EnvironmentMap.Load("studio") : settings.Environment) is { } map)
        {
            EnvironmentLight Place(Func<float, float> importance) =>
                new(map, settings.EnvironmentRotation, settings.EnvironmentIntensity, importance);

            Environment = Place(height => HasFloor && settings.HasShadows && height < 0 ? 0 : 1);
            FloorEnvironment = HasFloor ? Place(height => MathF.Max(height, 0)) : null;
        }

        bool isSoft = Environment is not null || AreaLights.Length > 0;
        Bounces = settings.Bounces
            ?? (
                isStudio ? 2
                : isSoft ? 4
                : 0
            );

        // Direct light from delta lights has no noise to remove, and the filter would take glints for noise.
        IsDenoised =
            settings.Denoise
            && (isSoft || Bounces > 0 || Bssrdf is not null)
            && !(product?.Parts.Select(part => part.Brdf) ?? [material]).Any(Reflectance.Finishes.Finished.Sparkles);
        Mapped = material.HasMaps ? material : null;
        Samples = settings.Samples
            ?? (
                Bssrdf is not null ? (IsDenoised ? 32 : 256)
                : isSoft ? (IsDenoised ? 16 : 64)
                : settings.IsProbe ? 1
                : 16
            );
        float clamp = settings.Clamp ?? (isStudio ? StudioClamp * settings.EnvironmentIntensity : 0);
        IndirectLimit = clamp > 0 ? clamp : float.PositiveInfinity;
    }

    public RenderSettings Settings { get; }

    public Shape Shape { get; }

    /// <summary>The shape again, if it is a product's.</summary>
    public ProductShape? Product { get; }

    public Camera Camera { get; }

    /// <summary>The material's subsurface scattering, if it has any.</summary>
    public IBssrdf? Bssrdf { get; }

    public bool HasFloor { get; }

    /// <summary>Directional and point lights, which no BRDF sample can hit, and so need no MIS.</summary>
    public Lamp[] DeltaLights { get; }

    public Lamp[] AreaLights { get; }

    public EnvironmentLight? Environment { get; }

    /// <summary>
    /// The environment again, sampled in proportion to radiance times the floor's cosine, so that unshadowed floor has
    /// no noise.
    /// </summary>
    public EnvironmentLight? FloorEnvironment { get; }

    public int Samples { get; }

    public int Bounces { get; }

    public bool IsDenoised { get; }

    /// <summary>The material, if it has maps.</summary>
    public Brdf? Mapped { get; }

    /// <summary>The firefly clamp: the most radiance that one indirect path may add to a sample.</summary>
    public float IndirectLimit { get; }

    public Brdf BrdfOf(SurfaceKind kind) => brdfs[(int)kind];

    public bool Intersect(Vector3 origin, Vector3 direction, ref Surface surface)
    {
        if (Shape.Intersect(origin, direction, ref surface))
        {
            return true;
        }

        if (!HasFloor || direction.Y >= 0)
        {
            return false;
        }

        // An orthographic ray may start below the floor, so the distance may be negative.
        Vector3 point =
            origin + (direction * Math.Clamp((floorHeight - origin.Y) / direction.Y, -FloorReach, FloorReach));
        point.Y = floorHeight;
        surface = new()
        {
            Origin = point,
            Position = point,
            Normal = Vector3.UnitY,
            Tangent = new(1, 0, 0, 1),
            Kind = SurfaceKind.Floor,
            Filter = surface.Filter,
        };
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    public bool IsOccluded(Vector3 origin, Vector3 direction, float limit) =>
        (HasFloor && origin.Y + (direction.Y * limit) < floorHeight) || Shape.IsOccluded(origin, direction, limit);
}
