using System.Numerics;
using static EpiNotebooks.Dop853Tableau;
using static EpiNotebooks.Padding;

namespace EpiNotebooks;

/// <summary>The explicit method, of order 8.</summary>
internal sealed class Dop853(RightHandSide system, ErrorScale scale, DeferredOutput? deferred = null)
    : Stepper(system, scale)
{
    private const int MostSweeps = 8;
    private const int RecentStores = 16;

    // A trough is no deeper than the step times the change of slope, unless the slope itself turns within the step.
    private const double TroughMargin = 2;

    // The estimate is for the end of a step. Inside it the dense output errs several times as much.
    private const double DenseOutputMargin = 6;

    // These arrays are padded to whole vectors.
    private readonly double[][] _stages = Array.ConvertAll(Nodes, _ => Padded(system.Count));
    private readonly double[] _start = Padded(system.Count);
    private readonly double[] _point = Padded(system.Count);
    private readonly double[] _sum = Padded(system.Count);
    private readonly double[] _zero = Padded(system.Count);
    private readonly double[][] _estimates = Array.ConvertAll(StageSum.Estimates, _ => Padded(system.Count));

    private double[]? _fusedInputs;
    private double[]? _fusedResults;
    private double[][]? _fusedTargets;

    public override int ErrorOrder => 8;

    public override double Growth(double error) => 1 / Math.Sqrt(Math.Sqrt(Math.Sqrt(error)));

    public override (double Error, Step? Step) Attempt(double time, double[] state, double[] rate, double length)
    {
        state.AsSpan().CopyTo(_start);
        rate.AsSpan().CopyTo(_stages[0]);
        if (System.Past is not { } past || !past.ReachesInto(length))
            return Sweep(time, state, length, giveUpAbove: 1);

        // The step reads its own future, so it is repeated on its own result until that stops changing.
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var guess = past.Trial;
            var (error, step) = Sweep(time, state, length, giveUpAbove: sweep < 2 ? double.MaxValue : 1e3);
            if (step is null)
                return (error, null);
            past.Trial = step;
            if (guess is not null && Change(guess, step) < 0.05)
                return (error, error <= 1 ? step : null);
        }
        return (double.NaN, null);
    }

    /// <summary>The dense output of a step that was accepted without it.</summary>
    public double[]? Retake(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> rate, double length)
    {
        state.CopyTo(_start);
        rate.CopyTo(_stages[0]);
        TakeAllStages(time, length);
        return Coefficients(length);
    }

    private double Change(Step before, Step after)
    {
        for (var i = 0; i < Count; i++)
            _sum[i] = Gap(i, after.End) + Gap(i, after.Start + after.Length / 2);
        return Scale.Norm(_sum);

        double Gap(int state, double time) => Math.Abs(after.RawValue(state, time) - before.RawValue(state, time));
    }

    private (double Error, Step? Step) Sweep(double time, double[] state, double length, double giveUpAbove)
    {
        var isFused = TakeFusedStages(deferred is null ? System.Rates.Fused : System.Rates.FusedToTheEnd, time, length);
        if (!isFused)
            TakeStages(time, length);
        var error = Error(state);
        if (!(error <= giveUpAbove))
            return (error, null);

        if (!isFused)
            TakeNewRate(time, length);
        EstimateFastestRate();
        if (deferred is not null && StaysAboveZero(length))
            return (error, new Step(time, length, deferred, state, _stages[0].AsSpan(0, Count), Next));

        if (!isFused)
            TakeDenseStages(time, length);
        else if (deferred is not null)
            TakeAllStages(time, length);
        return Coefficients(length) is { } coefficients
            ? (error, new Step(time, length, coefficients))
            : (double.NaN, null);
    }

    /// <summary>False if a state is negative at an end, or passes a trough that might reach below zero.</summary>
    private bool StaysAboveZero(double length)
    {
        var holds = Vector<long>.AllBitsSet;
        for (var i = 0; i < _start.Length; i += Vector<double>.Count)
        {
            var lowest = Vector.Min(At(_start, i), At(Next, i));
            var (rate, nextRate) = (At(_stages[0], i), At(NextRate, i));
            var hasTrough = Vector.LessThanOrEqual(rate, default) & Vector.GreaterThan(nextRate, default);
            var isShallow = Vector.GreaterThan(lowest, TroughMargin * length * (nextRate - rate));
            var isSound = Vector.GreaterThanOrEqual(lowest, default) & Vector.Equals(nextRate * 0, default);
            holds &= isSound & (isShallow | ~hasTrough);
        }
        return holds == Vector<long>.AllBitsSet;
    }

    private void TakeAllStages(double time, double length)
    {
        TakeStages(time, length);
        TakeNewRate(time, length);
        TakeDenseStages(time, length);
    }

    private void TakeStages(double time, double length)
    {
        for (var stage = 1; stage < NewPoint; stage++)
            Evaluate(stage, time, length);
        Combine(_start, length, StageSum.Advance, _sum).AsSpan(0, Count).CopyTo(Next);
        for (var k = 0; k < StageSum.Errors; k++)
            Combine(_zero, length, StageSum.Estimates[k], _estimates[k]);
    }

    private void TakeNewRate(double time, double length)
    {
        System.Evaluate(time + length, Next, _stages[NewPoint]);
        _stages[NewPoint].AsSpan(0, Count).CopyTo(NextRate);
    }

    private void TakeDenseStages(double time, double length)
    {
        for (var stage = NewPoint + 1; stage < Nodes.Length; stage++)
            Evaluate(stage, time, length);
        for (var k = StageSum.Errors; k < _estimates.Length; k++)
            Combine(_zero, length, StageSum.Estimates[k], _estimates[k]);
    }

    /// <summary>Takes the stages all at once, if it can.</summary>
    private bool TakeFusedStages(FusedStages? fused, double time, double length)
    {
        if (fused is null || System.Regime.Slides.Length > 0)
            return false;
        if (fused.Native is not { } native)
        {
            fused.CountStep();
            return false;
        }

        var count = Count;
        var inputs = _fusedInputs ??= new double[2 * count + 1];
        for (var i = 0; i < count; i++)
        {
            inputs[i] = _start[i];
            inputs[count + i] = _stages[0][i];
        }
        inputs[^1] = length;
        var targets = _fusedTargets ??= [
            Next,
            NextRate,
            _point,
            _stages[NewPoint - 1],
            .. deferred is null ? _estimates : _estimates[..StageSum.Errors],
        ];
        var results = _fusedResults ??= new double[targets.Length * count];
        native(time, inputs, System.Parameters, System.Regime.Signs, results);

        var place = 0;
        foreach (var target in targets)
        {
            for (var i = 0; i < count; i++)
                target[i] = results[place++];
        }
        return true;
    }

    private double Error(double[] state)
    {
        Scale.Weigh(state, Next);
        var third = Scale.Norm(_estimates[0]);
        var fifth = Scale.Norm(_estimates[1]);
        return fifth == 0 ? 0 : DenseOutputMargin * fifth / Math.Sqrt(1 + 0.01 * (third / fifth) * (third / fifth));
    }

    /// <summary>
    /// The last stage and the new point are both at the end of the step, so their difference probes the Jacobian.
    /// </summary>
    private void EstimateFastestRate()
    {
        var (apart, change) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var i = 0; i < _point.Length; i += Vector<double>.Count)
        {
            var weights = At(Scale.Weights, i);
            apart += Vector.Abs(At(Next, i) - At(_point, i)) * weights;
            change += Vector.Abs(At(NextRate, i) - At(_stages[NewPoint - 1], i)) * weights;
        }
        const double Rounding = 1e-14;
        FastestRate = Vector.Sum(apart) * Scale.Tolerance > Rounding ? Vector.Sum(change) / Vector.Sum(apart) : 0;
    }

    /// <summary>Null if a stage was not finite.</summary>
    private double[]? Coefficients(double length)
    {
        var coefficients = GC.AllocateUninitializedArray<double>(Count * Step.Terms);
        var (rate, next, nextRate) = (_stages[0], Next, NextRate);
        var (fourth, fifth, sixth, seventh) = (_estimates[2], _estimates[3], _estimates[4], _estimates[5]);
        for (var i = 0; i < next.Length; i++)
        {
            var c = coefficients.AsSpan(i * Step.Terms, Step.Terms);
            c[0] = _start[i];
            c[1] = next[i] - c[0];
            c[2] = length * rate[i] - c[1];
            c[3] = c[1] - length * nextRate[i] - c[2];
            (c[4], c[5], c[6], c[7]) = (fourth[i], fifth[i], sixth[i], seventh[i]);
            if (!double.IsFinite(c[3] + c[4] + c[5] + c[6] + c[7]))
                return null;
        }
        return coefficients;
    }

    /// <summary>
    /// The newest stage is added last, and its end one number at a time: a vector load would stall on the stores that
    /// just wrote it.
    /// </summary>
    private void Evaluate(int stage, double time, double length)
    {
        var weights = Stages[stage].AsSpan();
        var point = Combine(_start, length, StageSum.Older[stage], _point).AsSpan(0, Count);
        var newest = _stages[weights.Length - 1];
        var weight = length * weights[^1];
        var i = 0;
        for (; i + RecentStores < point.Length; i += Vector<double>.Count)
        {
            Vector
                .MultiplyAddEstimate(new(weight), new Vector<double>(newest, i), new Vector<double>(_point, i))
                .CopyTo(_point, i);
        }
        for (; i < point.Length; i++)
            point[i] = double.MultiplyAddEstimate(weight, newest[i], point[i]);
        System.Evaluate(time + Nodes[stage] * length, _point, _stages[stage]);
    }

    private double[] Combine(double[] origin, double length, StageSum sum, double[] result)
    {
        sum.Evaluate(_stages, origin, length, result);
        return result;
    }
}
