using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat;

/// <summary>
/// The rival that maps must beat: one photograph on a flat Lambert surface, with the falloff of its own light divided
/// out. The most typical photograph is taken, which has the least of shadows and highlights.
/// </summary>
internal static class PlainTexture
{
    /// <summary>Predicts the photographs of <paramref name="unseen"/> from one of <paramref name="seen"/>.</summary>
    public static Prediction[] Predict(Shoot seen, Shoot unseen, int threads)
    {
        // Of two shots it is the one without flash.
        int chosen = seen.Rig is TwoShotRig ? seen.Shots.Length - 1 : MostTypical(seen.NoWiderThan(32));
        Vector3[] texture = TextureOf(seen, chosen);
        return Workers.Map(unseen.Shots.Length, threads, i =>
        {
            Shot shot = unseen.Shots[i];
            float[] light = Irradiance(unseen.Rig, i, shot).Values;

            // Near enough for the prediction's own search for a gain.
            float level = shot.Level(share: 0.95f) / (light.Median() + Tiny);
            Vector4[] lit = [.. texture.Zip(light, (color, by) => new Vector4(color * by * level, 1))];
            return new Prediction(shot, new(shot.Width, shot.Height, hasAlpha: false, lit), previewSide: 1);
        });
    }

    private static int MostTypical(Shoot shoot)
    {
        Vector3[][] textures =
        [
            .. shoot.Shots.Select((_, i) => TextureOf(shoot, i).Select(Vector3.SquareRoot).ToArray()),
        ];
        Vector3[] usual =
        [
            .. textures[0].Select((_, i) => textures.Select(one => one[i]).Aggregate(Vector3.Add) / textures.Length),
        ];
        return textures.Index().MinBy(one => one.Item.Zip(usual, Vector3.DistanceSquared).Sum()).Index;
    }

    // Its mean is 1 in its strongest channel, and it has that mean where the photograph shows nothing.
    private static Vector3[] TextureOf(Shoot shoot, int index)
    {
        Shot shot = shoot.Shots[index];
        Vector3[] colors =
        [
            .. Irradiance(shoot.Rig, index, shot)
                .Values.Select((light, i) => Vector3.Abs(shot[i].ToVector3()) / (light + 1e-3f)),
        ];
        Vector3[] seen = Array.FindAll(colors, color => float.IsFinite(color.X));
        Vector3 mean = seen.Aggregate(new Vector3(Tiny), Vector3.Add) / Math.Max(seen.Length, 1);
        float strongest = Rgb.From(mean.AsVector4()).Max;
        return Array.ConvertAll(colors, color => (float.IsFinite(color.X) ? color : mean) / strongest);
    }

    private static Raster Irradiance(Rig rig, int index, Shot like)
    {
        (rig, index) = rig is TwoShotRig ? (rig, index) : (rig.Only([index]), 0);
        var light = new Raster(like.Width, like.Height);
        new TexelGrid([light]).ForEach(threads: 1, default, () => new Response[rig.Count], (pixels, responses) =>
        {
            rig.Respond(TexelGrid.PlaceOf(pixels, like.Width, like.Height), new(Vector3.UnitZ), Wide.One, responses);
            TexelGrid.Scatter(responses[index].Diffuse, pixels, light);
        });
        return light;
    }
}
