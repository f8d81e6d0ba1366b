namespace EpiNotebooks;

/// <summary>
/// A value that a run looks up in time: an input, or the past of a parameter that events change. Between two corners it
/// is level + slope·(t − origin). Those numbers and its delay are hidden parameters after the model's own, which a run
/// sets at each corner, so no back end needs to know more of it.
/// </summary>
/// <param name="Source">The declaration of the input or the parameter.</param>
/// <param name="Index">Its place among the inputs, or among the parameters.</param>
/// <param name="Delay">How long ago it is read.</param>
/// <param name="Level">The index of the first hidden parameter.</param>
/// <param name="At">Where the text first reads it.</param>
internal sealed record Feed(Declaration Source, int Index, Expr Delay, int Level, Token At)
{
    public const int HiddenParameters = 4;

    public int Slope => Level + 1;
    public int Origin => Level + 2;
    public int DelayIndex => Level + 3;

    public bool IsInput => Source.Kind == NameKind.Input;

    public bool IsLinear => IsInput && !Source.IsSteps;

    public Expr Value(ExprGraph graph)
    {
        var level = graph.Input(Op.Parameter, Level);
        var elapsed = graph.Time - graph.Input(Op.Parameter, Origin);
        return IsLinear ? level + graph.Input(Op.Parameter, Slope) * elapsed : level;
    }

    /// <summary>
    /// Sets the hidden parameters for the piece that starts at or before a time. Returns when that piece ends.
    /// </summary>
    public double Fill(double[] parameters, Track track, double time)
    {
        var delay = parameters[DelayIndex];
        var next = track.CountUpTo(time, delay);
        var point = Math.Max(0, next - 1);
        var isInside = next > 0 && next < track.Times.Count;
        parameters[Level] = track.Values[point];
        parameters[Slope] = IsLinear && isInside ? track.SlopeAfter(point) : 0;
        parameters[Origin] = isInside && IsLinear ? track.Times[point] + delay : 0;
        return next < track.Times.Count ? track.Times[next] + delay : double.PositiveInfinity;
    }
}

/// <summary>Values at ascending times.</summary>
internal sealed record Track(List<double> Times, List<double> Values)
{
    public double SlopeAfter(int point) => (Values[point + 1] - Values[point]) / (Times[point + 1] - Times[point]);

    /// <summary>How many points have been reached at a time, when each comes this late.</summary>
    public int CountUpTo(double time, double delay)
    {
        var (low, high) = (0, Times.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Times[middle] + delay <= time)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
