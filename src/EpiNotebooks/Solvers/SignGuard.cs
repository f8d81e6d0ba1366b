using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// Tells a value that is below zero by the solver's error, and is put back, from one that the model drives there.
/// </summary>
internal sealed class SignGuard(RightHandSide system, ErrorScale scale, Action<string> warn)
{
    private const int Samples = 16;

    // The slope at an end of a step is read over this share of the time between samples.
    private const double Nudge = 1e-6;

    private readonly double _depth = ErrorScale.DeepestFollowed(scale.Tolerance);
    private double[]? _largestBases;
    private TroughWatch? _troughs;

    /// <summary>
    /// The compartments that have not gone negative. The array is replaced when one does, since steps keep it.
    /// </summary>
    private bool[] _intact = system.Equations.NonNegative;

    public void CheckStart(double[] state) => CheckSigns(0, state, "from its initial value");

    public void CheckJump(double time, double[] state)
    {
        CheckSigns(time, state, "after an event");
        _troughs?.AfterJump(state);
    }

    /// <summary>Checks an accepted step, and clamps the state at its end. True if that changed the state.</summary>
    public bool Check(Step step, double[] state)
    {
        var clamped = false;
        if (HasTinyValue(state))
            LoseTinyValues(step.End, state);
        for (var i = 0; !step.StaysAboveZero && i < state.Length; i++)
        {
            if (!_intact[i] || step.LowerBound(i) >= 0 && state[i] >= 0)
                continue;
            if (TimeOfOverdraft(step, i) is { } time)
            {
                Lose(
                    i,
                    $"{system.Equations.States[i]} goes negative at t = {Numbers.Text(Math.Round(time, 12))}: "
                        + "a flow out of it does not stop when it is empty"
                );
            }
            else if (state[i] < 0)
            {
                (state[i], clamped) = (0, true);
            }
        }
        step.NonNegative = _intact;
        _troughs?.Check(step.End, state);
        return clamped;
    }

    /// <summary>The state whose rate takes a fractional power of a number that is clearly negative, or null.</summary>
    public int? StateWithBadRoot(double time, double[] state)
    {
        if (system.Rates.Roots is not var (bases, strictRates))
            return null;
        var inputs = system.Inputs(time, state);
        var values = bases.Evaluate(time, inputs, system.Parameters, system.Regime.Signs);
        _largestBases ??= new double[values.Length];
        var negative = false;
        for (var i = 0; i < values.Length; i++)
        {
            _largestBases[i] = Math.Max(_largestBases[i], values[i]);
            negative |= values[i] < -1e3 * scale.Tolerance * _largestBases[i];
        }
        var faulty = negative
            ? Array.FindIndex(strictRates.Evaluate(time, inputs, system.Parameters, system.Regime.Signs), double.IsNaN)
            : -1;
        return faulty < 0 ? null : faulty;
    }

    private bool HasTinyValue(double[] state)
    {
        var isTiny = Vector<long>.Zero;
        for (var i = 0; i < state.Length; i += Vector<double>.Count)
        {
            var size = Vector.Abs(Padding.At(state, i));
            isTiny |= Vector.LessThan(size, new(_depth)) & Vector.GreaterThan(size, default);
        }
        return isTiny != Vector<long>.Zero;
    }

    private void LoseTinyValues(double time, double[] state)
    {
        _troughs ??= new TroughWatch(system, _depth, warn);
        for (var i = 0; i < state.Length; i++)
        {
            if (Math.Abs(state[i]) < _depth && state[i] != 0)
                _troughs.Lose(i, time);
        }
    }

    /// <summary>When the state passes zero, if it would still be falling were it exactly zero.</summary>
    private double? TimeOfOverdraft(Step step, int state)
    {
        var rates = new double[system.Count];
        foreach (var time in TimesToProbe(step, state))
        {
            if (step.RawValue(state, time) >= -scale.Floor - 1e-13 * Math.Abs(step.RawValue(state, step.Start)))
                continue;
            var emptied = step.State(time);
            for (var i = 0; i < emptied.Length; i++)
                emptied[i] = _intact[i] ? Math.Max(emptied[i], 0) : emptied[i];
            system.Evaluate(time, emptied, rates);
            if (rates[state] * step.Length < -scale.Floor)
                return Search.Bisect(each => step.RawValue(state, each) < 0, step.Start, time);
        }
        return null;
    }

    /// <summary>
    /// Even samples of a step. A narrow dip lies beside the lowest of them, which may be at either end. Halfway down
    /// into it, the state is still falling.
    /// </summary>
    private static IEnumerable<double> TimesToProbe(Step step, int state)
    {
        var spacing = (step.End - step.Start) / Samples;
        var (behind, here) = (Depth(step.Start + Nudge * spacing), Depth(step.Start));
        for (var sample = 0; sample <= Samples; sample++)
        {
            var time = step.Start + spacing * sample;
            var (before, after) = (Math.Max(time - spacing, step.Start), Math.Min(time + spacing, step.End));
            var ahead = Depth(sample < Samples ? after : time - Nudge * spacing);

            // Beside an end there is a dip only if the state falls from there into the step.
            var isBesideDip =
                sample == 0 ? here >= ahead && behind > here
                : sample == Samples ? here > behind && ahead > here
                : here > behind && here >= ahead;
            if (isBesideDip && HalfwayDown(before, after) is { } falling)
                yield return falling;
            if (sample > 0)
                yield return time;
            (behind, here) = (here, ahead);
        }

        double? HalfwayDown(double before, double after)
        {
            var bottom = Search.Maximum(Depth, before, after);
            var half = Depth(bottom) / 2;
            return half > 0 ? Search.Bisect(each => Depth(each) > half, before, bottom) : null;
        }

        double Depth(double time) => -step.RawValue(state, time);
    }

    private void CheckSigns(double time, double[] state, string cause)
    {
        for (var i = 0; i < state.Length; i++)
        {
            if (_intact[i] && state[i] < 0)
                Lose(i, $"{system.Equations.States[i]} is negative at t = {Numbers.Text(time)}, {cause}");
        }
    }

    private void Lose(int state, string warning)
    {
        _intact = [.. _intact];
        _intact[state] = false;
        warn(warning);
    }
}
