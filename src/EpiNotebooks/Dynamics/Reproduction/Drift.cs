namespace EpiNotebooks;

/// <summary>
/// Follows a disease-free population that grows or shrinks for ever. Where infection goes by shares, as in βSI/N, its
/// slopes settle all the same.
/// </summary>
internal static class Drift
{
    public const string Warning =
        "without infection the population never settles. R0 is the threshold for the number of cases, "
        + "and not for their share";

    private const int MostSteps = 20_000;
    private const double Horizon = 1e15;
    private const double Tolerance = 1e-12;
    private const double Settled = 1e-10;
    private const double Extreme = 1e100;

    // The slopes are compared each time that a state has changed by this factor.
    private const double Stride = 10;

    /// <summary>A state with the final proportions, and the slopes there. Null if those never settle.</summary>
    public static (double[] State, double[] Slopes)? Limit(Model model, double[] parameters)
    {
        try
        {
            return Follow(model, parameters);
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            return null;
        }
    }

    private static (double[] State, double[] Slopes)? Follow(Model model, double[] parameters)
    {
        var slopes = InfectionSlopes.Of(model);
        var system = DiseaseFree.Of(model).System;
        var start = system.Start;
        var history = new BoundHistory(start, (state, _) => start[state], []);
        var run = new Integrator(Timeless(system.Equations), parameters, model.Delays, history, Horizon, Tolerance);
        List<Step> steps = [];
        var marked = start;
        var first = slopes.At(0, start, parameters);
        double[]? last = null;
        while (steps.Count < MostSteps && !run.IsDone && run.State.MaxNorm() is < Extreme and > 1 / Extreme)
        {
            steps.Add(run.Advance());
            if (!run.State.Where((value, i) => IsFar(value, marked[i])).Any())
                continue;
            marked = [.. run.State];
            var past = model.Equations.Lags.Select((lag, k) => Earlier(lag.State, run.Time - model.Delays[k]));
            var values = slopes.Routine.Evaluate(0, [.. marked, .. past], parameters, []);
            var hasMoved = IsFar(marked.MaxNorm(), start.MaxNorm());
            if (hasMoved && last is not null && values.Select((value, i) => IsSettled(value, i)).All(each => each))
                return (marked, values);
            last = values;
        }
        return null;

        bool IsSettled(double value, int entry) =>
            Math.Abs(value - last[entry]) <= Settled * Math.Max(Math.Abs(value), Math.Abs(first[entry]));

        double Earlier(int state, double time) =>
            steps.FindLast(step => step.Start <= time)?.Value(state, time) ?? start[state];
    }

    private static bool IsFar(double value, double from) =>
        Math.Abs(value) > Stride * Math.Abs(from) || Math.Abs(from) > Stride * Math.Abs(value);

    /// <summary>All states count as infected, so that the solver's floor follows a shrinking population down.</summary>
    private static Equations Timeless(Equations cured)
    {
        var frozen = Rewriter.ReplacingInputs(input => input.Op == Op.Time ? cured.Graph.Zero : input);
        int[] all = [.. Enumerable.Range(0, cured.Count)];
        return new Equations(
            cured.Graph,
            cured.States,
            frozen.Rewrite(cured.Rates),
            cured.Lags,
            cured.NonNegative,
            all
        );
    }
}
