using Lustra.Capture;
using Lustra.Export;
using Lustra.Fitting;
using Lustra.SphereSets;

namespace Lustra.Tests.Library;

/// <summary>Every long operation tells its progress, and gives up when asked to.</summary>
public class ProgressTests : ScratchTest
{
    private static readonly Material Paint = Material.Load("ggx:rd=0.3,f0=0.1,alpha=0.3");

    public static TheoryData<string> Operations =>
        [
            "aligned",
            "classic",
            "fit",
            "capture",
            "save",
            .. ExportTarget.All.Select(target => target.Name).Except(["three", "babylon"]),
        ];

    [Theory]
    [MemberData(nameof(Operations))]
    [InlineData("best")]
    [Trait(Tier.Name, Tier.Slow)]
    public void CancellingOnTheWayThrowsAndLeavesNoFile(string operation)
    {
        using var source = new CancellationTokenSource();
        var log = new ProgressLog(share =>
        {
            if (share > 0)
            {
                source.Cancel();
            }
        });
        Assert.Throws<OperationCanceledException>(() => Start(operation, log, source.Token));
        Assert.InRange(log.Shares.Max(), 1e-9, 0.9);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    // Ranking every model is slow, so its progress is checked in FitTests, which ranks them anyway.
    [Theory]
    [Trait(Tier.Name, Tier.Slow)]
    [MemberData(nameof(Operations))]
    public void ProgressRisesToOne(string operation)
    {
        var log = new ProgressLog();
        Start(operation, log, CancellationToken.None);
        log.AssertRisesToOne();
    }

    private object Start(string operation, IProgress<double> progress, CancellationToken token) =>
        operation switch
        {
            "aligned" => SphereSet.Bake(Paint.Brdf, new() { MaxBytes = 2000 }, progress, token),
            "classic" => Paint.Bake(new() { Layout = SphereSetLayout.Classic, Size = 16 }, progress, token),
            "fit" => Fitter.Fit(Paint, null, progress, token),
            "best" => Fitter.Rank(Paint, null, progress, token),
            "capture" => BallCapture.Run(
                new Studio(Paint.Brdf) { Size = (90, 90), Ball = new(new Vector2(45), 35) }.Photograph(
                    PathTo("photos"),
                    Studio.Lights[..6]
                ),
                null,
                progress,
                token
            ),
            "save" => Paint.Save(PathTo("set.ktx2"), null, progress, token),

            // A glTF export remembers a material that it has seen, and then has no work to cancel.
            _ => Exporter.Export(
                new Material(Paint.Brdf, Paint.Name),
                ExportTarget.Find(operation)!,
                new() { Size = operation == "matcap" ? 32 : null, Threads = 1 },
                progress,
                token
            ),
        };
}
