using System.Collections.Concurrent;
using Lustra.Tests.Web;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(WebProject))]

namespace Lustra.Tests.Web;

/// <summary>
/// An empty npm project that has installed the tarballs from two exports, as their READMEs say to. Pages are bundled in
/// it against any release of an engine that <c>web</c> or <c>tests/judges</c> has installed.
/// </summary>
public sealed class WebProject : ScratchTest
{
    public const string Three = "0.187.0",
        Babylon = "9.37.1";

    private static readonly Dictionary<string, (string Package, string Home)> Releases = new()
    {
        ["0.186.1"] = ("three", "tests/judges/node_modules/three-186"),
        [Three] = ("three", "web/node_modules/three"),
        ["0.188.0"] = ("three", "tests/judges/node_modules/three"),
        ["9.31.0"] = ("@babylonjs/core", "tests/judges/node_modules/@babylonjs/core"),
        [Babylon] = ("@babylonjs/core", "web/node_modules/@babylonjs/core"),
    };

    private readonly Lazy<string> installed;
    private readonly ConcurrentDictionary<string, Lazy<string>> projects = new(),
        bundles = new();

    public WebProject() => installed = new(Install);

    public string Exported(string target, string file) => Path.Combine(installed.Value, target, file);

    /// <summary>A page that runs a script of tests/judges/pages.</summary>
    public async Task<IPage> Open(
        Chromium chromium,
        string script = "three.js",
        string release = Three,
        bool usesMesa = true
    )
    {
        string bundle = Bundle(script, release);
        IPage page = await chromium.NewPage(usesMesa: usesMesa);

        // WebGPU is offered to files, but not to a blank page.
        await page.GotoAsync(new Uri(PathTo("empty.html")).AbsoluteUri);
        await page.AddScriptTagAsync(new() { Path = bundle });
        return page;
    }

    /// <summary>The page for <c>WebGPURenderer</c>, on WebGPU or on its fallback.</summary>
    public async Task<IPage> OpenNodes(Chromium chromium, bool isWebGpu, string release = Three)
    {
        IPage page = await Open(chromium, "threeNodes.js", release, usesMesa: !isWebGpu);
        Assert.Equal(isWebGpu, await page.EvaluateAsync<bool>("forceWebGL => start(forceWebGL)", !isWebGpu));
        return page;
    }

    /// <summary>Gives the bundle's path. With <paramref name="code"/>, the script is first written.</summary>
    public string Bundle(string script, string release, string? code = null) =>
        bundles
            .GetOrAdd($"{release}/{script}", _ => new(() =>
                {
                    string source = Source(script, release, code);
                    Tool(
                        "esbuild",
                        source,
                        "--bundle",
                        "--preserve-symlinks",
                        "--jsx=automatic",
                        $"--outfile={source}.bundle.js"
                    );
                    return $"{source}.bundle.js";
                }))
            .Value;

    /// <summary>Runs the type checker on some code, against the installed declarations.</summary>
    public string CheckTypes(string code, string release) =>
        Tool(
            "tsc",
            [
                .. "--noEmit --strict --preserveSymlinks".Split(' '),
                .. "--target es2022 --module esnext --moduleResolution bundler".Split(' '),
                .. release == Three ? ["--types", "three"] : (string[])["--skipLibCheck"],
                "--typeRoots",
                PathTo("judges/installed/node_modules/@types"),
                Source("typed.ts", release, code),
            ]
        );

    private static string Tool(string name, params string[] arguments) =>
        Outside.Run(Path.Combine(Outside.Repository, "web/node_modules/.bin", name), name, arguments);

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
        Assert.Contains(
            $"\"version\": \"{release}\"",
            File.ReadAllText(Path.Combine(Outside.Repository, home, "package.json"))
        );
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
        Link("@react-three", Path.Combine(Outside.Judges, "node_modules", "@react-three"));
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
        Write("empty.html", "<!doctype html>");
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
            $"@types/three@{Three}",
            Tarball("three"),
            Tarball("babylon"),
        ]);
        return folder;
    }
}
