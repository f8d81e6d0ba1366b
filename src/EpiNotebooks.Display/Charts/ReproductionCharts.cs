using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Charts of the reproduction number.</summary>
public static class ReproductionCharts
{
    private const int FewestPoints = 240;
    private const int MostSteps = 1500;
    private const int MostBreaks = 500;

    // Each point of a larger model takes long, so it gets the even grid alone.
    private const int MostStatesInDetail = 60;

    /// <summary>Rt against time, with the line at 1 above which infection spreads.</summary>
    public static GenericChart PlotRt(this Trajectory run)
    {
        var times = Times(run);
        var points = Parallelism.Map(times, time => Attempt(run, time));
        var problems = points.Select(point => point.Problem).OfType<string>().ToArray();
        if (problems.Length == times.Length)
            throw new AnalysisException(problems[0]);

        var figure = new Figure()
            .Axis("xaxis", Labels.Time(run.Model))
            .Axis("yaxis", "Rt, new cases per case", false, ("rangemode", "tozero"));
        figure.Line(null, [0, run.End], [1, 1], Theme.Ink, "dot", width: 1);
        figure.Line("Rt", times, points.Select(point => point.Rt), Theme.Vermilion);
        var gaps = problems.Take(1).Select(problem => $"The line has gaps. In the first, {problem}.");
        return figure.ToChart().Noting([.. Caveats.Of(run), .. gaps]);
    }

    private static (double Rt, string? Problem) Attempt(Trajectory run, double time)
    {
        try
        {
            return (run.Rt(time), null);
        }
        catch (AnalysisException error)
        {
            return (double.NaN, error.Message);
        }
    }

    /// <summary>
    /// An even grid, the solver's steps, which crowd where things change, and both sides of each jump.
    /// </summary>
    private static double[] Times(Trajectory run)
    {
        const double JustBefore = 1 - 1e-9;
        var even = Enumerable.Range(0, FewestPoints + 1).Select(i => run.End * i / FewestPoints);
        var stride = run.Steps.Count / MostSteps + 1;
        var steps = run.Steps.Where((_, index) => index % stride == 0).Select(step => step.Start);
        var jumps = run
            .Breaks.Where(each => each.Order <= Break.InRate && each.Time > 0)
            .Take(MostBreaks)
            .SelectMany(each => new[] { each.Time * JustBefore, each.Time });
        return [.. even.Union(run.Model.States.Count <= MostStatesInDetail ? steps : []).Union(jumps).Order()];
    }
}
