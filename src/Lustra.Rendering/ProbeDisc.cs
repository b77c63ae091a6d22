using System.Text.RegularExpressions;

namespace Lustra.Rendering;

/// <summary>Tells an angular map from a picture of a mirror ball. Both show the whole sphere on a disc.</summary>
internal static partial class ProbeDisc
{
    private const int Rings = 24,
        Spokes = 360;

    // Thresholds of Stretch. In 44 views of 11 real panoramas, only one ball fell below the first, and no angular map
    // rose above the second.
    private const float AngularStretch = 0.03f,
        BallStretch = 0.16f;

    /// <summary>The layout and the evidence for it; null if there is none.</summary>
    public static (EnvironmentLayout Layout, string Why)? Tell(Image image)
    {
        const string Named = "its name says",
            Unstretched = "only then is the detail toward its rim not stretched";
        string name = FileNames.Stem(image.Path);
        return BallName().IsMatch(name) ? (EnvironmentLayout.MirrorBall, Named)
            : AngularName().IsMatch(name) ? (EnvironmentLayout.Angular, Named)
            : IsEven(image) ? (EnvironmentLayout.Angular, "its light is too even for that to matter")
            : Stretch(image) switch
            {
                < AngularStretch => (EnvironmentLayout.Angular, Unstretched),
                > BallStretch => (EnvironmentLayout.MirrorBall, Unstretched),
                _ => null,
            };
    }

    private static bool IsEven(Image image)
    {
        Vector2 center = new Vector2(image.Width - 1, image.Height - 1) / 2;
        Rgb middle = image[image.Width / 2, image.Height / 2];
        return Enumerable
            .Range(0, image.Data.Length)
            .Where(i => Vector2.Distance(new(i % image.Width, i / image.Width), center) < center.X - 1)
            .All(i => (Rgb.From(image.Data[i]) - middle).Map(MathF.Abs).Max <= 0.02f * middle.Max);
    }

    // How anisotropic the detail near the rim is, from -1 to 1, when the disc is read as an angular map; null if the
    // rim is mostly blank. Under the right mapping a scene varies equally in all directions. A mirror ball read this
    // way varies faster around the rim than across it.
    private static float? Stretch(Image image)
    {
        const float Step = 0.04f;
        Vector3 At(float angle, float turn)
        {
            Vector2 point = (Vector2.One + (new Vector2(MathF.Cos(turn), MathF.Sin(turn)) * (angle / Pi))) / 2;
            return image.Grid.Sample(point * new Vector2(image.Width, image.Height)).AsVector3();
        }

        float[] contrasts =
        [
            .. from ring in Enumerable.Range(0, Rings)
            from spoke in Enumerable.Range(0, Spokes)
            let angle = Pi * (0.7f + (0.25f * ring / Rings))
            let turn = 2 * Pi * spoke / Spokes
            let aside = Step / MathF.Sin(angle)
            let away = Vector3.Distance(At(angle - Step, turn), At(angle + Step, turn))
            let around = Vector3.Distance(At(angle, turn - aside), At(angle, turn + aside))
            where away + around > 1e-4f * At(angle, turn).Length()
            select (around - away) / (around + away),
        ];
        return contrasts.Length > Rings * Spokes / 10 ? contrasts.Average() : null;
    }

    [GeneratedRegex("angular|_probe$", RegexOptions.IgnoreCase)]
    private static partial Regex AngularName();

    [GeneratedRegex("(mirror|chrome).?(ball|sphere)", RegexOptions.IgnoreCase)]
    private static partial Regex BallName();
}
