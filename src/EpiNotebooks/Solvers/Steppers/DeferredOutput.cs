namespace EpiNotebooks;

/// <summary>
/// Works out the inside of a run's steps when it is first read, by taking each again. Dense output is nearly half the
/// cost of a step, and many runs are read only at their end. The values are the same either way.
/// </summary>
internal sealed class DeferredOutput(Equations equations, ErrorScale scale)
{
    // A model whose run is read inside more steps than this gets its dense output at once from then on.
    private const int MostRetaken = 8;

    private readonly Lock _lock = new();
    private RightHandSide? _system;
    private Dop853? _method;
    private int _retaken;

    public int Count => equations.Count;

    /// <summary>Null where the solver reads inside its steps, or a rate might have no value there.</summary>
    public static DeferredOutput? For(RightHandSide system, ErrorScale scale) =>
        system is { Past: null, Rates: { IsDefinedEverywhere: true, IsReadInside: false } rates }
        && !Array.Exists(rates.Surfaces, surface => surface.DependsOnSolution)
            ? new DeferredOutput(system.Equations, scale)
            : null;

    public double[] Coefficients(Step step, ReadOnlySpan<double> state, ReadOnlySpan<double> rate)
    {
        lock (_lock)
        {
            _system ??= new RightHandSide(equations, step.Values, past: null);
            _method ??= new Dop853(_system, scale);
            _system.Values = step.Values;
            _system.Regime = step.Regime;
            if (++_retaken == MostRetaken)
                _system.Rates.IsReadInside = true;
            return _method.Retake(step.Start, state, rate, step.Length)
                ?? throw new SimulationException(
                    $"a rate is not finite just after t = {Numbers.Text(step.Start)}",
                    step.Start
                );
        }
    }
}
