using System.Runtime.Versioning;

namespace Lustra.Tests.Cli;

/// <summary>Runs a copy of the build's steps for npm, with a script in npm's place.</summary>
[UnsupportedOSPlatform("windows")]
public class WebBuildTests : ScratchTest
{
    [Theory]
    [Trait(Tier.Name, Tier.Slow)]
    [InlineData("exit 127", "npm was not found")]
    [InlineData("[ $1 != ci ]", "'npm ci' failed")]
    [InlineData("[ $1 != run ]", "'npm run build' failed")]
    public void ABuildFailsWithNpmAndNamesTheWayWithout(string npm, string words)
    {
        var (code, output, _) = Build(npm, "-t:EmbedWeb");
        Assert.Equal(1, code);
        Assert.Matches($"{words}.*-p:Web=false", output);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ABuildWithoutTheViewerSaysSoAndIsNotShippedUnasked()
    {
        var (code, output, _) = Build("exit 127", "-t:EmbedWeb,CoreCompile", "-p:Web=false");
        Assert.Equal(0, code);
        Assert.Contains("lacks the viewer", output);
        Assert.Contains("error : The last build lacks", Build("exit 127", "-t:GenerateNuspec").Out);
    }

    private (int Code, string Out, string Error) Build(string npm, params string[] arguments)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");
        string project = Directory.CreateDirectory(PathTo("src/Lustra.Export")).FullName;
        Directory.CreateDirectory(PathTo("web"));
        Write("web/package-lock.json", "{}");
        foreach (string path in Directory.GetFiles(Path.Combine(Outside.Repository, "src/Lustra.Export"), "*.targets"))
        {
            File.Copy(path, Path.Combine(project, Path.GetFileName(path)), overwrite: true);
        }

        File.Copy(Path.Combine(Outside.Repository, "src/Npm.targets"), PathTo("src/Npm.targets"), overwrite: true);
        Write(
            "src/Lustra.Export/a.proj",
            """
            <Project>
              <Import Project="Web.targets" />
              <Target Name="CoreCompile" />
              <Target Name="GenerateNuspec" />
            </Project>
            """
        );
        File.SetUnixFileMode(Write("npm", $"#!/bin/sh\n{npm}\n"), (UnixFileMode)0b111_000_000);
        string search = $"PATH={Folder}:{Environment.GetEnvironmentVariable("PATH")}";
        return Programs.Try(
            project,
            "env",
            [search, "DOTNET_CLI_TELEMETRY_OPTOUT=1", "dotnet", "msbuild", "-nodeReuse:false", .. arguments]
        );
    }
}
