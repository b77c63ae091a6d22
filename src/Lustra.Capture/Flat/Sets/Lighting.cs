using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Sets;

/// <summary>How one photograph of a rig with single lamps sees a place on the sample.</summary>
/// <param name="Light">The direction to the lamp.</param>
/// <param name="View">The direction to the camera.</param>
/// <param name="Intensity">A pixel is this times <c>pi f cos</c>.</param>
internal readonly record struct Lighting(Vector3Wide Light, Vector3Wide View, RgbWide Intensity)
{
    /// <summary>Of two shots, only the first has a lamp.</summary>
    public static int CountOf(Rig rig) =>
        rig switch
        {
            ScreenRig => 0,
            TwoShotRig => 1,
            _ => rig.Count,
        };

    /// <summary>Gives the lighting of each photograph that has a lamp. It is for one thread.</summary>
    public sealed class Source(Rig rig)
    {
        private readonly Response[] responses = new Response[rig.Count];
        private readonly Lighting[] lightings = new Lighting[CountOf(rig)];
        private readonly (Vector3 Light, Vector3? Camera, Rgb Gain)[] shots =
        [
            .. Enumerable.Range(0, CountOf(rig)).Select(i => (rig.LightOf(i)!.Value, rig.CameraOf(i), rig.Gain(i))),
        ];

        /// <summary>Valid until the next call.</summary>
        public ReadOnlySpan<Lighting> At(in Vector2Wide place)
        {
            Vector3Wide up = new(Vector3.UnitZ);
            rig.Respond(place, up, Wide.One, responses);
            for (int i = 0; i < lightings.Length; i++)
            {
                var (lamp, camera, gain) = shots[i];
                Vector3Wide view = camera is { } at
                        ? new Vector3Wide(at.X - place.X, at.Y - place.Y, new(at.Z)).Normalized()
                        : up,
                    light = camera is null ? new(lamp) : view;
                lightings[i] = new(light, view, new RgbWide(gain) * (responses[i].Diffuse / Max(light.Z, 1e-3f)));
            }

            return lightings;
        }
    }
}
