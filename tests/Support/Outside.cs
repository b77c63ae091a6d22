using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Lustra.Tests.Support;

/// <summary>
/// Data and tools from outside the repository. Without one a test skips, or fails if LUSTRA_NO_SKIPS is 1.
/// </summary>
internal static class Outside
{
    public static readonly string[] RglMaterials =
    [
        "acrylic_felt_green",
        "aurora_white",
        "cc_green_malachite",
        "cc_ibiza_sunset",
        "cg_sunflower",
        "chm_mint",
        "chm_orange",
        "ilm_l3_37_matte",
        "ilm_solo_m_68",
        "irid_flake_paint1_fine",
        "irid_flake_paint1",
        "paper_white",
        "vch_golden_yellow",
    ];

    /// <summary>Photographs of real places, which no fit sees.</summary>
    public static readonly string[] Skies = ["bridge", "city", "lab", "lobby", "esplanade", "workshop"];

    public static string Repository => Programs.Repository;

    public static string Data(string relative)
    {
        string folder = Environment.GetEnvironmentVariable("LUSTRA_DATA") ?? "",
            path = Path.Combine(Repository, folder, relative);
        if (folder.Length == 0 || !Path.Exists(path))
        {
            Missing($"needs {relative} in the folder that LUSTRA_DATA names");
        }

        return path;
    }

    public static Brdf Rgl(string name) => Material.Load(Data($"rgl/{name}_rgb.bsdf")).Brdf;

    public static string SkyFile(string name) => Data($"environments/{name}_1k.hdr");

    /// <summary>The rows of a plain CSV file under its header.</summary>
    public static string[][] Rows(string text) =>
        [
            .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Skip(1)
                .Select(line => line.Split(',')),
        ];

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static string Oiiotool(params string[] arguments) => Run("oiiotool", "OpenImageIO's oiiotool", arguments);

    public static string Glslang(params string[] arguments) => Run("glslangValidator", "glslang", arguments);

    public static string SpirvCross(params string[] arguments) => Run("spirv-cross", "SPIRV-Cross", arguments);

    public static string Npm(params string[] arguments) => Run("npm", "npm", arguments);

    public static void Require(string program, string title)
    {
        if (Programs.OnPath(program) is null)
        {
            Missing($"needs {title} on the PATH");
        }
    }

    /// <summary>Skips if the tool was built without npm.</summary>
    public static void RequireWebBuild()
    {
        if (!typeof(Lustra.Cli.Program).Assembly.GetManifestResourceNames().Contains("web/viewer.js"))
        {
            Missing("needs a build made with npm on the PATH");
        }
    }

    /// <summary>The folder of the outside programs that npm installs.</summary>
    public static string Judges
    {
        get
        {
            string folder = Path.Combine(Repository, "tests", "judges");
            if (!Directory.Exists(Path.Combine(folder, "node_modules")))
            {
                Missing("needs 'npm ci' run in tests/judges");
            }

            return folder;
        }
    }

    public static string Judge(string script, params string[] arguments) =>
        Run("node", "Node.js", [Path.Combine(Judges, script), .. arguments]);

    /// <summary>A judge that uses Dawn. That rejects Mesa's Vulkan, so it gets Chromium's SwiftShader.</summary>
    public static string Dawn(string script, params string[] arguments)
    {
        const string Driver = "/usr/lib/chromium/vk_swiftshader_icd.json";
        if (!File.Exists(Driver))
        {
            Missing($"needs Chromium's {Driver}");
        }

        return Run("env", "env", [$"VK_ICD_FILENAMES={Driver}", "node", Path.Combine(Judges, script), .. arguments]);
    }

    /// <summary>An executable, such as the native one, through which LUSTRA_EXECUTABLE sends every command.</summary>
    public static string? Executable { get; } =
        Environment.GetEnvironmentVariable("LUSTRA_EXECUTABLE") is [_, ..] path ? path : null;

    /// <summary>The built command, for tests that need a process of its own.</summary>
    public static string Tool { get; } =
        Executable
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "Lustra.Cli.exe" : "Lustra.Cli");

    /// <summary>Runs a script of the tests as root of namespaces of its own, which end with it.</summary>
    public static string Isolated(string script, params string[] arguments)
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess)
        {
            Missing("needs root on Linux, to make namespaces");
        }

        return Run(
            "unshare",
            "unshare",
            ["--net", "--mount", "timeout", "100", "bash", Path.Combine(Repository, "tests", script), .. arguments]
        );
    }

    public static string Run(string program, string title, params string[] arguments)
    {
        try
        {
            return Programs.Run(program, arguments);
        }
        catch (Win32Exception)
        {
            Missing($"needs {title} on the PATH");
            throw;
        }
    }

    [DoesNotReturn]
    public static void Missing(string reason)
    {
        Assert.False(
            Environment.GetEnvironmentVariable("LUSTRA_NO_SKIPS") == "1",
            $"This test {reason}, and LUSTRA_NO_SKIPS allows no skips."
        );
        Assert.Skip(reason);
    }
}
