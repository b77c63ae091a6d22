using System.Globalization;
using PureHDF;
using PureHDF.VOL.Native;

namespace Lustra.Measured;

/// <summary>Reads the Keras weights of an NBRDF from HDF5.</summary>
internal static class NeuralReader
{
    private const int MaxLayers = 16;

    public static bool Recognizes(InputFile file) => file.StartsWith([0x89, .. "HDF\r\n"u8, 0x1A, (byte)'\n']);

    public static (Brdf Brdf, string Size, string Origin) Read(InputFile file, ReadHints _) => file.Parse("HDF5", () =>
        {
            using var root = HdfGuard.Open(file);

            // A whole saved model keeps the same groups one level down.
            IH5Group weights = root.LinkExists("model_weights") ? root.Group("model_weights") : root;
            IEnumerable<string> children = weights.Children().Select(child => child.Name);
            string[] names = [.. children.Where(name => LayerNumber(name) >= 0).OrderBy(LayerNumber)];
            if (names.Length is 0 or > MaxLayers)
            {
                throw file.Error(
                    Code.UnknownFormat,
                    $"this HDF5 file has {names.Length} 'dense' layers, so it is not an NBRDF. "
                        + $"Use the weights that NBRDF's training saves."
                );
            }

            var layers = new List<NeuralBrdf.Layer>();
            foreach (string name in names)
            {
                int inputs = layers.Count == 0 ? NeuralBrdf.Inputs : layers[^1].Bias.Length;
                layers.Add(ReadLayer(file, weights.Group(name).Group(name), name, inputs));
            }

            string widths = string.Join('-', layers.Select(layer => layer.Bias.Length));
            return layers[^1].Bias.Length == NeuralBrdf.Outputs
                ? (new NeuralBrdf([.. layers]), $"a {NeuralBrdf.Inputs}-{widths} network", "")
                : throw file.Error(
                    $"the network has {layers[^1].Bias.Length} outputs where an NBRDF has 3. Check that this is one."
                );
        });

    // Into a span, as reading an array takes reflection that the native executable lacks.
    private static T[] Read<T>(IH5Dataset dataset)
    {
        var values = new T[dataset.Space.Dimensions.Aggregate(1UL, (count, side) => count * side)];
        ((NativeDataset)dataset).Read(values.AsSpan(), memoryDims: dataset.Space.Dimensions);
        return values;
    }

    // Keras numbers layers from wherever its counter stood, and leaves the very first without a number.
    private static int LayerNumber(string name) =>
        name == "dense" ? 0
        : name.StartsWith("dense_", StringComparison.Ordinal)
        && int.TryParse(name.AsSpan(6), CultureInfo.InvariantCulture, out int number)
            ? number
        : -1;

    private static NeuralBrdf.Layer ReadLayer(InputFile file, IH5Group group, string name, int inputs)
    {
        IH5Dataset kernel = HdfGuard.Dataset(file, group, "kernel:0"),
            bias = HdfGuard.Dataset(file, group, "bias:0");
        if (
            kernel.Space.Dimensions is not [var rows, var columns and > 0 and <= NeuralBrdf.MaxWidth]
            || rows != (ulong)inputs
            || !bias.Space.Dimensions.SequenceEqual([columns])
        )
        {
            throw file.Error(
                $"layer '{name}' has the dimensions [{string.Join(", ", kernel.Space.Dimensions)}], "
                    + $"where {inputs} inputs and at most "
                    + $"{NeuralBrdf.MaxWidth} outputs are needed. Check that this is an NBRDF."
            );
        }

        float[] Values(IH5Dataset dataset)
        {
            float[] values = (dataset.Type.Class, dataset.Type.Size) switch
            {
                (H5DataTypeClass.FloatingPoint, 4) => Read<float>(dataset),
                (H5DataTypeClass.FloatingPoint, 8) => Array.ConvertAll(Read<double>(dataset), value => (float)value),
                _ => throw file.Error(
                    $"layer '{name}' does not hold 32- or 64-bit floats. Save the weights as one of those."
                ),
            };
            return values.All(float.IsFinite)
                ? values
                : throw file.Damaged($"layer '{name}' holds a NaN or infinite weight");
        }

        return new(Values(kernel), Values(bias));
    }
}
