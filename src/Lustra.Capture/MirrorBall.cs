namespace Lustra.Capture;

/// <summary>The lights that photographs of a mirror ball show.</summary>
/// <param name="Outline">The ball.</param>
/// <param name="Lights">One for each exposure bracket.</param>
/// <param name="LightOfFrame">For each photograph, the index of its light.</param>
/// <param name="Warnings">From reading the folder.</param>
internal sealed record MirrorBall(Circle Outline, LightList Lights, int[] LightOfFrame, LustraWarning[] Warnings)
{
    /// <summary>Without an outline the ball is found, in the folder's mask if it has one.</summary>
    public static MirrorBall Read(
        string path,
        Circle? outline,
        bool? isLinear,
        OptionName option,
        ProgressScope progress
    )
    {
        var folder = new PhotoFolder(path, names: null, isLinear);
        Circle ball = outline ?? folder.FindBall(folder.Mask, option);
        BallPhoto[] photos = folder.Read(ball, card: null, (i, _) => progress.Report((double)i / folder.Paths.Length));
        BallPhoto[][] groups = new Brackets(photos, null).Groups;
        return new(
            ball,
            new(path, [.. groups.Select(Brackets.Merge).Select(LightFinder.FromHighlight)]),
            [.. groups.SelectMany((group, light) => group.Select(_ => light))],
            [.. folder.Warnings]
        );
    }
}
