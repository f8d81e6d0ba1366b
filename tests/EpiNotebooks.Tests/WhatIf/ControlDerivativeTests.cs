namespace EpiNotebooks.Tests;

/// <summary>The derivatives that the search for a plan uses, against central differences of its runs.</summary>
public class ControlDerivativeTests
{
    private const string Start = "param u = 0, v = 0; state S = 0.99, I = 0.01; infected I; S -> : v*S/50;";
    private const string Infection = "S -> I : 0.5*(1 - u)*S*I;";
    private const string Sir = Start + Infection + "I -> : 0.25*I;";
    private const double Nudge = 1e-4;

    // An even plan has pieces that repeat, where a run sees no change.
    private static readonly Func<int, double, double>[] Shapes =
    [
        (_, _) => 0.3,
        (control, time) => 0.4 + 0.3 * Math.Sin(9 * time + control),
    ];

    private static GridProblem Problem(string text, Func<int, double, double> shape, string cost = "(S -> I) + u^2/99")
    {
        var model = text.Contains("input") ? M(text).With("season", [0, 13, 40], [0.5, 0.7, 0.4]) : M(text);
        var (budget, cap) = (Limit.Of("budget", ("u*S + v", 5)), Limit.Of("cap", ("I", 0.1)));
        var problem = new ControlProblem(model, [("u", 0, 0.5), ("v", 0, 1)], 40, cost, budget, cap);
        return new(new ControlledSystem(problem, 1e-12), PlanGrid.Even(2, 5, 40, shape), [5, 0.1]);
    }

    /// <summary>For each variable, the slopes of some values.</summary>
    private static double[][] Differences(GridProblem problem, Func<Candidate, double[]> values)
    {
        double[] At(int variable, double change) =>
            values(problem.Evaluate([.. problem.Grid.Shares.Select((x, i) => i == variable ? x + change : x)]));

        return
        [
            .. problem.Grid.Shares.Select(
                (_, i) => At(i, Nudge).Zip(At(i, -Nudge), (up, down) => (up - down) / (2 * Nudge)).ToArray()
            ),
        ];
    }

    private static void Agree(double[] expected, double[] actual, double within)
    {
        for (var i = 0; i < expected.Length; i++)
            Near(expected[i], actual.ElementAtOrDefault(i), within * expected.MaxNorm() + 1e-7);
    }

    [Theory]
    [InlineData(Sir)]
    [InlineData(Start + "S -> I : 0.5*(1 - u)*S*I*exp(-9*I(t - 3)); I -> : 0.25*I")]
    [InlineData(Start + "S -> I : 0.5*(1 - u)*S*I*exp(-9*I(t - 0.1)); I -> : 0.25*I")]
    [InlineData(Start + "let heard = u; S -> I : 0.5*(1 - heard(t - 3))*S*I; I -> : 0.25*I")]
    [InlineData(Start + "S -> I : 0.5*(1 - u)*S*I*if(I > 0.02, 1.2, 1); I -> : 0.25*I")]
    [InlineData(Start + "input season; S -> I : season*(1 - u)*S*I; I -> : 0.25*I")]
    [InlineData(Start + "state A = 0; A' = 1e4*(u - A); S -> I : 0.5*(1 - A)*S*I; I -> : 0.25*I")]
    [InlineData(Sir + "at 5 every 7 : S = (1 - v/9)*S")]
    [InlineData(Start + Infection + "param γ = 0.25; I -> : γ*I; when I > 0.02 : S = 0.9*S, γ = γ*S")]
    [InlineData(Start + Infection + "I -> : after 5 in 3 stages")]
    [InlineData(Start + Infection + "I -> : after 5; I -> : v*I/9")]
    public void Gradients_of_the_cost_and_the_limits_match_differences(string text)
    {
        foreach (var problem in Shapes.Select(shape => Problem(text, shape)))
        {
            var expansion = problem.Evaluate(problem.Grid.Shares).Expand();
            var slopes = Differences(problem, point => [point.Cost, .. point.Excesses]);
            foreach (var (row, gradient) in expansion.Rows.Prepend(expansion.Gradient).Index())
                Agree(Array.ConvertAll(slopes, each => each[row]), gradient, 1e-4);
        }
    }

    [Theory]
    [InlineData(Sir)]
    [InlineData(Start + "S -> I : 0.5*(1 - u)*S*I*exp(-9*I(t - 3)); I -> : 0.25*I")]
    [InlineData(Sir + "at 5 every 7 : S = (1 - v/9)*S")]
    public void The_hessian_of_the_cost_matches_differences_of_its_gradient(string text)
    {
        var problem = Problem(text, Shapes[1]);
        var lower = problem.Evaluate(problem.Grid.Shares).Expand().Hessian(new double[problem.LimitOfRow.Length]);
        foreach (var (row, slopes) in Differences(problem, point => point.Expand().Gradient).Index())
            Agree(slopes, [.. slopes.Select((_, column) => lower[Math.Max(row, column)][Math.Min(row, column)])], 1e-4);
    }
}
