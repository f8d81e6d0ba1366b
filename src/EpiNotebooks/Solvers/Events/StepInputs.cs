namespace EpiNotebooks;

/// <summary>
/// The states and delayed states inside a step. A search for a switch reads them hundreds of times, so each result is
/// in an array that the next call overwrites.
/// </summary>
internal sealed class StepInputs(int count, Func<Step, double, double[]> read)
{
    private readonly double[] _first = new double[count];
    private readonly double[] _last = new double[count];
    private readonly Interval[] _boxes = new Interval[count];

    /// <summary>For a run that is under way.</summary>
    public static StepInputs Of(RightHandSide system)
    {
        var state = new double[system.Count];
        return new(system.Equations.Inputs.Length, (step, time) =>
        {
            step.ReadState(time, state);
            return system.Inputs(time, state);
        });
    }

    public double[] At(Step step, double time) => read(step, time);

    /// <summary>Bounds on each over a short stretch: its two ends, widened by how much it bends.</summary>
    public Interval[] Boxes(Step step, double from, double to)
    {
        At(step, from).AsSpan().CopyTo(_first);
        At(step, to).AsSpan().CopyTo(_last);
        var middle = At(step, (from + to) / 2);
        for (var i = 0; i < _boxes.Length; i++)
        {
            var ends = Interval.Between(_first[i], _last[i]);
            var bend = Math.Abs(_first[i] - 2 * middle[i] + _last[i]);
            _boxes[i] = new(ends.Low - bend, ends.High + bend);
        }
        return _boxes;
    }
}
