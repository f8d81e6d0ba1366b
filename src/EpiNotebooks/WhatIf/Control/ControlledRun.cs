namespace EpiNotebooks;

/// <summary>A <see cref="ControlledSystem"/> solved under one plan.</summary>
internal sealed class ControlledRun
{
    private readonly BoundHistory _history;
    private readonly double[] _starts;

    /// <exception cref="SimulationException">The run cannot reach the end.</exception>
    public ControlledRun(ControlledSystem system, PlanGrid plan)
    {
        (System, Plan, Model) = (system, plan, system.Following(plan));
        var own = History.Bind(null, Model);
        _history = own with { Initial = [.. own.Initial, .. new double[system.Problem.Integrands.Length]] };
        var integrator = new Integrator(system.Equations, Model, _history, system.Problem.Until, system.Tolerance);
        while (!integrator.IsDone)
        {
            if (integrator.Advance() is var step && step.End > step.Start)
                Steps.Add(step);
        }
        _starts = [.. Steps.Select(step => step.Start)];
        Final = integrator.State;
        AfterLastEvents = integrator.HasJumped ? integrator.Here : null;
    }

    public ControlledSystem System { get; }
    public PlanGrid Plan { get; }
    public Model Model { get; }
    public List<Step> Steps { get; } = [];
    public double[] Initial => _history.Initial;
    public double[] Final { get; }

    /// <summary>A step of no duration, if events fire at the very end.</summary>
    public Step? AfterLastEvents { get; }

    /// <summary>The nearest time that is strictly inside a step, so that a jump at its end is seen from within.</summary>
    public static double Inside(Step step, double time)
    {
        var inset = Math.Min(16 * Crossings.Resolution * step.End, (step.End - step.Start) / 2);
        return Math.Max(step.Start + inset, Math.Min(time, step.End - inset));
    }

    /// <summary>The place of the last step that starts at or before a time.</summary>
    public int StepAt(double time) =>
        Array.BinarySearch(_starts, time) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    /// <summary>What the rates read at a time in a step, or a little past its end.</summary>
    public Arguments At(Step step, double time)
    {
        var equations = System.Equations;
        var inputs = new double[equations.Inputs.Length];
        for (var state = 0; state < equations.Count; state++)
            inputs[state] = step.Value(state, time);
        for (var lag = 0; lag < equations.Lags.Length; lag++)
        {
            var earlier = (time > step.End ? time : Inside(step, time)) - step.Values.Delays[lag];
            var state = equations.Lags[lag].State;
            inputs[equations.Count + lag] =
                earlier < 0 ? _history.Value(state, earlier) : Steps[StepAt(earlier)].Value(state, earlier);
        }
        return new Arguments(time, inputs, step.Values.Parameters, step.Regime.Signs);
    }
}
