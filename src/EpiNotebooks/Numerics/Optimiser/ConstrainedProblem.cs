namespace EpiNotebooks;

/// <summary>
/// A cost to minimise over variables from 0 to 1, subject to limits. A limit is a set of rows, and holds if none of
/// their excesses is above 0.
/// </summary>
internal abstract class ConstrainedProblem
{
    /// <summary>The weight of each variable in the length of a step. They add up to about 1.</summary>
    public abstract double[] Weights { get; }

    public abstract int[] LimitOfRow { get; }

    /// <summary>For each variable, the bounds at which a slope is infinite. A step may only approach those.</summary>
    public abstract (bool AtLow, bool AtHigh)[] IsSteep { get; }

    /// <summary>Null where the problem is not defined.</summary>
    public abstract Candidate? Evaluate(double[] x);
}

/// <summary>A point of a <see cref="ConstrainedProblem"/>.</summary>
/// <param name="X">The variables.</param>
/// <param name="Cost">What is minimised.</param>
/// <param name="Excesses">That of each row, in units in which 1 is large.</param>
/// <param name="Violations">For each limit, the largest of its excesses and 0.</param>
/// <param name="Expand">Works out the derivatives here.</param>
internal sealed record Candidate(
    double[] X,
    double Cost,
    double[] Excesses,
    double[] Violations,
    Func<LocalExpansion> Expand
);

/// <summary>The derivatives at a <see cref="Candidate"/>.</summary>
/// <param name="Gradient">That of the cost.</param>
/// <param name="Rows">The gradient of each excess. It may stop early, where its zeros begin.</param>
/// <param name="Hessian">The lower half of that of the cost plus the excesses, each times its multiplier.</param>
internal sealed record LocalExpansion(double[] Gradient, double[][] Rows, Func<double[], double[][]> Hessian);
