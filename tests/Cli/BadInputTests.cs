namespace Lustra.Tests.Cli;

public class BadInputTests : ScratchTest
{
    [Theory]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n", "Git LFS pointer")]
    [InlineData("\n<!DOCTYPE html>\n<html></html>", "HTML page")]
    [InlineData("", "empty")]
    [InlineData("some other program's file", "not a material")]
    public void AWrongFileLeavesTheOldOutputUntouched(string content, string words)
    {
        string output = Write("old.ktx2", "precious");
        Refuse(words, "bake", Write("paint.bsdf", content), "-o", output);
        Assert.Equal("precious", File.ReadAllText(output));
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }

    [Fact]
    public void AFailureWhileWritingLeavesTheOldFileAndNoScratch()
    {
        string output = Write("old.png", "precious");
        Assert.Throws<LustraException>(() => Lustra.Files.OutputFile.Write(output, stream =>
            {
                stream.Write(new byte[100_000]);
                throw new IOException("No space left on device");
            }));
        Assert.Equal("precious", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Theory]
    [InlineData("nbrdf/merl/chrome.h5", "damaged")]
    [InlineData("merl-format/yellow-plastic.binary.gz", "cut short")]
    [InlineData("rgl/paper_white_rgb.bsdf", "truncated")]
    public void HalfOfARealFileIsRefused(string name, string words)
    {
        byte[] whole = File.ReadAllBytes(Outside.Data(name));
        Refuse(words, "info", Write("half", whole[..(whole.Length / 2)]));
    }

    [Theory]
    [InlineData("bak gold", "Did you mean 'bake'")]
    [InlineData("bake gold -o", "-o")]
    [InlineData("bake gold -o @/a.ktx2 --max-byte 900", "Did you mean '--max-bytes'")]
    [InlineData("bake gold -o @/a.ktx2 --max-bytes 100", "from 640")]
    [InlineData("bake gold -o @/a.ktx2 --angles 0,200", "200 is not from 0 to 180")]
    [InlineData("bake gold -o @/a.ktx2 --angles 0,30,30", "twice")]
    [InlineData("bake gold -o @/a.ktx2 --layout aligned --size 64", "classic layout")]
    [InlineData("bake gold -o @/a.ktx2 --size 4096", "limit")]
    [InlineData("bake gold -o @/a.png", ".ktx2")]
    [InlineData("bake gold -o @/absent/a.ktx2", "does not exist")]
    [InlineData("bake @/*.bsdf -o @/sets", "no materials were found")]
    [InlineData("bake gold -o @/sets --shard 4/4", "I from 0")]
    [InlineData("bake gold -o @/a.ktx2 --gallery", "Name a folder")]
    [InlineData("bake gold -o @/sets --shard 0/2 --slurm 2", "Leave out --shard")]
    [InlineData("convert gold chrome @/tables", "Add --to")]
    [InlineData("convert gold @/tables --to gif", "one of binary")]
    [InlineData("render gold -o @/a.png --frames 1-3", "Add --turntable")]
    [InlineData("render gold -o @/a.png --frames 3-9 --turntable 8", "only 8 frames")]
    [InlineData("render gold -o @/a.gif", "no image format")]
    [InlineData("render gold -o @/a.png --size 0", "pixels")]
    [InlineData("render gold -o @/a.png --size 30000", "dimensions")]
    [InlineData("render gold -o @/a.png --light NaN", "a number")]
    [InlineData("render gold -o @/a.png --light 1,2,3,4", "PHI[,GAMMA[,I]]")]
    [InlineData("render gold -o @/a.png --point-light 1,2", "X,Y,Z")]
    [InlineData("render gold -o @/a.png --rect-light 0,0,4,3,2,1,5", "TX,TY,TZ")]
    [InlineData("render gold -o @/a.png --rect-light 0,0,4,3,0", "sides from")]
    [InlineData("render gold -o @/a.png --rect-light 0,0,0,3,2", "must face a point")]
    [InlineData("render gold -o @/a.png --mesh teapot", "knot")]
    [InlineData("render gold -o @/a.png --mesh knot --probe", "Choose one")]
    [InlineData("render gold -o @/a.png --threads -1", "whole number")]
    [InlineData("info @/absent.bsdf", "no such file")]
    [InlineData("info glod", "Did you mean 'gold'")]
    [InlineData("info lambert:albdo=1", "Did you mean 'albedo'")]
    [InlineData("info lambert:albedo=1.5", "nearest valid value is 1")]
    [InlineData("info lambert:albedo=0,5", "decimals with a point")]
    [InlineData("info lambert:albedo=1/1", "colour of three")]
    [InlineData("convert gold @/a.xyz", "no format")]
    [InlineData("convert brushed-metal @/a.binary", "--average-azimuth")]
    public void BadUsageGetsOneMessageAndWritesNothing(string line, string words)
    {
        Refuse(words, [.. line.Split(' ').Select(word => word.Replace("@", Folder))]);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
    }

    [Theory]
    [InlineData("theta_l,phi_l,theta_v\n1,2,3\n", "phi_v")]
    [InlineData("Title\ntheta_l,phi_l,theta_v,phi_v\n1,2,3,4\n1,NaN,3,4\n", "row 4, column 2")]
    [InlineData("theta_l,phi_l,theta_v,phi_v\ndeg,deg,deg,deg\n# a note\n#DIV/0!,2,3,4\n", "row 4, column 1")]
    [InlineData("theta_l,phi_l,theta_v,phi_v\n1,2,3\n", "row 2, column 4")]
    public void ABadTableIsReportedByPlace(string text, string words) =>
        Refuse(words, "eval", "gold", Write("table.csv", text));
}
