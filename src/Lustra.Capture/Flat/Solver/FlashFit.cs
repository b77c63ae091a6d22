using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Reflectance.Models;

namespace Lustra.Capture.Flat.Solver;

/// <summary>A flash, and the flat, uniform material that best explains its photograph.</summary>
/// <param name="Rig">With the flash's unknowns solved.</param>
/// <param name="Color">The base colour.</param>
/// <param name="Roughness">That of the finish and its bumps together.</param>
/// <param name="IsMetal">Whether it is a metal.</param>
/// <param name="Stretch">
/// Of a brushed or grained sample's highlight: the logarithms of how it is narrowed along x, and along the diagonal.
/// </param>
internal sealed record FlashFit(TwoShotRig Rig, Rgb Color, float Roughness, bool IsMetal, Vector2 Stretch)
{
    /// <summary>The width at which all is decided that holds for the whole sample, whatever the maps' size.</summary>
    public const int Width = 256;

    /// <summary>What a non-metal reflects head-on.</summary>
    public const float Gloss = MetallicRoughness.DielectricF0;

    /// <summary>Whether a metal would fit about as well as this non-metal.</summary>
    public bool MayBeMetal { get; init; }

    public Vector2 Spot => Rig.Camera.AsVector2();

    /// <summary>Takes an offset from the highlight to where a round highlight would be as bright.</summary>
    public Matrix3x2 Rounding
    {
        get
        {
            float length = Stretch.Length() + 1e-9f;
            Vector2 part = Stretch * (MathF.Sinh(length) / length);
            return new(MathF.Cosh(length) + part.X, part.Y, part.Y, MathF.Cosh(length) - part.X, 0, 0);
        }
    }

    /// <summary>The response at places on the sample, with the surface tilted toward the flash by a slope.</summary>
    public Response Respond(in Vector2Wide place, in Matrix3x2 rounding, float tilt = 0)
    {
        Vector3 camera = Rig.Camera;
        Wide x = place.X - camera.X,
            y = place.Y - camera.Y,
            inward = -tilt / Sqrt(Square(x) + Square(y) + 1e-12f),
            roughness = new(Roughness);

        // The highlight is stretched by tilting the normal that it sees.
        Vector3Wide level = new(x * inward, y * inward, Wide.One),
            turn =
                new(
                    (x * (rounding.M11 - 1)) + (y * rounding.M21),
                    (x * rounding.M12) + (y * (rounding.M22 - 1)),
                    default
                );
        Response response = Rig.Flash(place, level.Normalized(), roughness);
        response.Specular = Rig.Flash(
            place,
            (level + (turn * new Wide(1 / camera.Z))).Normalized(),
            roughness
        ).Specular;
        return response;
    }

    /// <summary>What each pixel gets for a unit of base colour, and the white highlight on top.</summary>
    public (Raster Body, Raster Highlight) Parts(int width, int height, float tilt = 0)
    {
        var (body, highlight, rounding) = (new Raster(width, height), new Raster(width, height), Rounding);
        for (int first = 0; first < width * height; first += Lanes)
        {
            WideInt pixels = Vector.Min(WideInt.Indices + new WideInt(first), new((width * height) - 1));
            Response response = Respond(TexelGrid.PlaceOf(pixels, width, height), rounding, tilt);
            TexelGrid.Scatter(IsMetal ? response.Specular : response.Diffuse * (1 - Gloss), pixels, body);
            TexelGrid.Scatter(response.Specular * (IsMetal ? 0 : Gloss), pixels, highlight);
        }

        return (body, highlight);
    }

    public Rings RingsOn(int width, int height)
    {
        var (spot, rounding) = (Spot, Rounding);
        return new(width, height, i => Vector2.Transform(TexelGrid.PlaceOf(i, width, height) - spot, rounding));
    }
}
