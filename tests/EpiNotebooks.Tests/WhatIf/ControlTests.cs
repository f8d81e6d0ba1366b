using MathNet.Numerics.RootFinding;

namespace EpiNotebooks.Tests;

public class ControlTests
{
    private const string Start = "param u = 0; state S = 0.99, I = 0.01; infected I;";
    private const string Sir = Start + "S -> I : 0.5*(1 - u)*S*I; I -> : 0.25*I;";
    private const string Steered = "param u = 0; state x = 1; x' = u;";
    private const string Halves =
        "index a = y, o; state S[a] = 0.495, I[a] = 0.005; infected I; I[a] -> : 0.25*I[a];"
        + "let all = sum(b in a, I[b]);";

    // Of the SIR model, with u ≤ 0.5 and ∫u ≤ 10 to t = 100, from a search over the start of one block.
    private const double FewestInfections = 0.594903;
    private const double BestStart = 14.18;

    private static readonly Lazy<Plan> Block = new(() => TwentyDays(M(Sir)));

    private static Plan TwentyDays(Model model) =>
        model.OptimalControl(("u", 0, 0.5), until: 100, cost: "S -> I", budget: ("u", 10));

    private static double LeastEffortUnderCap()
    {
        // I + S − ln(S)/2 is constant until I = 0.05. Then u = 1 − 0.5/S holds it there, while S falls at 0.25·0.05.
        var atCap = Brent.FindRoot(s => 0.05 + s - 0.5 * Math.Log(s / 0.99) - 1, 0.5, 0.99, 1e-12);
        return (atCap - 0.5 - 0.5 * Math.Log(atCap / 0.5)) / (0.25 * 0.05);
    }

    private static void IsOneBlock(Plan plan, double start)
    {
        Assert.Equal([0, 0.5, 0], plan.Steps.Select(step => step.Value));
        Near(start, plan.Steps[1].From, 0.005);
        Near(start + 20, plan.Steps[1].To, 0.005);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void The_least_quadratic_cost_is_tanh_1()
    {
        var plan = M(Steered).OptimalControl(("u", -5, 5), until: 1, cost: "x^2 + u^2");
        Close(Math.Tanh(1), plan.Cost, 2e-6);
        Near(-Math.Sinh(0.7) / Math.Cosh(1), plan.Run["u", 0.3], 2e-3);
        Assert.True(double.IsNaN(plan.Spent));
        Assert.Empty(plan.Warnings);
    }

    [Theory]
    [InlineData("3*exp(-((t - 137.3)/0.2)^2)", -0.497178)]
    [InlineData("3*exp(-((age - 301.9)/0.2)^2)", -0.497178)]
    [InlineData("if(abs(t - 137.3) < 0.05, 3, 0)", -0.2)]
    public void A_short_window_in_which_a_control_pays_is_found(string gain, double cost)
    {
        // Of the pulse: the integral of 1 − 3·exp(−(s/0.2)²) over |s| < 0.2·√ln 3.
        var model = M("param u = 0; state age = 0; age' = 1");
        Close(cost, model.OptimalControl(("u", 0, 1), until: 365, cost: $"u*(1 - {gain})").Cost, 1e-3);
    }

    [Fact]
    public void A_budget_is_best_spent_in_one_block()
    {
        Near(FewestInfections, Block.Value.Cost, 1e-6);
        Close(10, Block.Value.Spent, 1e-6);
        IsOneBlock(Block.Value, BestStart);
    }

    [Fact]
    public void The_text_of_a_plans_run_gives_its_cost()
    {
        var again = Model.Parse(Block.Value.Run.Model.Text).Simulate(100, 1e-11);
        Close(0.99 - again.Final["S"], Block.Value.Cost, 1e-7);
    }

    [Fact]
    public void A_plan_can_be_late_or_meet_another_model()
    {
        double Infections(Model model, double start) =>
            model.Simulate(Scenario.Set("u", 0.5, start, start + 20), 100).Infections();

        var start = Block.Value.Steps[1].From;
        Close(Infections(M(Sir), start + 7), Block.Value.Late(7).Cost, 1e-6);
        Close(0.5 * (30 - start), Block.Value.Late(70).Spent, 1e-6);
        var other = M(Sir).With(("I", 0.001));
        Close(Infections(other, start), Block.Value.ApplyTo(other).Simulate(100).Infections(), 1e-6);
        Rejected(() => Block.Value.Late(-1), "late by -1");
        Rejected(() => Block.Value.ApplyTo(M("param a = 1; state x = 1")), "'u'");
    }

    [Fact]
    public void The_cheapest_way_to_keep_a_cap_is_to_ride_it_until_herd_immunity()
    {
        var plan = M(Sir).OptimalControl(("u", 0, 0.6), until: 100, cost: "u", cap: ("I", 0.05));
        Close(LeastEffortUnderCap(), plan.Cost, 1e-4);
        Close(0.05, plan.Run.Peak("I").Value, 1e-6);
        Near(1 - 0.5 / plan.Run["S", 20], plan.Run["u", 20], 5e-3);
        Assert.Empty(plan.Warnings);
        Mentions(plan.Late(7).Warnings.Single(), "breaks the cap of 0.05 on I");
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    public void A_loose_tolerance_gives_a_coarser_plan_that_is_nearly_as_good(double tolerance)
    {
        var options = new WorkOptions { Tolerance = tolerance };
        var plan = M(Sir).OptimalControl(("u", 0, 0.6), until: 100, cost: "u", cap: ("I", 0.05), options: options);
        Close(LeastEffortUnderCap(), plan.Cost, 2e-3);
        Assert.InRange(plan.Steps.Count, 10, 150);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void A_budget_and_a_cap_hold_together()
    {
        // The cap holds x at 1.5 from t = 0.5. The rest of the budget goes to y, evenly.
        var plan = M("param u = 0, v = 0; state x = 1; x' = u")
            .OptimalControl([("u", 0, 1), ("v", 0, 1)], 2, "(v - 1)^2 - 10*x", budget: ("u + v", 1), cap: ("x", 1.5));
        Close(2 * 0.75 * 0.75 - 10 * (3 - 0.125), plan.Cost, 1e-6);
        Close([1, 1.5], [plan.Spent, plan.Run.Peak("x").Value], 1e-6);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void A_limit_that_cannot_be_met_says_how_near_it_gets()
    {
        string Failure(Func<Plan> search) => Assert.Throws<AnalysisException>(search).Message;

        // The peak under u = 0.2 throughout, where S = γ/β = 0.625.
        var lowestPeak = 1 - 0.625 - 0.625 * Math.Log(0.99 / 0.625);
        Mentions(
            Failure(() => M(Sir).OptimalControl(("u", 0, 0.2), 100, "u", cap: ("I", 0.05))),
            "the cap of 0.05 on I cannot be met within the bounds:",
            $"peaks at {Numbers.Text(lowestPeak)}"
        );
        Mentions(
            Failure(() => M(Sir).OptimalControl(("u", 0.1, 0.6), 100, "I", budget: ("u", 3))),
            "the budget of 3 on u",
            "needs 10"
        );
        Mentions(
            Failure(() =>
                M("param u = 0; state x = 0; x' = 1 - u").OptimalControl(("u", 0, 1), 3, "u", ("u", 1), ("x", 1))
            ),
            "the bounds and the budget",
            "peaks at 2 "
        );
    }

    [Fact]
    public void Several_controls_share_the_work_by_their_prices()
    {
        // Together they act as one control of price 3/4, so the cost is √p·tanh(1/√p).
        var plan = M("param u = 0, v = 0; state x = 1; x' = u + v")
            .OptimalControl([("u", -5, 5), ("v", -5, 5)], until: 1, cost: "x^2 + u^2 + 3*v^2");
        Close(Math.Sqrt(0.75) * Math.Tanh(1 / Math.Sqrt(0.75)), plan.Cost, 1e-5);
        Close(3 * plan.Run.Cumulative("v"), plan.Run.Cumulative("u"), 1e-3);
    }

    [Theory]
    [InlineData(Halves + "param u = 0; S[a] -> I[a] : 0.5*(1 - u)*S[a]*all", 0)]
    [InlineData("u = 0; S(0) = 0.99; I(0) = 0.01; dS/dt = -0.5*(1 - u)*S*I; dI/dt = 0.5*(1 - u)*S*I - I/4", 0)]
    [InlineData(Start + "param β = 0.5*(1 - u); S -> I : β*S*I; I -> : after 4 in 1 stage", 0)]
    [InlineData(Start + "let heard = u; S -> I : 0.5*(1 - heard(t - 5))*S*I; I -> : 0.25*I", 5)]
    public void Other_ways_to_write_the_model_give_the_same_block(string text, double lead)
    {
        var plan = TwentyDays(M(text));
        Near(FewestInfections, plan.Cost, 1e-6);
        IsOneBlock(plan, BestStart - lead);
    }

    [Theory]
    [InlineData(Start + "S -> I : 0.5*(1 - u)*S*I*exp(-I(t - 2)); I -> : 0.25*I")]
    [InlineData(Sir + "at 10 every 20 : S = 0.95*S")]
    [InlineData(Sir + "when I > 0.05 : S = 0.9*S")]
    [InlineData(Start + "input season; S -> I : season*(1 - u)*S*I; I -> : 0.25*I")]
    [InlineData(Start + "S -> I : 0.5*(1 - u)*S*I; I -> : after 4 in 3 stages")]
    [InlineData(Start + "S -> I : 0.5*(1 - u)*S*I; I -> : after 4")]
    public void Each_form_finds_the_block_that_a_search_over_scenarios_does(string text)
    {
        var model = text.Contains("input") ? M(text).With("season", [0, 30, 100], [0.5, 0.6, 0.4]) : M(text);
        double Infections(double start) =>
            model.Simulate(Scenario.Set("u", 0.5, start, start + 20), 100).Cumulative("S -> I");
        var day = Enumerable.Range(1, 30).MinBy(each => Infections(each));
        var best = Search.Maximum(start => -Infections(start), day - 1, day + 1, 25);

        var plan = TwentyDays(model);
        Close(Infections(best), plan.Cost, 1e-6);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void A_name_with_an_index_is_planned_for_each_group()
    {
        var plan = M("index a = 1..2; param u[a] = 0; state x[a] = a; x[a]' = u[a]")
            .OptimalControl(("u", -5, 5), until: 1, cost: "sum(b in a, x[b]^2 + u[b]^2)");
        Close(5 * Math.Tanh(1), plan.Cost, 1e-5);
        Assert.Equal(["u[1]", "u[2]"], plan.Steps.Select(step => step.Control).Distinct());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void A_cohort_that_ends_its_stay_counts_towards_the_cost(double until)
    {
        // With a steady u, the cost is exp(−2u) + u².
        var best = Brent.FindRoot(u => u - Math.Exp(-2 * u), 0, 1, 1e-12);
        var plan = M("param u = 0; state E = 1, I = 0; E -> : u*E; E -> I : after 2")
            .OptimalControl(("u", 0, 2), until, cost: "(E -> I) + u^2/2");
        Close(best + best * best, plan.Cost, 1e-6);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void A_cohort_counts_towards_the_budget()
    {
        // The first cohort takes 1 of the budget, which leaves u = 0.5 for the 8 days whose arrivals leave in time.
        var plan = M("param u = 0; state E = 1, I = 0; -> E : u; E -> I : after 2")
            .OptimalControl(("u", 0, 1), until: 10, cost: "(u - 1)^2", budget: ("E -> I", 5));
        Close(8 * 0.25, plan.Cost, 1e-4);
        Close(5, plan.Spent, 1e-6);
        Assert.Empty(plan.Warnings);
    }

    [Theory]
    [InlineData("(u - sin(300*t))^2", 1, "a finer grid would still improve the plan")]
    [InlineData("(x - 1)^2 - u^2", 1, "A better one may exist")]
    [InlineData("abs(x)", 2, "a better plan may exist")]
    public void A_plan_that_may_not_be_the_best_says_so(string cost, double until, string doubt) =>
        Mentions(string.Join('\n', M(Steered).OptimalControl(("u", -1, 1), until, cost).Warnings), doubt);

    [Fact]
    public void The_plan_is_the_same_on_any_number_of_threads_and_the_search_can_be_cancelled()
    {
        Plan Search(WorkOptions options) => M(Sir).OptimalControl(("u", 0, 0.5), 100, "I + u^2/5", options: options);

        Assert.Equal(Search(new() { Threads = 1 }).Steps, Search(new() { Threads = 3 }).Steps);
        Assert.ThrowsAny<OperationCanceledException>(() => Search(new() { Cancellation = new(canceled: true) }));
    }

    [Theory]
    [InlineData("x' = x(t - u)", "it sets a delay")]
    [InlineData("x -> : after u", "it sets a delay")]
    [InlineData("at u : x = 2", "the time of an event")]
    [InlineData("x' = u; at 1 : u = 2", "sets it too")]
    [InlineData("x' = if(u > 1, 1, 0)", "makes the model jump")]
    [InlineData("x' = -x", "changing it does nothing")]
    [InlineData("state y = u; x' = y", "only sets where y starts")]
    [InlineData("input news; x' = u*news", "'news' has no series")]
    [InlineData("x -> : after 1 in u stages", "number of stages")]
    [InlineData("index g = 1..300; state y[g] = 0; x' = u", "301 states")]
    public void A_model_that_cannot_be_planned_for_says_why(string statements, string cause) =>
        Rejected(() => M($"param u = 1; state x = 1; {statements}").OptimalControl(("u", 0.5, 2), 5, "x"), cause);

    [Theory]
    [InlineData("x' = u + if(x < 2, 3, -3)", "slides along a switch")]
    [InlineData("x' = u - x(t - 1)/9; when x > 2 : x = 0", "a value that is read at a delay")]
    [InlineData("x' = u + x^2", "no plan that was tried can be run to the end")]
    public void A_run_that_has_no_derivative_says_why(string statements, string cause) =>
        Mentions(
            Assert
                .Throws<AnalysisException>(() =>
                    M($"param u = 1; state x = 1; {statements}").OptimalControl(("u", 0.5, 2), 5, "x")
                )
                .Message,
            cause
        );

    [Fact]
    public void Bad_arguments_are_named()
    {
        var sir = M(Sir);
        Rejected(() => sir.OptimalControl(("w", 0, 1), 9, "I"), "'w'");
        Rejected(() => sir.OptimalControl(("S", 0, 1), 9, "I"), "S is a state");
        Rejected(() => sir.OptimalControl(("u", 1, 0), 9, "I"), "the range of u is 1 to 0");
        Rejected(() => sir.OptimalControl(("u", 0, double.PositiveInfinity), 9, "I"), "the range of u");
        Rejected(() => sir.OptimalControl(("u", 0, 1), 0, "I"), "end time");
        Rejected(() => sir.OptimalControl(("u", 0, 1), double.NaN, "I"), "end time");
        Rejected(() => sir.OptimalControl(("u", 0, 1), 9, "Q"), "unknown name 'Q'");
        Rejected(() => sir.OptimalControl(("u", 0, 1), 9, "I", cap: ("I -> S", 1)), "no flow");
        Rejected(() => sir.OptimalControl(("u", 0, 1), 9, "I", budget: ("u", double.NaN)), "the budget is NaN");
        Rejected(() => sir.OptimalControl([], 9, "I"), "0 controls");
        Rejected(() => sir.OptimalControl([("u", 0, 1), ("u", 0, 2)], 9, "I"), "given twice");
    }

    [Fact]
    public void A_plan_is_shown_beside_no_plan_with_its_warnings()
    {
        // With no plan, the final size is within 1e-5 of that at infinity, 0.7902.
        Mentions(
            PlanViews.Of(Block.Value).ToString(),
            "cost: total of S -> I | 0.7902",
            "| 0.594903 |",
            "budget: total of u | 0 | 10 | 10",
            "u is 0 until t = 14.18, then 0.5 until t = 34.18, then 0 until t = 100."
        );
        var late = M("param u = 0; state x = 0; x' = 1 - u")
            .OptimalControl(("u", 0, 1), 3, "u*(4 - t)", cap: ("x", 1))
            .Late(1);
        Mentions(PlanViews.Of(late).ToString(), "cap: peak of x | 3 | 2 | 1", "Warning: the plan breaks the cap");
        Mentions(ChartOutput.Json(late.Plot()), "with no plan", "with the plan", "\"cap\"", "breaks the cap");

        var tamed = M("param u = 0; state x = 1; x' = x^2 - u*x").OptimalControl(("u", 0, 5), 3, "x^2 + u^2");
        Mentions(PlanViews.Of(tamed).ToString(), "With no plan, the run stops early");
        Assert.DoesNotContain("with no plan", ChartOutput.Json(tamed.Plot("x")));
    }
}
