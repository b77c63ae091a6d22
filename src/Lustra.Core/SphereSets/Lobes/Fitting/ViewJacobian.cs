using static Lustra.SphereSets.Lobes.Fitting.LobeUnknowns;

namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// One view's part of the loss and of the normal equations. In each channel the model is
/// <c>m = sum over lobes of w K(level, tilt, side)</c>, with K the <see cref="KernelResponse"/>. So <c>dm/dw = K</c>,
/// and <c>dm/dp = w dK/dp</c> for any other parameter p. Each column of the Jacobian is therefore one of the
/// <see cref="JacobianColumns"/> times a factor for each channel, and their dot products give all of J^T J and J^T r.
/// </summary>
internal sealed class ViewJacobian(ViewTarget view, LobeUnknowns unknowns)
{
    private const float NegativeWeight = 20;

    private readonly int width = ColumnCount(unknowns);
    private readonly float[] products = new float[ColumnCount(unknowns) * ColumnCount(unknowns)];

    // For each unknown of a block, and then each level: its column, and the factor on that in each channel.
    private readonly (int Column, Vector3 Factor)[] derivatives = new (int, Vector3)[unknowns.Block + unknowns.Lobes];

    private int FirstResidual => width - Channels;

    public static JacobianColumns CreateColumns(LobeUnknowns unknowns) =>
        new(ColumnCount(unknowns) - Channels, Columns.Length, NegativeWeight);

    /// <summary>Returns the loss. The columns are scratch space.</summary>
    public float Linearize(Lobe[] lobes, KernelResponse[] kernels, JacobianColumns columns)
    {
        view.Responses.CopyTo(columns.From(FirstResidual));
        for (int i = 0, response = 0; i < lobes.Length; response += unknowns.Parts(i) - 1, i++)
        {
            LobePose pose = lobes[i].At(view.Place);
            Vector3 weight = pose.Weight.ToVector3();
            kernels[i].Differentiate(pose, lobes[i].IsPair, view.Scales, columns.From(response));
            for (int channel = 0; channel < Channels; channel++)
            {
                Columns.AddScaled(columns.Residual(channel), columns[response], -weight[channel]);
                derivatives[unknowns.At(0, i, channel)] = (response, JacobianColumns.OnlyIn[channel]);
            }

            derivatives[unknowns.Block + i] = (response + 1, weight);
            for (int offset = 0; offset < lobes[i].LookUps; offset++)
            {
                derivatives[unknowns.At(0, i, Channels + offset)] = (response + 2 + offset, weight);
            }
        }

        float loss = columns.FoldInPenalty(view);
        columns.WriteProducts(products);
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
            double right = Vector3.Dot(factor, new(row[FirstResidual..]));
            system.Right[(a < block ? here : levels) + a] += right * toHere;
            system.Right[(a < block ? next : levels) + a] += right * toNext;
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

    private static int ColumnCount(LobeUnknowns unknowns) => unknowns.Block - unknowns.Lobes + Channels;
}
