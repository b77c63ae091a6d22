using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Finds faulty photographs of a flat sample by comparing each with its most similarly lit peers.</summary>
internal static class PhotoChecks
{
    private const string FlashOn = "Set the flash to on, and not to auto, and shoot it again.";

    // The least sharpness relative to a photograph's peers. Grazing light or an oblique view alone can give 0.6.
    private const float LeastSharpness = 0.5f;

    // Deep shadows add coarse detail and so lower the sharpness too. Blur is told from them by a second test, of the
    // finest band of detail against the next, whose sigma is Finest.
    private const float Finest = 1.6f,
        LeastFinest = 0.6f;

    // The least brightness relative to a photograph's peers.
    private const float LeastLevel = 1 / 12f;

    private const int Peers = 4,
        LeastSide = 48;

    /// <summary>
    /// The indices of the photographs to keep. EXIF's "flash did not fire" counts only if two others say that it did,
    /// since with a torch as the light every file says so.
    /// </summary>
    public static int[] WithFlash(FlatFolder folder, IEnumerable<(string Path, CameraSettings Settings)> photos)
    {
        bool isFlashUsed = photos.Count(photo => photo.Settings.FlashFired == true) >= 2;
        var byFault = photos.Index().ToLookup(photo => isFlashUsed && photo.Item.Settings.FlashFired == false);
        foreach (var (_, (path, _)) in byFault[true])
        {
            folder.Faults.Add(path, Code.FlashNotFired, "says in its file that the flash did not fire", FlashOn);
        }

        return [.. byFault[false].Select(photo => photo.Index)];
    }

    /// <summary>
    /// Whether the first image is blurred compared with the second. Side light alone can double the fine detail, so the
    /// first must also lack the finest band of detail in absolute terms.
    /// </summary>
    public static bool IsBlurred(Raster lightness, Raster other) =>
        Sharpness(lightness) < 0.6f * Sharpness(other) && Sharpness(lightness, Finest) < 0.5f;

    public static bool IsOverexposed(Shot shot) => shot.Clipped > 0.5f;

    /// <summary>Records the faults of bad photographs, and returns the shoot without them.</summary>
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

        // Each check compares only the photographs that passed the one before.
        int all = shoot.Shots.Length;
        CheckLevels(folder, shoot = WithoutFaults(folder, shoot, all));
        CheckDetail(folder, shoot = WithoutFaults(folder, shoot, all));
        return WithoutFaults(folder, shoot, all);
    }

    /// <summary>Drops the faulty photographs, and throws if too few of the original count remain.</summary>
    public static Shoot WithoutFaults(FlatFolder folder, Shoot shoot, int all)
    {
        bool IsSound(Shot shot) => !folder.Faults.Has(shot.Path);

        int least = shoot.Rig is LampRig ? PhotoFolder.MinPhotographs : 2;
        folder.Faults.RequireEnough(shoot.Shots.Count(IsSound), all, least);
        return shoot.Where(IsSound);
    }

    /// <summary>Rejects photographs whose shading is closer to uniform light than to their flash.</summary>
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

    // The indices of the photographs whose lights are nearest to that of photograph i.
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
        // A low lamp rightly leaves the sample dark, so allow for the cosine of its angle.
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

        // One matching peer is enough, since another peer may be the one that moved. Only shifts near zero are
        // searched, since a highlight moves with the light and may correlate better elsewhere.
        float[] matches = Workers.Map(lights.Length, threads, i =>
            PeersOf(lights, i).Max(peer => looks[i].Spectrum.Find(looks[peer].Spectrum, reach: 1.5f).Height)
        );
        float usualMatch = matches.Median();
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

    // The ratio of fine to coarse difference-of-Gaussians amplitude, in which exposure and contrast cancel.
    private static float Sharpness(Raster lightness, float coarse = 4)
    {
        float Power(float sigma) =>
            lightness.Blurred(sigma).Zip(lightness.Blurred(2 * sigma), (x, y) => (x - y) * (x - y)).Mean() + 1e-9f;

        return MathF.Sqrt(Power(0.8f) / Power(coarse));
    }
}
