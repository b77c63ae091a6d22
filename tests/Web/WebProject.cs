using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Lustra.Tests.Web;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(WebProject))]

namespace Lustra.Tests.Web;

public enum Engine
{
    /// <summary>Three's <c>WebGLRenderer</c>.</summary>
    ThreeWebGl,

    /// <summary>Three's <c>WebGPURenderer</c> on WebGPU, which only SwiftShader offers.</summary>
    ThreeWebGpu,

    /// <summary>Three's <c>WebGPURenderer</c> on its fallback to WebGL.</summary>
    ThreeFallback,
    Babylon,

    /// <summary>Babylon's <c>WebGPUEngine</c>.</summary>
    BabylonWebGpu,
}

/// <summary>
/// An empty npm project that has installed the tarballs from two exports, as their READMEs say to. Pages are bundled in
/// it against any release of an engine that <c>web</c> or <c>tests/judges</c> has installed.
/// </summary>
public sealed class WebProject : ScratchTest
{
    public const string Three = "three",
        OldestThree = "three-oldest",
        NewestThree = "three-newest",
        OldestBabylon = "babylon-oldest",
        NewestBabylon = "babylon-newest";

    // The newest are whatever was installed last: .ci/run takes them from the registry.
    private static readonly Dictionary<string, (string Package, string Home)> Releases = new()
    {
        [OldestThree] = ("three", "tests/judges/node_modules/three-oldest"),
        [Three] = ("three", "web/node_modules/three"),
        [NewestThree] = ("three", "tests/judges/node_modules/three"),
        [OldestBabylon] = ("@babylonjs/core", "tests/judges/node_modules/babylon-oldest"),
        [NewestBabylon] = ("@babylonjs/core", "tests/judges/node_modules/@babylonjs/core"),
    };

    private readonly Lazy<string> installed;
    private readonly ConcurrentDictionary<string, Lazy<string>> projects = new(),
        bundles = new();
    private readonly ConcurrentDictionary<(string, Engine), ConcurrentBag<EnginePage>> idlePages = new();

    public WebProject() => installed = new(Install);

    public static string VersionOf(string release)
    {
        string manifest = Path.Combine(Outside.Repository, Releases[release].Home, "package.json");
        return (string)JsonNode.Parse(File.ReadAllText(manifest))!["version"]!;
    }

    public string Exported(string target, string file) => Path.Combine(installed.Value, target, file);

    /// <summary>A page on which the engine draws: one that an earlier test has finished with, or a new one.</summary>
    public async Task<EnginePage> Open(Chromium chromium, Engine engine = Engine.ThreeWebGl, string release = Three)
    {
        ConcurrentBag<EnginePage> idle = idlePages.GetOrAdd((release, engine), _ => []);
        if (idle.TryTake(out EnginePage? used))
        {
            return used;
        }

        string script = engine switch
        {
            Engine.ThreeWebGl => "three.js",
            Engine.Babylon or Engine.BabylonWebGpu => "babylon.js",
            _ => "threeNodes.js",
        };
        bool isWebGpu = engine is Engine.ThreeWebGpu or Engine.BabylonWebGpu;
        string bundle = Bundle(script, release);
        IPage page = await chromium.NewPage(usesMesa: !isWebGpu);

        // WebGPU is offered to files, but not to a blank page. A script's text is slow to send through Playwright.
        await page.GotoAsync(new Uri(PathTo("page.html")).AbsoluteUri);
        await page.AddScriptTagAsync(new() { Url = new Uri(bundle).AbsoluteUri });
        if (script != "three.js")
        {
            Assert.Equal(isWebGpu, await page.EvaluateAsync<bool>("forceWebGL => start(forceWebGL)", !isWebGpu));
        }

        return new(page, idle);
    }

    /// <summary>Gives the bundle's path. With <paramref name="code"/>, the script is first written.</summary>
    public string Bundle(string script, string release, string? code = null) =>
        bundles
            .GetOrAdd($"{release}/{script}", _ => new(() =>
                {
                    string source = Source(script, release, code);
                    Outside.Run(
                        Path.Combine(Outside.Repository, "web/node_modules/.bin/esbuild"),
                        "esbuild",
                        [source, "--bundle", "--preserve-symlinks", "--jsx=automatic", $"--outfile={source}.bundle.js"]
                    );
                    return $"{source}.bundle.js";
                }))
            .Value;

    /// <summary>Runs a script of the pages' folder in Node.js, and gives what it printed.</summary>
    public string RunInNode(string script, params string[] arguments) =>
        Outside.Run("node", "Node.js", [Source(script, Three, code: null), .. arguments]);

    /// <summary>The errors of the type checker in some modules, and in the installed declarations of ours.</summary>
    public string CheckTypes(string release, params string[] modules) =>
        Outside.Judge(
            "check-types.js",
            [
                .. "--noEmit --strict --preserveSymlinks".Split(' '),
                .. "--target es2022 --module esnext --moduleResolution bundler".Split(' '),
                .. release == Three ? ["--types", "three"] : (string[])[],
                "--typeRoots",
                PathTo(release == Three ? "judges/installed/node_modules/@types" : "none"),
                .. modules.Select((code, i) => Source($"typed{i}.ts", release, code)),
            ]
        );

    private string Source(string script, string release, string? code)
    {
        string path = Path.Combine(projects.GetOrAdd(release, _ => new(() => LinkRelease(release))).Value, script);
        if (code is not null)
        {
            File.WriteAllText(path, code);
        }

        return path;
    }

    // A package is sought in ever higher folders: first the engine, then ours, and then the judges' own.
    private string LinkRelease(string release)
    {
        var (package, home) = Releases[release];
        string folder = Path.Combine(installed.Value, release);
        void Link(string name, string target)
        {
            string link = Path.Combine(folder, "node_modules", name);
            Directory.CreateDirectory(Path.GetDirectoryName(link)!);
            Directory.CreateSymbolicLink(link, target);
        }

        Link(package, Path.Combine(Outside.Repository, home));
        Array.ForEach(["lustra-three", "lustra-babylon"], name =>
            Link(name, Path.Combine(installed.Value, "node_modules", name))
        );
        Array.ForEach(["@babylonjs/loaders", "@react-three", "three-stdlib"], name =>
            Link(name, Path.Combine(Outside.Judges, "node_modules", name))
        );
        foreach (string page in Directory.GetFiles(Path.Combine(Outside.Judges, "pages")))
        {
            File.Copy(page, Path.Combine(folder, Path.GetFileName(page)));
        }

        return folder;
    }

    private string Install()
    {
        Outside.RequireWebBuild();
        string folder = Directory.CreateDirectory(PathTo("judges/installed")).FullName;
        Directory.CreateSymbolicLink(PathTo("judges/node_modules"), Path.Combine(Outside.Judges, "node_modules"));
        Write(
            "page.html",
            $"<!doctype html><script>ballGlb = '{BallGlb.With([])}'; isWholeSweep = {(Sweep.IsWhole ? 1 : 0)}</script>"
        );
        Write("judges/installed/package.json", "{}");
        Succeed("bake", "gold", "-o", PathTo("gold.ktx2"));
        string Tarball(string engine)
        {
            Succeed("export", PathTo("gold.ktx2"), "--target", engine, "-o", Path.Combine(folder, engine));
            return Path.Combine(folder, engine, $"lustra-{engine}.tgz");
        }

        Outside.Npm([
            "install",
            "--prefix",
            folder,
            .. "--prefer-offline --no-audit --no-fund --legacy-peer-deps".Split(' '),
            $"@types/three@{VersionOf(Three)}",
            Tarball("three"),
            Tarball("babylon"),
        ]);
        return folder;
    }
}
