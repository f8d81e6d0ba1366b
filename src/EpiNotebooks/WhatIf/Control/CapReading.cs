namespace EpiNotebooks;

/// <summary>The capped quantity at one time in a step of a run.</summary>
internal readonly record struct CapReading(Step Step, double Time, double Value)
{
    public const int PerWindow = 3;

    private const int SamplesPerStep = 3;
    private const int GoldenRounds = 22;

    // The share of a step over which the shape of a peak is measured.
    private const double Difference = 1e-3;

    private bool IsHighest { get; init; }

    /// <summary>
    /// Readings for each window between changes of the plan: at its start, in its middle, and where it is highest. The
    /// last holds the cap at all times. The others show the optimiser where the highest may move to.
    /// </summary>
    public static CapReading[] Along(ControlledRun run)
    {
        var starts = run.Plan.Starts;
        var firstSteps = starts
            .Select(start => run.StepAt(Crossings.JustAfter(start)))
            .Append(run.Steps.Count)
            .ToArray();
        var readings = new CapReading[PerWindow * starts.Length];
        for (var window = 0; window < starts.Length; window++)
        {
            var first = run.Steps[firstSteps[window]];
            var middle = (starts[window] + (window + 1 < starts.Length ? starts[window + 1] : run.Plan.Until)) / 2;
            var highest = readings[PerWindow * window] = At(run, first, first.Start);
            readings[PerWindow * window + 1] = At(run, run.Steps[run.StepAt(middle)], middle);
            for (var step = firstSteps[window]; step < firstSteps[window + 1]; step++)
                highest = Higher(highest, HighestIn(run, run.Steps[step]));
            readings[PerWindow * window + 2] = highest with { IsHighest = true };
        }
        return readings;
    }

    /// <summary>
    /// Puts it on a tape. A smooth peak moves in time as the plan changes, which adds to its curvature.
    /// </summary>
    public int Record(ControlledRun run, RunDerivatives derivatives)
    {
        var (quantity, tape) = (run.System.Capped!, derivatives.Tape);
        var node = derivatives.Read(quantity, Step, Time);
        var apart = Difference * (Step.End - Step.Start);
        var (before, after) = (Time - apart, Time + apart);
        if (!IsHighest || before <= Step.Start || after >= Step.End)
            return node;
        var bend = 2 * Value - At(run, Step, before).Value - At(run, Step, after).Value;
        if (!(bend > 1e-13 * Math.Abs(Value)))
            return node;
        var tilt = tape.Gradient(
            tape.Sum(
                new Link(derivatives.Read(quantity, Step, after), 0.5),
                new Link(derivatives.Read(quantity, Step, before), -0.5)
            )
        );
        tape.Bends((weights, hessian) => RowOperations.AddOuter(hessian, weights[node] / bend, tilt, tilt));
        return node;
    }

    private static CapReading At(ControlledRun run, Step step, double time) =>
        new(step, time, run.System.Capped!.Values(run.At(step, time))[0]);

    /// <summary>A value that is not a number wins, so that it is noticed.</summary>
    private static CapReading Higher(CapReading first, CapReading second) =>
        second.Value > first.Value || double.IsNaN(second.Value) ? second : first;

    private static CapReading HighestIn(ControlledRun run, Step step)
    {
        var spacing = (step.End - step.Start) / SamplesPerStep;
        var best = At(run, step, step.End);
        for (var sample = 0; sample < SamplesPerStep; sample++)
            best = Higher(best, At(run, step, step.Start + sample * spacing));

        var isAtEnd = best.Time == step.Start || best.Time == step.End;
        var justInside = best.Time + (best.Time == step.Start ? Difference : -Difference) * spacing;
        if (isAtEnd && At(run, step, justInside).Value <= best.Value)
            return best;
        var (from, to) = (Math.Max(step.Start, best.Time - spacing), Math.Min(step.End, best.Time + spacing));
        return Higher(best, At(run, step, Search.Maximum(time => At(run, step, time).Value, from, to, GoldenRounds)));
    }
}
