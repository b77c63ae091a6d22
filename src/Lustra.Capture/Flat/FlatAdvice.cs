using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat;

/// <summary>Advises what to photograph next, from the gaps in the coverage of the photographs.</summary>
internal static class FlatAdvice
{
    private static readonly string[] Ninths =
        "top left,top,top right,left,middle,right,bottom left,bottom,bottom right".Split(',');

    private static readonly string[] Sides = ["right", "top", "left", "bottom"];

    public static IEnumerable<string> Next(Shoot shoot, Rig rig, TexelGrid grid)
    {
        IEnumerable<string> own = rig switch
        {
            FlashRig flashes => ForFlashes(flashes, grid),
            LampRig lamps => ForLamps(lamps),
            ScreenRig screen => ForScreen(screen, grid),
            _ => ForTwoShots(shoot),
        };
        string[] clipped = [.. shoot.Shots.Where(shot => shot.Clipped > 0.03f).Select(shot => shot.Name)];
        return clipped.Length == 0
            ? own
            : own.Append(
                $"More than 3% is clipped in {Wording.List(clipped, most: 4)}, which hides how bright the highlight "
                    + "is. Shoot a stop or two darker."
            );
    }

    private static IEnumerable<string> ForTwoShots(Shoot shoot)
    {
        if (shoot.Shots.Length == 1)
        {
            yield return "Add a photograph from the same place with the flash off, to tell colour from bumps.";
        }

        if (shoot.Reference is null)
        {
            yield return "For the true brightness and colour, add greycard.jpg: a grey card in the "
                + "sample's place, with flash.";
        }

        yield return "If the material does not repeat, or its bumps matter, shoot nine photographs "
            + "on the sheet of markers.";
    }

    private static IEnumerable<string> ForFlashes(FlashRig rig, TexelGrid grid)
    {
        // A point's gloss is measured only if a flash lay within its specular lobe, whose half width is about alpha.
        Vector3[] cameras = rig.Places;
        float lobe = MathF.Max(MathF.Pow(grid.Rasters[Texel.Roughness].Quantile(0.5f), 2), 0.08f);
        Vector2 third = new Vector2(1, -(float)grid.Height / grid.Width) / 3;
        Vector2 CentreOf(int ninth) => new Vector2((ninth % 3) - 1, (ninth / 3) - 1) * third;
        bool IsUnseen(Vector2 at) => cameras.All(camera => Vector2.Distance(camera.AsVector2(), at) > lobe * camera.Z);

        string[] unseen = [.. Ninths.Where((_, i) => IsUnseen(CentreOf(i)))];
        if (unseen.Length > 0)
        {
            yield return $"No highlight fell on the {Wording.List(unseen)} of the sample. Shoot "
                + "from straight above there.";
        }

        if (cameras.All(camera => camera.AsVector2().Length() < 0.45f * camera.Z))
        {
            yield return "All photographs are from within 25 degrees of straight above. Add four "
                + "from about 40 degrees, "
                + "one from each side, to tell the normals and the matte colour better.";
        }
    }

    private static IEnumerable<string> ForLamps(LampRig rig)
    {
        if (rig.Lights.All(light => light.Z < 0.94f))
        {
            yield return "Add a few with the lamp within 20 degrees of the camera, where a level "
                + "sample shows its gloss.";
        }

        bool IsUnlit(int side) =>
            rig.Lights.All(light => (light.X * float.CosPi(side / 2f)) + (light.Y * float.SinPi(side / 2f)) < 0.4f);

        string[] unlit = [.. Sides.Where((_, i) => IsUnlit(i))];
        if (unlit.Length > 0)
        {
            yield return $"Add some with the lamp at about 45 degrees from the {Wording.List(unlit)}.";
        }
    }

    private static IEnumerable<string> ForScreen(ScreenRig rig, TexelGrid grid)
    {
        yield return "A monitor as the lamp is proven on rendered photographs only, and untried on real ones. "
            + "Compare each photograph with its re-rendering.";

        if (grid.Rasters[Texel.Roughness].Quantile(0.5f) > 0.6f)
        {
            yield return "The sample is too matte to mirror the screen, so its normals and roughness are uncertain. "
                + "Shoot it with a flash on the sheet of markers.";
        }

        Vector3 mirror = rig.Camera * new Vector3(-1, -1, 1),
            hit = (mirror * (Vector3.Dot(rig.Centre, rig.Facing) / Vector3.Dot(mirror, rig.Facing))) - rig.Centre;
        bool IsCentred(Vector3 edge) => MathF.Abs(Vector3.Dot(hit, edge)) < 0.3f * edge.LengthSquared();
        if (!(IsCentred(rig.Across) && IsCentred(rig.Down)))
        {
            yield return "Move the camera until it sees the middle of the screen mirrored in the middle of the sample.";
        }
    }
}
