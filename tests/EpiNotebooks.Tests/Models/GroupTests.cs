using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks.Tests;

public class GroupTests
{
    private const string Ages = """
        index age = young, adult, old
        param N[age] = [3e3, 5e3, 2e3], β = 0.04, γ = 0.25
        param C[age, age] = [[9, 4, 1], [2.4, 7, 1.2], [1.5, 3, 3]]
        state S[age] = N[age] - 1, I[age] = 1
        infected I
        let force[age] = β*sum(b in age, C[age, b]*I[b]/N[b])
        S[age] -> I[age] : force[age]*S[age]
        I[age] ->        : γ*I[age]
        """;

    private static Model Seir(int groups, string contact) =>
        M(
            $"index g = 1..{groups}; param N = 1e6/{groups}, β = 0.35; "
                + "state S[g] = N - 1, E[g] = 0, I[g] = 1, R[g] = 0;"
                + $"infected E, I; {contact}; E[g] -> I[g] : E[g]/3; I[g] -> R[g] : 0.2*I[g]"
        );

    [Fact]
    public void R0_is_that_of_the_contact_matrix_and_a_bare_name_is_the_sum()
    {
        var model = Model.Parse(Ages);
        var contacts = Matrix<double>.Build.DenseOfRowArrays([9, 4, 1], [2.4, 7, 1.2], [1.5, 3, 3]);
        Close(0.16 * contacts.Evd().EigenValues.Max(value => value.Real), model.R0(), 1e-10);
        Assert.Equal(["S[young]", "S[adult]", "S[old]", "I[young]", "I[adult]", "I[old]"], model.States);
        Assert.Equal([1, 1, 1e4], [model["C[young,old]"], model.Parameters["C[young, old]"], model["N"]]);

        var run = model.Simulate(60);
        Close(run["I[young] + I[adult] + I[old]", 60], run["I", 60], 1e-14);
        Close(run["sum(a in age, I[a])", 60], run.Final["I"], 1e-14);
        Close(9997 - run.Final["S"], run.Cumulative("S -> I"));
        Close(1999 - run.Final["S[old]"], run.Cumulative("S[old] -> I[old]"));
    }

    [Theory]
    [InlineData(3, "S[g] -> E[g] : β*S[g]*sum(b in g, I[b])/1e6")]
    [InlineData(1250, "S[g] -> E[g] : β*S[g]*sum(b in g, I[b])/1e6")]
    [InlineData(
        37,
        "param C[g, g] = 1/37; S[g] -> E[g] : β*S[g]*sum(b in g, C[g, b]*I[b]/(S[b] + E[b] + I[b] + R[b]))"
    )]
    [InlineData(20, "let all = S + E + I + R; S[a in g] -> E[a] : β*S[a]*I[b in g]/all")]
    [InlineData(12, "dS[g]/dt = -β*S[g]*sum(b in g, I[b])/1e6; dE[g]/dt = β/1e6*S[g]*sum(c in g, I[c])")]
    public void Identical_groups_behave_as_one(int groups, string contact)
    {
        var one = M(
            $"state S = 1e6 - {groups}, E = 0, I = {groups}, R = 0; S -> E : 0.35*S*I/1e6; E -> I : E/3; I -> R : 0.2*I"
        );
        var (expected, actual) = (one.Simulate(200), Seir(groups, contact).Simulate(200));
        Close(expected.Final.Values, one.States.Select(state => actual.Final[state]), 1e-6);
    }

    // The means are those of Boost.Odeint, in tests/EpiNotebooks.Benchmarks/Peers/groups.cpp.
    [Theory]
    [InlineData(16, 46810.671)]
    [InlineData(100, 7428.7382)]
    public void A_dense_contact_matrix_gives_what_another_solver_does(int groups, double mean)
    {
        const string Contact =
            "(0.5 + 2*exp(-8*abs(a - b)/G) + 0.5*mod(0.5 + ((a - 1)*G + b - 1)*0.7548776662466927, 1))/G";
        var model = Seir(
            groups,
            $"param G = {groups}, C[a in g, b in g] = {Contact}; S[g] -> E[g] : β/N*S[g]*sum(b in g, C[g, b]*I[b])"
        );
        var rates = Enumerable.Range(0, 20).Select(k => 0.3 + 0.1 * ((0.5 + k * 0.7548776662466927) % 1));
        Close(mean, rates.Average(rate => model.With(("β", rate)).Simulate(365).Final["R[1]"]));
    }

    [Fact]
    public void Flows_between_groups_and_several_indices()
    {
        var ageing = M("index a = 0..2; state X[a] = [1, 0, 0]; X[a] -> X[a + 1] : X[a]").Simulate(2);
        Close([Math.Exp(-2), 2 * Math.Exp(-2), 1 - 3 * Math.Exp(-2)], ageing.Final.Values);

        var travel = M(
            "index p = x, y; index a = 1..2; state X[p, a] = [[1, 2], [0, 0]]; X[i in p, a] -> X[j in p, a] : a*X[i, a]"
        );
        Close(1 - Math.Exp(-4), travel.Simulate(1).Final["X[y, 2]"]);
        Assert.StartsWith("t,\"X[x, 1]\",\"X[x, 2]\"", travel.Simulate(1).ToCsv());
    }

    [Fact]
    public void Events_durations_and_scenarios_hold_for_each_group()
    {
        const string Clocks = "index a = u, v; param r[a] = [1, 2], n = 0; state X[a] = 0, Y[a] = 0; -> X[a] : r[a];";
        var together = M(Clocks + "at 1 : X[a] = sum(b in a, X[b]), n = n + 1").Simulate(2);
        Close([4, 5, 1], [together["X[u]", 2], together["X[v]", 2], together["n", 2]]);
        Close(2 + 4, M(Clocks + "when X[a] > 1 : X[a] = 0, n = n + 1").Simulate(2.1)["n", 2.1]);
        Close([4, 6], M(Clocks + "X[a] -> Y[a] : after r[a]").Simulate(5).Final.Values.Skip(2));

        var changed = Scenario.Scale("r", 2, from: 1).And(Scenario.Move("X", "Y", 0.5, at: 2)).ApplyTo(M(Clocks));
        Close([1.5, 3, 1.5, 3], changed.Simulate(2).Final.Values);
    }

    [Fact]
    public void Sweeps_and_random_runs_know_groups()
    {
        var model = Model.Parse(Ages).With("I", [20, 20, 20]);
        var sweep = model.Sweep(Samples.Of(("C[young, young]", [9.0, 12])), 50, Measure.Final("I"));
        Close(model.With(("C[young, young]", 12)).Simulate(50).Final["I"], sweep.Columns[0][1], 1e-6);
        Close(model.Simulate(200).Final["S"], model.Gillespie(200, runs: 200).Final("S").Average(), 0.02);
    }

    [Fact]
    public async Task Vectors_and_matrices_come_from_code_and_from_files()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("c.csv", ";old;young;adult\nadult;6;4;5\nyoung;3;1;2\nold;9;7;8\n");
        var model = Model.Parse(Ages).With("N", [10, 20, 30]);
        Assert.Equal(19, model["S[adult]"]);
        var square = new double[,]
        {
            { 1, 2, 3 },
            { 4, 5, 6 },
            { 7, 8, 9 },
        };
        Assert.Equal(
            model.With("C", square).Parameters.Values,
            model.With("C", NumberTable.Read(path)).Parameters.Values
        );
        Rejected(() => model.With("N", [1, 2]), "N[age] takes 3 values, but got 2");
        Rejected(() => model.With(("N", 5)), "N[young]");

        var sizes = scratch.Write("n.csv", "group,people\nold,30\nyoung,10\nadult,20\n");
        var file = scratch.Write("ages.epi", Ages);
        var run = await Commands.Epi("simulate", file, "--until", "0", "--set", $"N={sizes}", "--set", "I[old]=2");
        Assert.Equal("0,9,19,29,1,1,2", run.Succeeded().Lines[1].Trim());
    }

    [Fact]
    public void Each_compartment_is_typeset_and_drawn_once()
    {
        var model = Model.Parse(Ages);
        Assert.Equal(2, model.ToLatex().Split(@"\frac{d").Length - 1);
        Mentions(model.ToLatex(), @"\sum_{b \in \mathit{age}}", @"S_{\mathit{age}}");
        Assert.Equal(2, FlowDiagram.Svg(model)!.Split("rx='7'").Length - 1);
    }

    [Theory]
    [InlineData("state Y[size] = 1", "unknown index 'size'")]
    [InlineData("state Y[age] = [1, 2, 3]", "has 3 values, but the index 'age' has 2")]
    [InlineData("state Y[young] = 1", "whole index at once")]
    [InlineData("X[age] -> : X", "Write X[age]")]
    [InlineData("X -> : 1", "needs one index")]
    [InlineData("X[teen] -> : 1", "'teen' is not a value")]
    [InlineData("let y = X[age]", "sum(b in age")]
    [InlineData("state M = 0; M' = X[age] - M", "sum(b in age")]
    [InlineData("X[age] -> : X[age - 1]", "outside its index")]
    [InlineData("X[age] -> : age*X[age]", "not a number")]
    [InlineData("param p[age] = 1, C[age, age] = p[age]", "a in age, b in age")]
    [InlineData("param p = 1; X[age] -> : p[age]", "'p' has no index")]
    [InlineData("index g = 1..5000; state Y[g, g, g, g] = 0", "limit of 5000 states")]
    [InlineData("index g = 1..1e15", "limit of 5000 states")]
    [InlineData("index g = 1..4000; param C[g, g] = 0", "limit of 300,000")]
    [InlineData("index g = 1..4000; let y = sum(a in g, b in g, c in g, a*b*c)", "3 million terms")]
    public void A_slip_is_named(string statements, string cause) =>
        Rejected(() => M($"index age = young, old; state X[age] = 1; {statements}"), "line", cause);
}
