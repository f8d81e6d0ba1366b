namespace EpiNotebooks;

/// <summary>The reproduction number along a run.</summary>
public static class EffectiveReproduction
{
    /// <summary>
    /// The number that R0 would be if the uninfected states, the parameters and the inputs had always been as they are
    /// at this time. So had any brake that the infected put on transmission, which makes it 1 at an endemic
    /// equilibrium.
    /// </summary>
    /// <exception cref="AnalysisException">It is undefined or infinite at this time.</exception>
    public static double Rt(this Trajectory run, double time)
    {
        var step = run.Steps[run.StepIndex(run.Checked(time))];
        var model = run.Model.InTheLongRun();
        var slopes = InfectionSlopes.Of(model);
        var parameters = Frozen.Parameters(model, step.Values.Parameters, time);
        var state = step.State(time)[..model.Equations.Count];

        // The losses during a fixed duration are frozen too.
        foreach (var exposure in model.Definition.Holdings.Where(each => model.Definition.Shown.IsHidden(each.State)))
        {
            var amount = model.Equations.RoutineOf(exposure.Amount);
            state[exposure.State] = amount.Evaluate(time, model.Equations.AtRest(state), parameters, [])[0];
        }

        var values =
            step.Regime.Slides.Length == 0
                ? slopes.At(time, state, parameters)
                : WhileSliding(run, slopes, step, time, state);
        if (!values.AllFinite())
            throw new AnalysisException($"Rt is undefined at t = {Numbers.Text(time)}: a rate has no finite slope");

        // Cases from outside, as in S -> I : εS, are nobody's offspring and are left out.
        slopes.RequireClosed(time, state, parameters, IsSusceptible);
        var delays = slopes.Delays.Evaluate(time, [], parameters, []);
        return new EdgeCheck(model, new GenerationMatrices(slopes, values, delays)).CheckedRadius();

        bool IsSusceptible(int candidate) =>
            slopes.Entries.Any(entry =>
                slopes.Terms[entry.Term] is { IsInfection: true } each && each.Term.From == candidate
            );
    }

    /// <summary>While a switch holds the solution on its threshold, the rates are a mix of its two sides.</summary>
    private static double[] WhileSliding(Trajectory run, InfectionSlopes slopes, Step step, double time, double[] state)
    {
        if (run.Model.Equations.Lags.Length > 0)
        {
            throw new AnalysisException(
                $"Rt is undefined at t = {Numbers.Text(time)}: a switch holds this delay model on its threshold"
            );
        }
        var rates = SwitchedRates.Of(run.Model.Solving);
        var frozen = new Routine(Array.ConvertAll(slopes.Values, rates.Freeze));
        return Sliding.Mix(frozen, rates, step.Regime, time, state, step.Values.Parameters);
    }
}
