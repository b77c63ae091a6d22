using static Lustra.SphereSets.Lobes.Fitting.LobeUnknowns;

namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// One view's share of the loss, and of its normal equations. In each channel the model is
/// <c>sum(weight * response)</c>, so its derivative by a weight is that lobe's response, and by anything else it is the
/// weight times a derivative of the response. All then follows from the dot products among a few columns: for each lobe
/// its response and its derivatives, and the three residuals.
/// </summary>
internal sealed class ViewJacobian(ViewTarget view, LobeUnknowns unknowns)
{
    // Under a lamp that outshines the sky, a negative response is a black or coloured hole, which the tone curve's
    // tangent does not foresee. So the loss for a light is residual^2 + HoleWeight min(model, 0)^2.
    private const float HoleWeight = 20;

    private static readonly Vector3[] OnlyIn = [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ];

    private readonly int width = ColumnCount(unknowns);
    private readonly float[] products = new float[ColumnCount(unknowns) * ColumnCount(unknowns)];

    // For each unknown of a block, and then each level: its column, and the factor on that in each channel.
    private readonly (int Column, Vector3 Factor)[] derivatives = new (int, Vector3)[unknowns.Block + unknowns.Lobes];

    private int FirstResidual => width - Channels;

    public static int ColumnCount(LobeUnknowns unknowns) => unknowns.Block - unknowns.Lobes + Channels;

    /// <summary>Returns the loss. The columns are scratch space.</summary>
    public float Linearize(Lobe[] lobes, KernelResponse[] kernels, Wide[] columns)
    {
        view.Responses.CopyTo(columns, FirstResidual * Columns.Length);
        for (int i = 0, response = 0; i < lobes.Length; response += unknowns.Parts(i) - 1, i++)
        {
            LobePose pose = lobes[i].At(view.Place);
            Vector3 weight = pose.Weight.ToVector3();
            kernels[i].Differentiate(pose, lobes[i].IsPair, view.Scales, columns.AsSpan(response * Columns.Length));
            for (int channel = 0; channel < Channels; channel++)
            {
                Columns.AddScaled(columns.Column(FirstResidual + channel), columns.Column(response), -weight[channel]);
                derivatives[unknowns.At(0, i, channel)] = (response, OnlyIn[channel]);
            }

            derivatives[unknowns.Block + i] = (response + 1, weight);
            for (int offset = 0; offset < lobes[i].LookUps; offset++)
            {
                derivatives[unknowns.At(0, i, Channels + offset)] = (response + 2 + offset, weight);
            }
        }

        float loss = GuardAgainstHoles(columns);
        for (int a = 0; a < width; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[(a * width) + b] = products[(b * width) + a] = Columns.Dot(
                    columns.Column(a),
                    columns.Column(b)
                );
            }
        }

        return loss;
    }

    /// <summary>The view's pose is a blend of two rows', so its equations are shared between their blocks.</summary>
    public void AddTo(SkylineSystem system)
    {
        var (before, toNext) = Filter.Locate(view.Place * (ViewAxis.Rows - 1), ViewAxis.Rows);
        double toHere = 1.0 - toNext;
        int block = unknowns.Block,
            here = before * block,
            next = here + block,
            levels = unknowns.Level(0) - block;
        for (int a = 0; a < derivatives.Length; a++)
        {
            ReadOnlySpan<float> row = products.AsSpan(derivatives[a].Column * width, width);
            Vector3 factor = derivatives[a].Factor * view.ChannelWeights.ToVector3();
            double pull = Vector3.Dot(factor, new(row[FirstResidual..]));
            system.Right[(a < block ? here : levels) + a] += pull * toHere;
            system.Right[(a < block ? next : levels) + a] += pull * toNext;
            for (int b = 0; b <= a; b++)
            {
                double entry = (double)row[derivatives[b].Column] * Vector3.Dot(factor, derivatives[b].Factor);
                if (b >= block)
                {
                    system[levels + a, levels + b] += entry;
                }
                else if (a >= block)
                {
                    system[levels + a, here + b] += entry * toHere;
                    system[levels + a, next + b] += entry * toNext;
                }
                else
                {
                    system[here + a, here + b] += entry * toHere * toHere;
                    system[next + a, next + b] += entry * toNext * toNext;
                    system[next + a, here + b] = system[next + b, here + a] += entry * toHere * toNext;
                }
            }
        }
    }

    // Scales the columns where there is a hole, so that they give the whole loss's gradient and a bound on its
    // curvature.
    private float GuardAgainstHoles(Wide[] columns)
    {
        Span<Wide> red = columns.Column(FirstResidual),
            green = columns.Column(FirstResidual + 1),
            blue = columns.Column(FirstResidual + 2);
        RgbWide loss = default;
        for (int i = 0; i < Columns.Length; i++)
        {
            RgbWide residual = new(red[i], green[i], blue[i]),
                wanted = new(view.Responses.Column(0)[i], view.Responses.Column(1)[i], view.Responses.Column(2)[i]),
                depth = (residual - wanted).NonNegative();
            loss += (residual * residual) + (depth * depth * HoleWeight);
            Wide stiffening = Select(depth.Largest > 0, new(MathF.Sqrt(1 + HoleWeight)), Wide.One);
            residual = (residual + (depth * HoleWeight)) / stiffening;
            (red[i], green[i], blue[i]) = (residual.R, residual.G, residual.B);
            for (int at = i; at < FirstResidual * Columns.Length; at += Columns.Length)
            {
                columns[at] *= stiffening;
            }
        }

        return Vector4.Dot(loss.Sum().ToVector4(), view.ChannelWeights.ToVector4());
    }
}
