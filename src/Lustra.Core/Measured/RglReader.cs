using System.Text;

namespace Lustra.Measured;

/// <summary>Reads RGL's <c>.bsdf</c> files, RGB or spectral.</summary>
internal static class RglReader
{
    public static bool Recognizes(InputFile file) => file.StartsWith(TensorFile.Signature);

    public static RglBrdf Read(InputFile file, ReadHints hints)
    {
        var tensors = new TensorFile(file);
        float[] phis = ReadKnots(tensors, "phi_i"),
            thetas = ReadKnots(tensors, "theta_i");
        bool isSpectral = !tensors.Has("rgb") && tensors.Has("spectra");
        Rgb[] channels = isSpectral
            ? Bands.Weights(file, [.. ReadKnots(tensors, "wavelengths").Select(nm => (double)nm)], hints)
            : [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        return new()
        {
            Phis = phis,
            Thetas = thetas,
            Ndf = ReadScalars(tensors, "ndf"),
            Sigma = ReadScalars(tensors, "sigma"),
            VisibleNormals = ReadWarp(tensors, "vndf", phis.Length, thetas.Length),
            Luminance = ReadWarp(tensors, "luminance", phis.Length, thetas.Length),
            Colors = ReadColors(tensors, isSpectral ? "spectra" : "rgb", phis.Length, thetas.Length, channels),
            HasJacobian = tensors.Bytes("jacobian").ContainsAnyExcept((byte)0),
            Description = tensors.Has("description")
                ? Encoding.UTF8.GetString(tensors.Bytes("description")).Trim('\0', ' ', '\n')
                : "",
            Wavelengths = isSpectral ? channels.Length : 0,
        };
    }

    private static float[] ReadKnots(TensorFile tensors, string name)
    {
        float[] knots = tensors.Floats(name, 0).Values;
        return knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second)
            ? knots
            : throw tensors.File.Damaged($"the values of field '{name}' do not increase");
    }

    private static (float[] Values, int Width, int Height) ReadSlices(
        TensorFile tensors,
        string name,
        params int[] leading
    )
    {
        var (values, shape) = tensors.Floats(name, [.. leading, 0, 0]);
        return shape[^1] >= 2 && shape[^2] >= 2
            ? (values, shape[^1], shape[^2])
            : throw tensors.File.Damaged($"field '{name}' is {shape[^2]} x {shape[^1]}, too small to interpolate");
    }

    private static ScalarGrid ReadScalars(TensorFile tensors, string name)
    {
        var (values, width, height) = ReadSlices(tensors, name);
        return new(values, width, height);
    }

    private static BilinearWarp ReadWarp(TensorFile tensors, string name, int phis, int thetas)
    {
        var (values, width, height) = ReadSlices(tensors, name, phis, thetas);
        return new(values, width, height);
    }

    private static Volume ReadColors(TensorFile tensors, string name, int phis, int thetas, Rgb[] channels)
    {
        var (values, width, height) = ReadSlices(tensors, name, phis, thetas, channels.Length);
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
