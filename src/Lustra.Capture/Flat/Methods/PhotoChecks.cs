using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Imaging;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Finds the photograph that went wrong, by holding each against the others.</summary>
internal static class PhotoChecks
{
    private const string FlashOn = "Set the flash to on, and not to auto, and shoot it again.";

    // Of the sharpness of its peers. A grazing light, or a slanting view, alone may take it to 0.6.
    private const float LeastSharpness = 0.5f;

    // Deep shadows add coarse detail, and so lower the sharpness. Only blur also takes the finest against the next.
    private const float Finest = 1.6f,
        LeastFinest = 0.6f;

    // Of the brightness of its peers.
    private const float LeastLevel = 1 / 12f;

    private const int Peers = 4,
        LeastSide = 48;

    /// <summary>
    /// The photographs that EXIF does not rule out. With a torch for a flash, it says that none fired.
    /// </summary>
    public static int[] WithFlash(FlatFolder folder, string[] paths, CameraSettings[] settings)
    {
        bool IsLit(int i) => settings[i].FlashFired != false || settings.Count(other => other.FlashFired == true) < 2;

        foreach (int i in Enumerable.Range(0, paths.Length).Where(i => !IsLit(i)))
        {
            folder.Faults.Add(paths[i], Code.FlashNotFired, "says in its file that the flash did not fire", FlashOn);
        }

        return [.. Enumerable.Range(0, paths.Length).Where(IsLit)];
    }

    /// <summary>
    /// Whether the first is blurred against the second. A side light alone may double the fine detail, so it must also
    /// lack the finest for itself.
    /// </summary>
    public static bool IsBlurred(Raster lightness, Raster other) =>
        Sharpness(lightness) < 0.6f * Sharpness(other) && Sharpness(lightness, Finest) < 0.5f;

    public static bool IsOverexposed(Shot shot) => shot.Clipped > 0.5f;

    /// <summary>The photographs of a stack without those that went wrong, whose faults are noted.</summary>
    /// <exception cref="LustraException">Too few are left.</exception>
    public static Shoot Sound(FlatFolder folder, Shoot shoot)
    {
        foreach (Shot shot in shoot.Rig is TwoShotRig ? [] : shoot.Shots.Where(IsOverexposed))
        {
            if (shoot.Rig is ScreenRig)
            {
                throw new LustraException(
                    Code.BadPhotographs,
                    shot.Path,
                    $"it is mostly clipped, and no pattern can be spared. Shoot them all again, darker."
                );
            }

            folder.Faults.Add(shot.Path, Code.Overexposed, "is mostly clipped", "Shoot it darker.");
        }

        // Each check has for peers those that passed the last.
        int all = shoot.Shots.Length;
        CheckLevels(folder, shoot = WithoutFaults(folder, shoot, all));
        CheckDetail(folder, shoot = WithoutFaults(folder, shoot, all));
        return WithoutFaults(folder, shoot, all);
    }

    /// <summary>Leaves out the photographs with a fault, of so many that there were at first.</summary>
    public static Shoot WithoutFaults(FlatFolder folder, Shoot shoot, int all)
    {
        bool IsSound(Shot shot) => !folder.Faults.Has(shot.Path);

        int least = shoot.Rig is LampRig ? PhotoFolder.MinPhotographs : 2;
        folder.Faults.RequireEnough(shoot.Shots.Count(IsSound), all, least);
        return shoot.Where(IsSound);
    }

    /// <summary>Finds flash photographs that even light explains far better than their flash does.</summary>
    public static void CheckFlashes(FlatFolder folder, (string Path, Prediction Pair)[] photos, Image baseColor)
    {
        static Raster Broad(Image picture) =>
            Raster.Lightness(picture.Shrunk(8, 8)).Map(root => 2 * MathF.Log(root + 0.02f));

        static float Mismatch(Raster a, Raster b)
        {
            Raster difference = EvenLight.Paraboloid(a.Zip(b, (x, y) => x - y));
            float mean = difference.Mean();
            return difference.Map(value => MathF.Abs(value - mean)).Mean();
        }

        Raster even = Broad(baseColor);
        foreach (var (path, pair) in photos)
        {
            Raster seen = Broad(pair.Photograph);
            float ifFired = Mismatch(seen, Broad(pair.Rendering));
            if (ifFired > 0.02f && Mismatch(seen, even) < ifFired)
            {
                folder.Faults.Add(path, Code.FlashNotFired, "is evenly lit, as if the flash did not fire", FlashOn);
            }
        }
    }

    private static Vector3[] LightsOf(Rig rig) => (rig as FlashRig)?.Cameras ?? (rig as LampRig)?.Lights ?? [];

    // Those that are lit most like it.
    private static int[] PeersOf(Vector3[] lights, int i) =>
        [
            .. Enumerable
                .Range(0, lights.Length)
                .Where(j => j != i)
                .OrderBy(j => Vector3.Distance(lights[i], lights[j]))
                .Take(Peers),
        ];

    private static void CheckLevels(FlatFolder folder, Shoot shoot)
    {
        // A lamp on the horizon leaves the sample dark by right.
        Vector3[] lights = LightsOf(shoot.Rig);
        float Expected(int i) => shoot.Rig is LampRig ? shoot.Rig.Levels[i].G * MathF.Max(lights[i].Z, 0.1f) : 1;

        float[] levels = Workers.Map(lights.Length > 2 ? lights.Length : 0, folder.Options.Threads, i =>
            shoot.Shots[i].Level(share: 0.9f) / Expected(i)
        );
        foreach (var (i, level) in levels.Index().Where(one => shoot.Rig is FlashRig || lights[one.Index].Z > 0.1f))
        {
            if (level < LeastLevel * PeersOf(lights, i).Select(peer => levels[peer]).Order().ElementAt(1))
            {
                folder.Faults.Add(
                    shoot.Shots[i].Path,
                    Code.Unlit,
                    "is all but black beside those that are lit most like it",
                    "Check that its light fires, and shoot it again."
                );
            }
        }
    }

    private static void CheckDetail(FlatFolder folder, Shoot shoot)
    {
        Vector3[] lights = LightsOf(shoot.Rig);
        if (lights.Length <= 2 || Math.Min(shoot.Shots[0].Width, shoot.Shots[0].Height) < LeastSide)
        {
            return;
        }

        int threads = folder.Options.Threads,
            step = (shoot.Shots[0].Width + 511) / 512;
        var looks = Workers.Map(lights.Length, threads, i =>
        {
            Raster lightness = shoot.Shots[i].Lightness().Shrunk(step),
                detail = PhaseCorrelation.Detail(lightness);
            Vector2 centre = new(detail.Width / 2, detail.Height / 2);
            return (
                Sharpness: Sharpness(lightness),
                Finest: Sharpness(lightness, Finest),
                Spectrum: new PhaseCorrelation(PhaseCorrelation.SideFor(detail, 256), at => detail.Sample(centre + at))
            );
        });

        // One peer that matches is enough, since another may be the one that moved. A highlight moves with the light,
        // and may match better elsewhere, so the match in place need not be the best.
        float[] matches = Workers.Map(lights.Length, threads, i =>
            PeersOf(lights, i).Max(peer => looks[i].Spectrum.Find(looks[peer].Spectrum, reach: 1.5f).Height)
        );
        float usualMatch = matches.Order().ElementAt(matches.Length / 2);
        foreach (var (i, shot) in shoot.Shots.Index())
        {
            float usual = PeersOf(lights, i).Select(peer => looks[peer].Sharpness).Order().ElementAt(1);
            if (looks[i].Sharpness < LeastSharpness * usual && looks[i].Finest < LeastFinest)
            {
                folder.Faults.Add(
                    shot.Path,
                    Code.Blurred,
                    "is blurred, as it has under half the fine detail of those that are lit most like it",
                    "Hold the camera still, and shoot it again."
                );
            }
            else if (
                usualMatch > 2 * PhaseCorrelation.Sure
                && matches[i] < MathF.Min(PhaseCorrelation.Sure, usualMatch / 3)
            )
            {
                folder.Faults.Add(
                    shot.Path,
                    Code.Misaligned,
                    "does not align with the others",
                    "Keep the sample in its place, and shoot it again."
                );
            }
        }
    }

    // Fine detail against coarser detail, so that the exposure and the contrast cancel.
    private static float Sharpness(Raster lightness, float coarse = 4)
    {
        float Power(float sigma) =>
            lightness.Blurred(sigma).Zip(lightness.Blurred(2 * sigma), (x, y) => (x - y) * (x - y)).Mean() + 1e-9f;

        return MathF.Sqrt(Power(0.8f) / Power(coarse));
    }
}
