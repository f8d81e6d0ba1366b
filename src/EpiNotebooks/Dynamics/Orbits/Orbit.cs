using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// A periodic solution, stable or not. A quantity is a state, a let, an expression or a flow, as in
/// <see cref="Trajectory"/>.
/// </summary>
public sealed class Orbit
{
    // A tally keeps running if a period adds more than this share to it.
    private const double LeastGain = 1e-6;
    private const int PolishedPeaks = 3;

    private readonly OrbitSystem _system;
    private readonly Lazy<Complex[]> _multipliers;

    internal Orbit(OrbitContinuation branch, Cycle cycle)
    {
        _system = branch.System;
        Cycle = cycle;
        Model = _system.ModelAt(cycle.Parameter);
        _multipliers = new(() =>
            new Monodromy(_system, cycle, branch.Scales.At(cycle)).Multipliers(1 + _system.Replaced.Length)
        );
    }

    /// <summary>The model, with the parameter values at which this is a solution.</summary>
    public Model Model { get; }

    /// <summary>The value of the parameter that is varied.</summary>
    public double Value => Cycle.Parameter;

    public double Period => Cycle.Period;

    /// <summary>
    /// The largest Floquet multipliers, by modulus, and all outside the unit circle. Those that must be 1 are left out.
    /// </summary>
    public IReadOnlyList<Complex> Multipliers => _multipliers.Value.AsReadOnly();

    /// <summary>
    /// The modulus of the first multiplier: the factor by which a small deviation grows in one period.
    /// </summary>
    public double LeadingMultiplier => Multipliers.Count == 0 ? 0 : Multipliers[0].Magnitude;

    public int UnstableMultipliers => Multipliers.Count(multiplier => multiplier.Magnitude > 1);

    public bool IsStable => LeadingMultiplier < 1;

    internal Cycle Cycle { get; }

    internal string Parameter => _system.Range.Name;

    /// <summary>The times of the mesh's nodes, which are close together where the orbit changes fast.</summary>
    internal IEnumerable<double> Times =>
        Enumerable.Range(0, Cycle.Mesh.Nodes).Select(node => Period * Cycle.Mesh.Position(node)).Prepend(0);

    /// <summary>
    /// A quantity at any time. Where on the orbit time 0 lies is arbitrary. A tally that keeps running is infinite.
    /// </summary>
    public double this[string quantity, double time] =>
        double.IsFinite(time)
            ? Follow(quantity)(time)
            : throw new InputException($"the time is {Numbers.Text(time)}, but must be a finite number");

    public double Max(string quantity) => Extreme(quantity, 1);

    public double Min(string quantity) => Extreme(quantity, -1);

    public override string ToString() =>
        $"{(IsStable ? "Stable" : "Unstable")} orbit at {Parameter} = {Numbers.Text(Value)}, "
        + $"with period {Numbers.Text(Period)}";

    internal Func<double, double> Follow(string quantity)
    {
        var expression = Model.Definition.Quantity(quantity);
        var routine = Model.Equations.RoutineOf(expression);
        var running = _system
            .Replaced.Select(
                (state, index) => (State: state, Gain: Cycle.Unknowns[Cycle.ProfileLength + index] * Period)
            )
            .Where(each =>
                _system.Conservation.IsTally[each.State]
                && Math.Abs(each.Gain) > LeastGain * Cycle.Values(each.State).Max(Math.Abs)
            )
            .ToArray();
        return time =>
        {
            var inputs = _system.InputsAt(Model, Cycle, time / Period);
            foreach (var (state, gain) in running)
                inputs[state] = gain * double.PositiveInfinity;
            return routine.Evaluate(0, inputs, Model.ParameterValues, [])[0];
        };
    }

    private double Extreme(string quantity, int sign)
    {
        var value = Follow(quantity);
        double[] times = [Times.ElementAt(^2) - Period, .. Times];
        var heights = Array.ConvertAll(times, Height);
        var peaks = Enumerable
            .Range(1, times.Length - 2)
            .Where(i => heights[i] > heights[i - 1] && heights[i] >= heights[i + 1]);
        var highest = peaks.OrderByDescending(i => heights[i]).Take(PolishedPeaks);
        var polished = highest.Select(i => Height(Search.Maximum(Height, times[i - 1], times[i + 1])));
        return sign * polished.Concat(heights).Max();

        double Height(double time) => sign * value(time);
    }
}
