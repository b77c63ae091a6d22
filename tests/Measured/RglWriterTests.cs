using System.Runtime.InteropServices;
using System.Text;
using Lustra.Analysis;

namespace Lustra.Tests.Measured;

public class RglWriterTests(ITestOutputHelper log) : ScratchTest
{
    private const string Paint = "ggx:rd=0.5/0.1/0.05,f0=0.1,alpha=0.08";

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void TheNeuralFitsOfMerlComeBackAndAreSampledByTheirWarps()
    {
        string[] files = [.. Directory.GetFiles(Outside.Data("nbrdf/merl"), "*.h5").Order()];
        var results = Sweep
            .Over([.. Enumerable.Range(0, files.Length)], 0, 11, 22, 33, 44, 55, 66, 77, 88, 99)
            .Select(i =>
            {
                Material source = Material.Load(files[i]);
                Brdf copy = RoundTrip(source);
                Vector3 view = Directions.FromDegrees(5 + (i * 37 % 75), i * 53);
                return (
                    Score: ProbeScore.Measure(source.Brdf, copy),
                    P: ChiSquare.PValue(copy, view),
                    Spread: WeightSpread(copy, view)
                );
            })
            .ToArray();
        log.WriteLine(
            $"mean {results.Average(r => r.Score):F2} dB, worst {results.Min(r => r.Score):F2}; least p "
                + $"{results.Min(r => r.P):G2}; weights spread by at most {results.Max(r => r.Spread):F2}"
        );
        Assert.Equal(100, files.Length);
        Assert.InRange(results.Average(result => result.Score), 42, 200);
        Assert.All(results, result => Assert.InRange(result.P, 0.01 / files.Length, 1));
        Assert.All(results, result => Assert.InRange(result.Spread, 0, 0.5));
    }

    [Theory]
    [InlineData(Grained.Brushed, 40)]
    [InlineData(Grained.Slanted, 40)]
    [InlineData(Grained.Letter, 33)]
    [InlineData("satin", 40)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AGrainComesBackTheRightWayRound(string name, double least)
    {
        Brdf source = Grained.Source(name),
            copy = RoundTrip(new(source, name));
        Vector3 view = Directions.FromDegrees(48, 110);
        double score = ProbeScore.MeasureTurned(source, copy);
        log.WriteLine($"{score:F1} dB, weights spread by {WeightSpread(copy, view):F2}");
        Assert.InRange(score, least, 200);
        Assert.InRange(ChiSquare.PValue(copy, view), 0.001, 1);
        Assert.InRange(WeightSpread(copy, view), 0, 0.7);
    }

    // The conditions are those in the constructors of Mitsuba 3's "measured" and pbrt-v4's MeasuredBxDF.
    [Theory]
    [InlineData(Paint, false)]
    [InlineData(Paint, true)]
    [InlineData("lambert:albedo=0", false)]
    [InlineData("mirror", false)]
    [InlineData("satin", false)]
    public void TheFieldsAreThoseThatMitsubaAndPbrtDemand(string material, bool isSpectral)
    {
        Succeed(["convert", material, PathTo("out.bsdf"), .. isSpectral ? ["--spectral"] : (string[])[]]);
        var fields = Fields(File.ReadAllBytes(PathTo("out.bsdf")));
        float[] Floats(string name, params int[] shape)
        {
            Assert.Equal(10, fields[name].Type);
            Assert.Equal(shape, fields[name].Shape);
            return MemoryMarshal.Cast<byte, float>(fields[name].Data).ToArray();
        }

        var (phis, thetas, side) = (fields["phi_i"].Shape[0], fields["theta_i"].Shape[0], fields["luminance"].Shape[2]);
        Assert.Equal((1, 1), (fields["description"].Type, fields["description"].Shape.Length));
        Assert.Equal((1, 1), (fields["jacobian"].Type, Assert.Single(fields["jacobian"].Data)));
        Assert.Equal(isSpectral, fields.ContainsKey("wavelengths"));
        Assert.Equal(material == "satin" ? 2 * Math.PI : 0, Floats("phi_i", phis)[^1] - Floats("phi_i", phis)[0], 5);
        Assert.Equal(Floats("theta_i", thetas).Distinct().Order(), Floats("theta_i", thetas));
        float[][] divisors =
        [
            Floats("ndf", fields["ndf"].Shape[0], fields["ndf"].Shape[1]),
            Floats("sigma", fields["sigma"].Shape[0], fields["sigma"].Shape[1]),
            Floats("vndf", [phis, thetas, .. fields["vndf"].Shape[^2..]]),
            Floats("luminance", phis, thetas, side, side),
        ];
        Assert.All(divisors, values => Assert.True(Array.TrueForAll(values, x => x is > 0 and < float.MaxValue)));
        int channels = isSpectral ? Floats("wavelengths", fields["wavelengths"].Shape[0]).Length : 3;
        float[] colors = Floats(isSpectral ? "spectra" : "rgb", phis, thetas, channels, side, side);
        Assert.True(Array.TrueForAll(colors, x => x is >= 0 and < float.MaxValue));
    }

    [Theory]
    [InlineData(0.9f, 0, 0)]
    [InlineData(0, 0.9f, 0)]
    [InlineData(0, 0, 0.9f)]
    [InlineData(0.2f, 0.5f, 0.7f)]
    public void SpectraKeepTheColourAndGainNoEnergy(float r, float g, float b)
    {
        string material = FormattableString.Invariant($"lambert:albedo={r}/{g}/{b}");
        Assert.Contains("smooth curves", Run("convert", material, PathTo("out.bsdf"), "--spectral").Error);
        Brdf copy = Material.Load(PathTo("out.bsdf")).Brdf;
        Close.To(new Rgb(r, g, b), copy.Albedo(Directions.FromDegrees(30, 0)), 0.01, 0.01);
        Assert.All(SpectralBasis.Shares, share => Assert.Equal(1, share.R + share.G + share.B, 4));
    }

    [Theory]
    [InlineData("out.binary")]
    [InlineData("out.png")]
    public void OnlyAnRglFileTakesSpectra(string name) =>
        Refuse("--spectral is for .bsdf", "convert", Paint, PathTo(name), "--spectral");

    private static Brdf RoundTrip(Material source)
    {
        using var stream = new MemoryStream();
        source.Save(stream, MaterialFormat.Rgl);
        stream.Position = 0;
        return Material.Load(stream).Brdf;
    }

    // The standard deviation of the samples' weights over their mean; 0 for a perfect sampler.
    private static double WeightSpread(Brdf brdf, Vector3 view)
    {
        var random = new Random(1);
        Vector2[] points =
        [
            .. Enumerable.Range(0, 4096).Select(_ => new Vector2(random.NextSingle(), random.NextSingle())),
        ];
        var samples = new BrdfSample[points.Length];
        brdf.Sample(Array.ConvertAll(points, _ => view), points, samples);
        float[] weights = Array.ConvertAll(samples, sample => Vector3.Sum(sample.Weight.ToVector3()));
        return Math.Sqrt((weights.Average(weight => weight * weight) / Math.Pow(weights.Average(), 2)) - 1);
    }

    private static Dictionary<string, (int Type, int[] Shape, byte[] Data)> Fields(byte[] file)
    {
        using var reader = new BinaryReader(new MemoryStream(file));
        Assert.Equal([.. "tensor_file\0"u8, 1, 0], reader.ReadBytes(14));
        Dictionary<string, (int, int[], byte[])> fields = [];
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            string name = Encoding.ASCII.GetString(reader.ReadBytes(reader.ReadUInt16()));
            var (rank, type, offset) = (reader.ReadUInt16(), reader.ReadByte(), (int)reader.ReadInt64());
            int[] shape = [.. Enumerable.Range(0, rank).Select(_ => (int)reader.ReadInt64())];
            Assert.Equal(0, offset % 4);
            fields[name] = (type, shape, file[offset..(offset + shape.Aggregate(type == 1 ? 1 : 4, (a, b) => a * b))]);
        }

        return fields;
    }
}
