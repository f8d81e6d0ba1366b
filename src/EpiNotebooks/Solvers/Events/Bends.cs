namespace EpiNotebooks;

/// <summary>
/// Finds where a step passes a corner, or the centre of a pulse, that depends on the solution. A step that has seen
/// nothing of such a feature has no error to show for it, so it is taken again to end there.
/// </summary>
/// <param name="levels">Each is zero at its feature.</param>
/// <param name="inputs">Reads the solution inside a step.</param>
internal sealed class Bends(Routine[] levels, StepInputs inputs)
{
    /// <summary>Within this share of an end of a step, the method's own stage there sees the feature.</summary>
    public const double NearEnd = 1e-5;

    private const int Samples = 8;
    private const double Rounding = 1e-13;

    // A level that turns back may come near enough to set off a pulse, if it is this small beside its range.
    private const double NearMiss = 0.5;

    // The cubic through the ends of a step is monotone if neither slope is more than this times the mean.
    private const double SteepestMonotone = 3;

    private Interval[]? _boxes;

    /// <summary>The first such time inside a part of a step, or null.</summary>
    public double? First(Step step, double from, double to) => First(levels, step, from, to);

    /// <summary>The same for a whole step of a model with no delay. Its ends alone clear most levels.</summary>
    public double? First(Step step, double[] state, double[] rate, Stepper stepper)
    {
        var boxes = _boxes ??= new Interval[state.Length];
        for (var i = 0; i < state.Length; i++)
            boxes[i] = Reach(state[i], stepper.Next[i], rate[i] * step.Length, stepper.NextRate[i] * step.Length);
        List<Routine>? doubtful = null;
        foreach (var level in levels)
        {
            if (BoundsOf(level, step, new(step.Start, step.End), boxes) is { Low: < 0, High: > 0 })
                (doubtful ??= []).Add(level);
        }
        return doubtful is null ? null : First(doubtful, step, step.Start, step.End);
    }

    /// <summary>Where a state may go between its ends: four times as far out as the cubic through them.</summary>
    private static Interval Reach(double start, double end, double firstSlope, double lastSlope)
    {
        var rise = end - start;
        var isMonotone =
            firstSlope / rise is >= 0 and <= SteepestMonotone && lastSlope / rise is >= 0 and <= SteepestMonotone;
        var bulge = isMonotone ? 0 : Math.Abs(firstSlope - rise) + Math.Abs(lastSlope - rise);
        return new(Math.Min(start, end) - bulge, Math.Max(start, end) + bulge);
    }

    private static Interval BoundsOf(Routine level, Step step, Interval times, Interval[] boxes) =>
        Interval.Of(level, times, boxes, step.Values.Parameters, step.Regime.Signs);

    private double? First(IEnumerable<Routine> searched, Step step, double from, double to)
    {
        var inset = Math.Max(NearEnd * (to - from), 100 * Crossings.Resolution * Math.Abs(to));
        double? first = null;
        foreach (var level in searched)
        {
            if (from + inset < (first ?? to - inset))
                first = Find(level, step, from + inset, first ?? to - inset) ?? first;
        }
        return first;
    }

    private double? Find(Routine level, Step step, double from, double to)
    {
        // A level that is zero but for rounding has no side.
        var noise = Noise(level, step, from);
        double[] times = [.. Enumerable.Range(0, Samples + 1).Select(i => double.Lerp(from, to, (double)i / Samples))];
        var values = Array.ConvertAll(times, Level);
        var start = Array.FindIndex(values, value => Math.Abs(value) > noise);
        if (start < 0)
            return null;
        var side = Math.Sign(values[start]);
        return Crossings.First(time => side * Level(time) < -noise, Stays, times[start], to, budget: 60)
            ?? NearestApproach();

        double Level(double time) =>
            level.Evaluate(time, inputs.At(step, time), step.Values.Parameters, step.Regime.Signs)[0];

        bool Stays(double before, double after)
        {
            if (after - before > 2.01 * (to - from) / Samples)
                return false;
            var bounds = BoundsOf(level, step, new(before, after), inputs.Boxes(step, before, after));
            return Math.Min(side * bounds.Low, side * bounds.High) >= -noise;
        }

        double? NearestApproach()
        {
            var nearest = values.Select(value => -side * value).IndexOfMax();
            var isInside = nearest > start && nearest < Samples;
            var atEnds = Math.Min(side * values[start], side * values[^1]);
            return isInside && side * values[nearest] < NearMiss * atEnds - noise
                ? Search.Maximum(time => -side * Level(time), times[nearest - 1], times[nearest + 1])
                : null;
        }
    }

    private double Noise(Routine level, Step step, double time) =>
        Interval.Spread(level, time, inputs.At(step, time), Rounding, step.Values.Parameters, step.Regime.Signs);
}
