using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Charts of plans.</summary>
public static class PlanCharts
{
    private const int MarginHeight = 110;
    private const int PanelHeight = 175;

    // The share of the height between two panels.
    private const double Gap = 0.07;

    /// <summary>
    /// The controls against time, and under them each quantity with and without the plan. If none is named, that of
    /// the cap, or else of the cost.
    /// </summary>
    public static GenericChart Plot(this Plan plan, params string[] quantities)
    {
        var (problem, model) = (plan.Problem, plan.Problem.Model);
        var controls = problem.Controls.Index().GroupBy(control => Names.Family(control.Item.Name)).ToArray();
        var outcomes = quantities.Length > 0 ? quantities : [problem.Cap?.Quantity ?? problem.Cost];
        string[] titles = [.. controls.Select(family => family.Key), .. outcomes];
        var figure = Stacked(model, titles);

        foreach (var (panel, family) in controls.Index())
        {
            foreach (var (index, control) in family)
                InPanel(panel, Staircase(figure, plan, control.Name, index));
        }
        foreach (var (index, quantity) in outcomes.Index())
        {
            foreach (var curve in Outcome(figure, plan, quantity))
                InPanel(controls.Length + index, curve);
        }
        return figure.ToChart().Noting(Caveats.Of(plan));
    }

    private static Figure Stacked(Model model, string[] quantities)
    {
        var share = (1 + Gap) / quantities.Length;
        var figure = new Figure(MarginHeight + PanelHeight * quantities.Length);
        figure.Axis("xaxis", Labels.Time(model), false, ("anchor", $"y{Suffix(quantities.Length - 1)}"));
        foreach (var (panel, quantity) in quantities.Index())
        {
            // A panel is too low for the meaning of a name too.
            var unit = Labels.NoteOf(model, quantity).Unit is { } known ? $" ({known})" : "";
            var title = Names.Shortened(Labels.Name(model, quantity)) + unit;
            double[] domain = [Math.Max(0, 1 + Gap - (panel + 1) * share), 1 - panel * share];
            figure.Axis($"yaxis{Suffix(panel)}", title, false, ("domain", Figure.Data(domain)));
        }
        return figure;
    }

    private static Trace Staircase(Figure figure, Plan plan, string control, int index)
    {
        var steps = plan.Steps.Where(step => step.Control == control).ToArray();

        // The first colour is that of the outcome.
        var colour = Theme.Series(index + 1).Colour;
        return figure.Line(
            Labels.Legend(plan.Problem.Model, control),
            steps.SelectMany(step => new[] { step.From, step.To }),
            steps.SelectMany(step => new[] { step.Value, step.Value }),
            colour
        );
    }

    private static IEnumerable<Trace> Outcome(Figure figure, Plan plan, string quantity)
    {
        if (plan.Baseline.Failure is null)
            yield return Curve("with no plan", plan.Baseline, Theme.Ink, "dash", width: 1.4);
        yield return Curve("with the plan", plan.Run, Theme.Blue, "solid", width: 2.2);
        if (plan.Problem.Cap is { } cap && cap.Quantity == quantity)
            yield return figure.Line("cap", [0, plan.Problem.Until], [cap.Most, cap.Most], Theme.Ink, "dot", width: 1);

        Trace Curve(string label, Trajectory run, string colour, string dash, double width)
        {
            var times = TrajectoryCharts.TimesToDraw(run, quantity);
            return figure.Line(label, times, run.Values(quantity, times), colour, dash, width);
        }
    }

    private static void InPanel(int panel, Trace trace) => trace.SetProperty("yaxis", $"y{Suffix(panel)}");

    private static string Suffix(int panel) => panel == 0 ? "" : Numbers.Text(panel + 1);
}
