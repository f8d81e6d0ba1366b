using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace EpiNotebooks;

/// <summary>
/// Looks for a case that breaks a theorem: where its margin is least, and near the edge of its hypotheses.
/// </summary>
internal static class CounterexampleSearch
{
    private const int Starts = 4;
    private const int TrialsPerRange = 12;
    private const int LeastTrials = 60;
    private const double FirstStep = 0.2;

    // The simplex needs a finite value outside the hypotheses.
    private const double Outside = 1e100;

    /// <summary>A failing case among those that only just meet the conditions; or null.</summary>
    public static Model? NearTheEdge(Hypotheses cases, Func<Model, bool> holds)
    {
        var near = cases.NearTheEdge;
        var fails = Parallelism.Map(near, model => model.OrNaN(each => holds(each) ? 0 : 1) == 1);
        return near.Where((_, place) => fails[place]).FirstOrDefault();
    }

    /// <summary>The case with the least margin, by Nelder and Mead's method from the tightest cases.</summary>
    public static (Model Model, double Margin) Run(Hypotheses cases, double[] margins, Func<Model, double> margin)
    {
        var tightest = Enumerable.Range(0, cases.Count).OrderBy(index => margins[index]).Take(Starts).ToArray();
        var descents = Parallelism.Map(tightest, index => Descend(cases, index, margins[index], margin));
        return descents.MinBy(descent => descent.Margin);
    }

    private static (Model Model, double Margin) Descend(
        Hypotheses cases,
        int start,
        double atStart,
        Func<Model, double> margin
    )
    {
        var best = cases[start];
        var least = atStart;
        var point = Vector<double>.Build.DenseOfArray(cases.PointOf(start));
        var inwards = point.Map(share => share < 0.5 ? FirstStep : -FirstStep, Zeros.Include);
        var budget = Math.Max(LeastTrials, TrialsPerRange * point.Count);
        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Objective),
                point,
                inwards,
                convergenceTolerance: 0,
                budget
            );
        }
        catch (MaximumIterationsException)
        {
            // The search always spends its budget. The best case is kept on the way.
        }
        return (best, least);

        double Objective(Vector<double> shares)
        {
            if (cases.At(shares) is not { } model)
                return Outside;
            var value = model.OrNaN(margin);
            if (double.IsNaN(value))
                return Outside;
            if (value < least)
                (best, least) = (model, value);
            return Math.Clamp(value, -Outside, Outside);
        }
    }
}
