using System.Numerics;
using static EpiNotebooks.Padding;

namespace EpiNotebooks;

/// <summary>The explicit method, of order 8.</summary>
internal sealed class Dop853(RightHandSide system, ErrorScale scale, DeferredOutput? deferred = null)
    : Stepper(system, scale)
{
    private const int MostSweeps = 8;

    // A trough is no deeper than the step times the change of slope, unless the slope itself turns within the step.
    private const double TroughMargin = 2;

    // The estimate is for the end of a step. Inside it the dense output errs several times as much.
    private const double DenseOutputMargin = 6;

    private readonly StepRows _rows = new(system.Count);

    public override ReadOnlySpan<double> Next => _rows[StepRow.Next][..Count];

    public override ReadOnlySpan<double> NextRate => _rows[StepRow.NextRate][..Count];

    public override int ErrorOrder => 8;

    private SeparateStages Separate => field ??= new(System, _rows);

    public override double Growth(double error) => 1 / Math.Sqrt(Math.Sqrt(Math.Sqrt(error)));

    public override (double Error, Step? Step) Attempt(double time, double[] state, double[] rate, double length)
    {
        Begin(state, rate, length);
        if (System.Past is not { } past || !past.ReachesInto(length))
            return Sweep(time, giveUpAbove: 1);

        // The step reads its own future, so it is repeated on its own result until that stops changing.
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var guess = past.Trial;
            var (error, step) = Sweep(time, giveUpAbove: sweep < 2 ? double.MaxValue : 1e3);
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
        Begin(state, rate, length);
        Separate.TakeAll(time);
        return Coefficients();
    }

    private void Begin(ReadOnlySpan<double> state, ReadOnlySpan<double> rate, double length)
    {
        state.CopyTo(_rows[StepRow.Start]);
        rate.CopyTo(_rows[StepRow.Rate]);
        _rows.Length = length;
    }

    private double Change(Step before, Step after)
    {
        var gaps = _rows[StepRow.ThirdOrderError];
        for (var i = 0; i < Count; i++)
            gaps[i] = Gap(i, after.End) + Gap(i, after.Start + after.Length / 2);
        return Scale.Norm(gaps);

        double Gap(int state, double time) => Math.Abs(after.RawValue(state, time) - before.RawValue(state, time));
    }

    private (double Error, Step? Step) Sweep(double time, double giveUpAbove)
    {
        var isFused = TakeFusedStages(time);
        if (!isFused)
            Separate.TakeToTheEnd(time);
        var error = Error();
        if (!(error <= giveUpAbove))
            return (error, null);

        if (!isFused)
            Separate.TakeNextRate(time);
        EstimateFastestRate();
        if (deferred is not null && StaysAboveZero())
            return (error, new Step(time, _rows.Length, deferred, _rows.Ends));

        if (!isFused)
            Separate.TakeDense(time);
        else if (deferred is not null)
            Separate.TakeAll(time);
        return Coefficients() is { } coefficients
            ? (error, new Step(time, _rows.Length, coefficients))
            : (double.NaN, null);
    }

    /// <summary>Takes the stages all at once, if it can.</summary>
    private bool TakeFusedStages(double time)
    {
        var fused = deferred is null ? System.Rates.Fused : System.Rates.FusedToTheEnd;
        if (fused is null || System.Regime.Slides.Length > 0)
            return false;
        if (fused.Native is not { } native)
        {
            fused.CountStep();
            return false;
        }
        native(time, _rows.Numbers, System.Parameters, System.Regime.Signs, _rows.Numbers);
        return true;
    }

    private double Error()
    {
        Scale.Weigh(_rows[StepRow.Start], _rows[StepRow.Next]);
        var third = Scale.Norm(_rows[StepRow.ThirdOrderError]);
        var fifth = Scale.Norm(_rows[StepRow.FifthOrderError]);
        return fifth == 0 ? 0 : DenseOutputMargin * fifth / Math.Sqrt(1 + 0.01 * (third / fifth) * (third / fifth));
    }

    /// <summary>
    /// The last stage and the new point are both at the end of the step, so their difference probes the Jacobian.
    /// </summary>
    private void EstimateFastestRate()
    {
        var (rows, allWeights) = (_rows, Scale.Weights);
        var (apart, change) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var i = 0; i < rows.Width; i += Vector<double>.Count)
        {
            var weights = Load(allWeights, i);
            apart += Vector.Abs(rows[StepRow.Next, i] - rows[StepRow.LastPoint, i]) * weights;
            change += Vector.Abs(rows[StepRow.NextRate, i] - rows[StepRow.LastRate, i]) * weights;
        }
        const double Rounding = 1e-14;
        FastestRate = Vector.Sum(apart) * Scale.Tolerance > Rounding ? Vector.Sum(change) / Vector.Sum(apart) : 0;
    }

    /// <summary>False if a state is negative at an end, or passes a trough that might reach below zero.</summary>
    private bool StaysAboveZero()
    {
        var rows = _rows;
        var reach = new Vector<double>(TroughMargin * rows.Length);
        var holds = Vector<long>.AllBitsSet;
        for (var i = 0; i < rows.Width; i += Vector<double>.Count)
        {
            var lowest = Vector.MinNative(rows[StepRow.Start, i], rows[StepRow.Next, i]);
            var (rate, nextRate) = (rows[StepRow.Rate, i], rows[StepRow.NextRate, i]);
            var hasTrough = Vector.LessThanOrEqual(rate, default) & Vector.GreaterThan(nextRate, default);
            var isShallow = Vector.GreaterThan(lowest, reach * (nextRate - rate));
            var isFinite = Vector.Equals(nextRate * 0 + rows[StepRow.Next, i] * 0, default);
            holds &= isFinite & Vector.GreaterThanOrEqual(lowest, default) & (isShallow | ~hasTrough);
        }
        return holds == Vector<long>.AllBitsSet;
    }

    /// <summary>Null if a stage was not finite.</summary>
    private double[]? Coefficients()
    {
        var coefficients = GC.AllocateUninitializedArray<double>(Count * Step.Terms);
        var (rows, length) = (_rows, _rows.Length);
        for (var i = 0; i < Count; i++)
        {
            var c = coefficients.AsSpan(i * Step.Terms, Step.Terms);
            c[0] = rows.At(StepRow.Start, i);
            c[1] = rows.At(StepRow.Next, i) - c[0];
            c[2] = length * rows.At(StepRow.Rate, i) - c[1];
            c[3] = c[1] - length * rows.At(StepRow.NextRate, i) - c[2];
            (c[4], c[5]) = (rows.At(StepRow.Dense, i), rows.At(StepRow.Dense + 1, i));
            (c[6], c[7]) = (rows.At(StepRow.Dense + 2, i), rows.At(StepRow.Dense + 3, i));
            if (!double.IsFinite(c[3] + c[4] + c[5] + c[6] + c[7]))
                return null;
        }
        return coefficients;
    }
}
