using System.Collections.Concurrent;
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
            "best",
            "capture",
            "save",
            .. ExportTarget.All.Select(target => target.Name).Except(["three", "babylon"]),
        ];

    [Theory]
    [MemberData(nameof(Operations))]
    public void CancellingOnTheWayThrowsAndLeavesNoFile(string operation)
    {
        using var source = new CancellationTokenSource();
        var listener = new Listener(share =>
        {
            if (share > 0)
            {
                source.Cancel();
            }
        });
        Assert.Throws<OperationCanceledException>(() => Start(operation, listener, source.Token));
        Assert.InRange(listener.Shares.Max(), 1e-9, 0.9);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Theory]
    [Trait(Tier.Name, Tier.Slow)]
    [MemberData(nameof(Operations))]
    public void ProgressRisesToOne(string operation)
    {
        var listener = new Listener(_ => { });
        Start(operation, listener, CancellationToken.None);
        double[] shares = [.. listener.Shares];
        Assert.True(shares.Distinct().Count() > 3, $"{shares.Length} reports");
        Assert.All(shares.Zip(shares[1..]), step => Assert.InRange(step.Second, step.First - 1e-9, 1));
        Assert.Equal(1, shares[^1], 1e-9);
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
            _ => Exporter.Export(
                Paint,
                ExportTarget.Find(operation)!,
                new() { Size = operation == "matcap" ? 32 : null, Threads = 1 },
                progress,
                token
            ),
        };

    // Progress<T> would post to another thread, and so lose the order.
    private sealed class Listener(Action<double> onReport) : IProgress<double>
    {
        public ConcurrentQueue<double> Shares { get; } = [];

        public void Report(double value)
        {
            Shares.Enqueue(value);
            onReport(value);
        }
    }
}
