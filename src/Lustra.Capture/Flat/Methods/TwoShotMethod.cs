using System.Text.RegularExpressions;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Reads a photograph with flash and one without, tells which is which, and aligns the second.</summary>
internal static partial class TwoShotMethod
{
    // The least falloff of log brightness, centre to corner, that means flash. It is 0.7 at 27 mm and 0.25 at 50 mm.
    private const float LeastFall = 0.1f;

    private const float CardReflectance = 0.18f;

    private static readonly Phrase Overrule = $"{FlatOption.Method.Is(FlatMethod.TwoShot)} takes it as it is.";

    public static bool IsGreyCard(string path) => GreyCardName().IsMatch(FileNames.Stem(path));

    public static Shoot Read(FlatFolder folder, ProgressScope progress)
    {
        ILookup<bool, string> byKind = folder.Photographs().ToLookup(IsGreyCard);
        if (byKind[false].Count() is not (1 or 2) || byKind[true].Count() > 1)
        {
            throw folder.Error(
                $"there are {byKind[false].Count()} photographs of the sample and "
                    + $"{byKind[true].Count()} of a grey card. "
                    + $"Two shots are one with flash and one without, and at most one of a card. Move the others away."
            );
        }

        Photo[] photos = [.. byKind[false].Select(path => Open(folder, path)).OrderByDescending(photo => photo.Fall)];
        progress.Report(0.5);

        // The photograph with more falloff is the flash's, unless EXIF disagrees or clipping has flattened the falloff.
        bool isSecondFlash =
            photos
                is [{ Settings.FlashFired: false }, { Settings.FlashFired: true }]
                    or [{ Settings.FlashFired: not true, Fall: <= LeastFall }, { IsOverexposed: true }];
        photos = isSecondFlash ? [photos[1], photos[0]] : photos;
        Photo flash = photos[0];
        var (width, height) = folder.SizeFor(flash.Picture.Width, flash.Picture.Height, photos.Length);
        Image[] pictures = Sound(folder, photos);
        photos = photos[..pictures.Length];
        Shot ToShot(Photo photo, Image image) => new(photo.Path, Resampling.Resize(image, width, height), photo.White);
        Shot[] shots = [.. photos.Zip(pictures, ToShot)];
        if (shots.Length == 1)
        {
            folder.Warn(
                Code.FlashOnly,
                $"{flash.Path} has no partner without flash, so colour and bumps are hard to tell apart. "
                    + $"Add a photograph from the same place with the flash off."
            );
        }

        float? focalLength = folder.FocalLengthOf(flash.Settings);
        if (focalLength is null)
        {
            folder.Note(
                Code.LensGuessed,
                $"{flash.Path} does not state its lens, which sets the roughness and the depth of the bumps, so it is "
                    + $"found from how the flash falls off. {FlatOption.FocalLength} overrules that."
            );
        }

        Photo? card = byKind[true].Select(path => Open(folder, path)).FirstOrDefault();
        Rgb level = card is null ? new(1) : LevelFrom(card, flash);
        Vector2 spot = Vector2.Clamp(flash.Top, new(-0.2f), new(0.2f));
        var rig = new TwoShotRig(
            new(spot, (focalLength ?? FlatFolder.UsualFocalLength) * float.Hypot(width, height) / width),
            knowsHeight: focalLength is not null,
            photos.Length == 1 ? [level] : [level, level * Middle(pictures[1]) * Middle(pictures[0]).Map(v => 1 / v)],
            card is null ? Rig.FreeScale : Unknown.Known
        );
        string? reference = card is null ? null : $"{Path.GetFileName(card.Path)}, as a grey card of 18%";
        return new(shots, rig, Reference: reference);
    }

    [GeneratedRegex("gr[ae]y.?card", RegexOptions.IgnoreCase)]
    private static partial Regex GreyCardName();

    private static Photo Open(FlatFolder folder, string path) => folder.Use(path, photo =>
        {
            int width = Math.Max(folder.SizeFor(photo.Width, photo.Height, 2).Width, FlatFolder.UsualSize);
            Image picture = FlatFolder.Overview(photo, width);
            var (fall, top) = EvenLight.Falloff(picture);
            return new Photo(path, picture, photo.Settings, photo.White, fall, top);
        });

    // The flash photograph, followed by the no-flash one aligned to it unless that is faulty.
    private static Image[] Sound(FlatFolder folder, Photo[] photos)
    {
        const string Darker = "Shoot it again, darker.",
            Steady = "Rest the phone on something, and shoot it again.";
        bool IsKept(Photo photo, Code code, string fault, string fix)
        {
            if (folder.Options.Method is not null)
            {
                folder.Warn(code, $"{photo.Path} {fault}, and {Overrule} {fix}");
                return true;
            }

            folder.Faults.Add(photo.Path, code, fault, $"{fix} {Overrule}");
            return photo != photos[0] ? false : throw new LustraException(
                Code.BadPhotographs,
                $"{photo.Path} {fault}. {fix} {Overrule}"
            );
        }

        bool IsExposed(Photo photo) =>
            !photo.IsOverexposed || IsKept(photo, Code.Overexposed, "is mostly clipped", Darker);

        Photo flash = photos[0];
        if (!IsExposed(flash) || photos is not [_, var room] || !IsExposed(room))
        {
            CheckLights(folder, [flash]);
            return [flash.Picture];
        }

        var (width, height) = (flash.Picture.Width, flash.Picture.Height);
        Image moving = Resampling.Resize(room.Picture, width, height);
        Raster[] rasters = [Raster.Lightness(flash.Picture), Raster.Lightness(moving)];
        Homography? map = Align(folder, flash, room, rasters);
        CheckLights(folder, photos);
        bool IsSharp(int i) =>
            map is null
            || !PhotoChecks.IsBlurred(rasters[i], rasters[1 - i])
            || IsKept(photos[i], Code.Blurred, "is blurred beside the other", Steady);

        return IsSharp(0) && IsSharp(1)
            ? [flash.Picture, map is { } found ? Resampling.Warp(moving, width, height, found.Apply) : moving]
            : [flash.Picture];
    }

    // Null if the two do not align but are plain, or the user stated the method. They are then used as they are.
    private static Homography? Align(FlatFolder folder, Photo flash, Photo room, Raster[] lightness)
    {
        var (width, height) = (flash.Picture.Width, flash.Picture.Height);
        bool isSameShape =
            Math.Abs(((float)room.Picture.Height * width / room.Picture.Width) - height) < 2 + (0.01f * height);
        if (isSameShape && Alignment.Find(lightness[0], lightness[1], folder.Options.Threads) is { } map)
        {
            return map;
        }

        if (isSameShape && lightness.All(IsPlain))
        {
            return null;
        }

        string problem = $"{room.Path} does not align with {Path.GetFileName(flash.Path)}";
        folder.Note(
            Code.Misaligned,
            isSameShape && folder.Options.Method is not null
                ? $"{problem}, so it is taken as it lies."
                : throw new LustraException(
                    Code.BadPhotographs,
                    $"{problem}. Shoot both from one place, sharp and the same way up. If they show two "
                        + $"materials, name one file instead of the folder. For a plain material on a tripod, "
                        + Overrule
                )
        );
        return null;
    }

    // Whether most of a picture has under a level of eight bits in detail, so that a shift would change nothing.
    private static bool IsPlain(Raster lightness) =>
        lightness.Local(0.004f).Detail(0.015f).Detail(0.015f).Map(MathF.Abs).Quantile(0.8f) < 1 / 255f;

    private static void CheckLights(FlatFolder folder, Photo[] photos)
    {
        Photo flash = photos[0];
        bool isSure =
            folder.Options.Method is not null
            || (flash.Settings.FlashFired == true && photos is [_] or [_, { Settings.FlashFired: false }]);

        // With two photographs the material's own pattern cancels in the difference, so half the threshold will do.
        bool standsOut = photos is [_, var other] ? flash.Fall - other.Fall > LeastFall / 2 : flash.Fall > LeastFall;
        if (!isSure && !standsOut)
        {
            throw new LustraException(
                Code.BadPhotographs,
                flash.Fall <= LeastFall
                    ? $"{flash.Path}: it is evenly lit, so the flash did not fire. Set the flash to on, and not to "
                        + (Phrase)$"auto, and shoot again. {Overrule}"
                    : $"{photos[^1].Path} is lit like {Path.GetFileName(flash.Path)}, so the flash fired in both or "
                        + $"in neither. Shoot one with the flash on, and one with it off. {Overrule}"
            );
        }
    }

    private static Rgb Middle(Image picture) => Rgb.From(picture.Shrunk(5, 5).Row(2)[2]) + new Rgb(1e-4f);

    // Assumes that the grey card lay where the sample did, under the same flash.
    private static Rgb LevelFrom(Photo card, Photo flash) =>
        Middle(card.Picture) is var seen && seen.Max < card.White && seen.Min > 0.002f
            ? seen * flash.Settings.Over(card.Settings) / CardReflectance
            : throw new LustraException(
                Code.BadPhotographs,
                card.Path,
                $"the grey card is clipped or black. Shoot it again, or move it away."
            );

    private sealed record Photo(
        string Path,
        Image Picture,
        CameraSettings Settings,
        float White,
        float Fall,
        Vector2 Top
    )
    {
        public bool IsOverexposed { get; } = PhotoChecks.IsOverexposed(new(Path, Picture, White));
    }
}
