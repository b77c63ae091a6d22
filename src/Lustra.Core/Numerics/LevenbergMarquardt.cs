namespace Lustra.Numerics;

/// <summary>A nonlinear least-squares problem, whose loss T is a double, or a vector with one problem a lane.</summary>
internal interface ILeastSquares<TPoint, T>
{
    /// <summary>Whether the last step was too small to be worth trying.</summary>
    bool HasConverged => false;

    T Loss(TPoint point);

    /// <summary>Builds the normal equations. The last call of <see cref="Loss"/> was for this point.</summary>
    void Linearize(TPoint point) { }

    /// <summary>Where the damped equations lead; the point itself if they have no solution.</summary>
    TPoint Step(TPoint point, T damping);

    /// <summary>Moves to a trial that has the lower loss in at least one lane.</summary>
    void Accept(ref TPoint point, TPoint trial) => point = trial;
}

/// <summary>
/// Levenberg-Marquardt: with residuals r and their Jacobian J, each trial solves
/// <c>(J^T J + damping D) step = -J^T r</c> for a diagonal D of the problem's choice. A trial that lowers the loss is
/// accepted, and the damping shrinks. Otherwise the damping grows, and the same equations are solved again.
/// </summary>
/// <param name="MaxTrials">Counts both those that are accepted and those that are not.</param>
/// <param name="FirstDamping">That of the first trial.</param>
/// <param name="Shrink">Multiplies the damping after an accepted trial.</param>
/// <param name="Grow">Multiplies it after a rejected one.</param>
internal sealed record LevenbergMarquardt(
    int MaxTrials,
    double FirstDamping = 0.03,
    double Shrink = 0.4,
    double Grow = 6
)
{
    private const int MaxRejectionsInARow = 8;

    public int MaxAccepted { get; init; } = int.MaxValue;

    public double MinDamping { get; init; }

    public double MinDampingAfterRejection { get; init; }

    /// <summary>A step that removes less than this share of the loss is slow.</summary>
    public double MinGain { get; init; } = 0.003;

    /// <summary>This many slow steps in a row end the search.</summary>
    public int MaxSlowSteps { get; init; } = 2;

    public TPoint Minimize<TPoint>(ILeastSquares<TPoint, double> problem, TPoint start) =>
        Minimize<TPoint, double, Doubles>(problem, start, problem.Loss(start));

    /// <summary>From a point whose loss was just taken. Each lane has its own damping, but all stop together.</summary>
    public TPoint Minimize<TPoint, T, TMath>(ILeastSquares<TPoint, T> problem, TPoint point, T loss)
        where T : struct
        where TMath : struct, IArithmetic<T>
    {
        T damping = TMath.Max(default, FirstDamping);
        var (accepted, rejected, slow) = (0, 0, 0);
        for (int i = 0; i < MaxTrials && accepted < MaxAccepted && slow < MaxSlowSteps; i++)
        {
            if (rejected == 0)
            {
                problem.Linearize(point);
            }

            TPoint trial = problem.Step(point, damping);
            if (problem.HasConverged)
            {
                break;
            }

            T trialLoss = problem.Loss(trial),
                shrunk = TMath.Max(TMath.Scale(damping, Shrink), MinDamping),
                grown = TMath.Max(TMath.Scale(damping, Grow), MinDampingAfterRejection);
            damping = TMath.IfLess(trialLoss, loss, shrunk, grown);
            if (TMath.AnyLess(trialLoss, loss))
            {
                problem.Accept(ref point, trial);
                slow = TMath.AnyLess(trialLoss, TMath.Scale(loss, 1 - MinGain)) ? 0 : slow + 1;
                (loss, accepted, rejected) = (TMath.IfLess(trialLoss, loss, trialLoss, loss), accepted + 1, 0);
            }
            else if (++rejected == MaxRejectionsInARow)
            {
                break;
            }
        }

        return point;
    }
}
