using System.Numerics;
using System.Runtime.CompilerServices;
using static EpiNotebooks.Dop853Tableau;

namespace EpiNotebooks;

/// <summary>The explicit method, of order 8.</summary>
internal sealed class Dop853(RightHandSide system, ErrorScale scale) : Stepper(system, scale)
{
    private const int MostSweeps = 8;

    // The estimate is for the end of a step. Inside it the dense output errs several times as much.
    private const double DenseOutputMargin = 6;

    // These arrays are padded to whole vectors.
    private readonly double[][] _stages = Array.ConvertAll(Nodes, _ => Padded(system.Count));
    private readonly double[] _start = Padded(system.Count);
    private readonly double[] _point = Padded(system.Count);
    private readonly double[] _sum = Padded(system.Count);
    private readonly double[] _zero = Padded(system.Count);

    public override int ErrorOrder => 8;

    public override (double Error, Step? Step) Attempt(double time, double[] state, double[] rate, double length)
    {
        for (var i = 0; i < state.Length; i++)
            (_start[i], _stages[0][i]) = (state[i], rate[i]);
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

    private static double[] Padded(int count) =>
        new double[(count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count];

    private double Change(Step before, Step after)
    {
        for (var i = 0; i < Count; i++)
            _sum[i] = Gap(i, after.End) + Gap(i, after.Start + after.Length / 2);
        return Scale.Norm(_sum);

        double Gap(int state, double time) => Math.Abs(after.RawValue(state, time) - before.RawValue(state, time));
    }

    private (double Error, Step? Step) Sweep(double time, double[] state, double length, double giveUpAbove)
    {
        for (var stage = 1; stage < NewPoint; stage++)
            Evaluate(stage, time, length);
        Combine(_start, length, Stages[NewPoint], _sum);
        for (var i = 0; i < Next.Length; i++)
            Next[i] = _sum[i];

        var error = Error(state, length);
        if (!(error <= giveUpAbove))
            return (error, null);

        System.Evaluate(time + length, Next, _stages[NewPoint]);
        for (var i = 0; i < NextRate.Length; i++)
            NextRate[i] = _stages[NewPoint][i];
        EstimateFastestRate();
        for (var stage = NewPoint + 1; stage < Nodes.Length; stage++)
            Evaluate(stage, time, length);
        return Coefficients(length) is { } coefficients
            ? (error, new Step(time, length, coefficients))
            : (double.NaN, null);
    }

    private double Error(double[] state, double length)
    {
        Scale.Weigh(state, Next);
        var third = Scale.Norm(Combine(_zero, length, ThirdOrderError, _sum));
        var fifth = Scale.Norm(Combine(_zero, length, FifthOrderError, _sum));
        return fifth == 0 ? 0 : DenseOutputMargin * fifth / Math.Sqrt(1 + 0.01 * (third / fifth) * (third / fifth));
    }

    /// <summary>
    /// The last stage and the new point are both at the end of the step, so their difference probes the Jacobian.
    /// </summary>
    private void EstimateFastestRate()
    {
        double apart = 0,
            change = 0;
        for (var i = 0; i < Next.Length; i++)
        {
            apart += Math.Abs(Next[i] - _point[i]) * Scale.Weights[i];
            change += Math.Abs(NextRate[i] - _stages[NewPoint - 1][i]) * Scale.Weights[i];
        }
        FastestRate = apart * Scale.Tolerance > 1e-14 ? change / apart : 0;
    }

    /// <summary>Null if a stage was not finite.</summary>
    private double[]? Coefficients(double length)
    {
        var coefficients = new double[Count * Step.Terms];
        for (var k = 0; k < Dense.Length; k++)
        {
            Combine(_zero, length, Dense[k], _sum);
            for (var i = 0; i < Count; i++)
                coefficients[i * Step.Terms + 4 + k] = _sum[i];
        }
        for (var i = 0; i < Count; i++)
        {
            var c = coefficients.AsSpan(i * Step.Terms, Step.Terms);
            (c[0], c[1]) = (_start[i], Next[i] - _start[i]);
            c[2] = length * _stages[0][i] - c[1];
            c[3] = c[1] - length * NextRate[i] - c[2];
            if (!double.IsFinite(c[3] + c[4] + c[5] + c[6] + c[7]))
                return null;
        }
        return coefficients;
    }

    /// <summary>
    /// The newest stage is added last and one number at a time: a vector load would stall on the stores that just wrote
    /// it.
    /// </summary>
    private void Evaluate(int stage, double time, double length)
    {
        var weights = Stages[stage].AsSpan();
        var point = Combine(_start, length, weights[..^1], _point).AsSpan(0, Count);
        var newest = _stages[weights.Length - 1];
        var weight = length * weights[^1];
        for (var i = 0; i < point.Length; i++)
            point[i] = double.MultiplyAddEstimate(weight, newest[i], point[i]);
        System.Evaluate(time + Nodes[stage] * length, _point, _stages[stage]);
    }

    /// <summary>origin + length·Σ weight·stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] Combine(double[] origin, double length, ReadOnlySpan<double> weights, double[] result)
    {
        var stages = _stages.AsSpan(0, weights.Length);
        for (var i = 0; i < result.Length; i += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var stage = 0; stage < weights.Length; stage++)
            {
                sum = Vector.MultiplyAddEstimate(
                    new Vector<double>(stages[stage], i),
                    new Vector<double>(weights[stage]),
                    sum
                );
            }

            Vector
                .MultiplyAddEstimate(sum, new Vector<double>(length), new Vector<double>(origin, i))
                .CopyTo(result, i);
        }
        return result;
    }
}
