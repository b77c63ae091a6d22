namespace Lustra.Measured;

/// <summary>
/// An NBRDF (Sztrajman et al. 2021): a small ReLU network from half and difference vectors to log(1 + f).
/// </summary>
internal sealed class NeuralBrdf(NeuralBrdf.Layer[] layers) : Brdf
{
    public const int Inputs = 6,
        Outputs = 3,
        MaxWidth = 256;

    private readonly int widest = layers.Max(layer => Math.Max(layer.Bias.Length, Inputs));

    public IReadOnlyList<Layer> Layers => layers;

    internal override bool IsMeasured => true;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        var angles = new HalfDifference(light, view);
        Span<Wide> input = stackalloc Wide[widest],
            output = stackalloc Wide[widest];
        (input[0], input[1], input[2]) = (angles.SinThetaHalf, Wide.Zero, angles.CosThetaHalf);
        (input[3], input[4], input[5]) = (angles.Difference.X, angles.Difference.Y, angles.Difference.Z);
        foreach (Layer layer in layers)
        {
            layer.Apply(input, output);
            Span<Wide> spare = input;
            input = output;
            output = spare;
        }

        // The last layer's ReLU is the format's max(f, 0), as exp(x) - 1 has the sign of x.
        return new(Exp(input[0]) - 1, Exp(input[1]) - 1, Exp(input[2]) - 1);
    }

    /// <summary>A dense layer; the kernel has one row for each input.</summary>
    public sealed record Layer(float[] Kernel, float[] Bias)
    {
        public void Apply(ReadOnlySpan<Wide> input, Span<Wide> output)
        {
            float[] kernel = Kernel,
                bias = Bias;
            input = input[..(kernel.Length / bias.Length)];

            // Three sums at a time hide the latency of the multiply-add.
            for (int first = 0; first < bias.Length; first += 3)
            {
                int second = Math.Min(first + 1, bias.Length - 1),
                    third = Math.Min(first + 2, bias.Length - 1),
                    row = 0;
                Wide a = new(bias[first]),
                    b = new(bias[second]),
                    c = new(bias[third]);
                foreach (Wide value in input)
                {
                    a = MultiplyAdd(value, new Wide(kernel[row + first]), a);
                    b = MultiplyAdd(value, new Wide(kernel[row + second]), b);
                    c = MultiplyAdd(value, new Wide(kernel[row + third]), c);
                    row += bias.Length;
                }

                (output[first], output[second], output[third]) = (Max(a, 0), Max(b, 0), Max(c, 0));
            }
        }
    }
}
