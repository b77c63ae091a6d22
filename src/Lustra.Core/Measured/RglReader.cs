using System.Text;

namespace Lustra.Measured;

/// <summary>Reads RGL's <c>.bsdf</c> files, RGB or spectral.</summary>
internal static class RglReader
{
    public static bool Recognizes(InputFile file) => file.StartsWith(TensorFile.Signature);

    public static (Brdf Brdf, string Size, string Origin) Read(InputFile file, ReadHints hints)
    {
        var tensors = new TensorFile(file);
        float[] phis = ReadKnots(tensors, "phi_i"),
            thetas = ReadKnots(tensors, "theta_i");
        bool isSpectral = !tensors.Has("rgb") && tensors.Has("spectra");
        Rgb[] channels = isSpectral
            ? Bands.Weights(file, [.. ReadKnots(tensors, "wavelengths").Select(nm => (double)nm)], hints)
            : [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        var brdf = new RglBrdf
        {
            Phis = phis,
            Thetas = thetas,
            Ndf = ReadScalars(tensors, "ndf"),
            Sigma = ReadScalars(tensors, "sigma"),
            VisibleNormals = ReadWarp(tensors, "vndf", phis.Length, thetas.Length),
            Luminance = ReadWarp(tensors, "luminance", phis.Length, thetas.Length),
            Colors = ReadColors(tensors, isSpectral ? "spectra" : "rgb", phis.Length, thetas.Length, channels),
            HasJacobian = tensors.Bytes("jacobian").ContainsAnyExcept((byte)0),
        };
        string size =
            $"{phis.Length} x {thetas.Length} views of {brdf.Colors.Shape.Width} x {brdf.Colors.Shape.Height} samples, "
            + (isSpectral ? $"{channels.Length} wavelengths" : "RGB");
        ReadOnlySpan<byte> description = tensors.Has("description") ? tensors.Bytes("description") : [];
        return (brdf, size, Encoding.UTF8.GetString(description).Trim('\0', ' ', '\n'));
    }

    private static float[] ReadKnots(TensorFile tensors, string name)
    {
        float[] knots = tensors.Floats(name, 0).Values;
        return knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second)
            ? knots
            : throw tensors.File.Damaged($"the values of field '{name}' do not increase");
    }

    private static ScalarGrid ReadScalars(TensorFile tensors, string name)
    {
        var (values, width, height) = tensors.Slices(name);
        return new(values, width, height);
    }

    private static BilinearWarp ReadWarp(TensorFile tensors, string name, int phis, int thetas)
    {
        var (values, width, height) = tensors.Slices(name, phis, thetas);
        return new(values, width, height);
    }

    private static Volume ReadColors(TensorFile tensors, string name, int phis, int thetas, Rgb[] channels)
    {
        var (values, width, height) = tensors.Slices(name, phis, thetas, channels.Length);
        int area = width * height;
        var nodes = new Vector4[phis * thetas * area];
        for (int plane = 0; plane < phis * thetas * channels.Length; plane++)
        {
            var (slice, channel) = Math.DivRem(plane, channels.Length);
            Vector4 color = channels[channel].ToVector4();
            for (int i = 0; i < area; i++)
            {
                nodes[(slice * area) + i] += color * values[(plane * area) + i];
            }
        }

        return new(new(width, height, phis * thetas), nodes);
    }
}
