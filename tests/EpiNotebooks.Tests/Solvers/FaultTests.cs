namespace EpiNotebooks.Tests;

public class FaultTests
{
    [Theory]
    [InlineData("S^0.9*I^0.7")]
    [InlineData("sqrt(S)*I")]
    [InlineData("S^p*I")]
    public void A_compartment_that_is_used_up_stays_at_zero(string rate)
    {
        var run = M($"param p = 0.3; state S = 100, I = 1; infected I; S -> I : {rate}").Simulate(200);
        Near(0, run.Final["S"], 1e-10);
        Close(101, run.Final["I"]);
        Assert.True(run.Trough("S").Value >= 0);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_constant_flow_out_of_an_empty_compartment_is_warned_of()
    {
        var run = M("state S = 10, V = 0; S -> V : 4").Simulate(10);
        Mentions(Assert.Single(run.Warnings), "S goes negative", "t = 2.5:");
        Close(-30, run.Final["S"]);
        Mentions(Assert.Single(M("state S = 0; S -> : 4").Simulate(10).Warnings), "S goes negative at t = 0:");
    }

    [Fact]
    public void A_state_with_a_derivative_term_may_be_negative() =>
        Assert.Empty(M("state X = 1; X' = -1").Simulate(10).Warnings);

    [Theory]
    [InlineData(double.NaN, "NaN")]
    [InlineData(double.PositiveInfinity, "infinity")]
    public void A_value_that_is_not_finite_is_named(double value, string text)
    {
        var model = M(AccuracyTests.Sir);
        Rejected(() => model.With(("beta", value)), "'β'", text);
        Rejected(() => model.With(("I", value)), "initial value of 'I'", text);
        Rejected(() => model.Simulate(value), "end time", text);
        Rejected(() => model.Simulate(1, value), "tolerance", text);
        Rejected(() => model.Sample(1, value), "every", text);
    }

    [Theory]
    [InlineData("1/X")]
    [InlineData("log(X - 1)")]
    [InlineData("sqrt(X - 1)")]
    public void A_first_derivative_that_is_not_finite_is_named(string rate) =>
        Rejected(() => M($"state X = 0, Y = 1; Y' = {rate}").Simulate(1), "derivative of Y", "t = 0");

    [Theory]
    [InlineData("X' = X^2", 1)]
    [InlineData("X' = exp(X - 1)", 1)]
    [InlineData("X' = 1/(1.5 - t)^2", 1.5)]
    public void A_blow_up_is_reported_with_the_run_so_far(string text, double time)
    {
        var error = Assert.Throws<SimulationException>(() => M("state Y = 5, X = 1; Y' = -Y;" + text).Simulate(2));
        Mentions(error.Message, $"X blows up near t = {Numbers.Text(time)}");
        Close(5 * Math.Exp(-0.5), error.Trajectory["Y", 0.5]);
        Assert.InRange(error.Trajectory.Steps.Count, 1, 10_000);
    }

    [Fact]
    public void An_overflow_is_a_blow_up() =>
        Mentions(M("state X = 1; X' = X").TrySimulate(1000).Failure, "X blows up near t = 70");

    [Theory]
    [InlineData("log(X)")]
    [InlineData("sqrt(X)")]
    public void A_function_that_leaves_its_domain_stops_the_run(string rate) =>
        Mentions(M($"state X = 1, Y = 0; X' = -1; Y' = {rate}").TrySimulate(3).Failure, "derivative of Y", "t = 1");

    [Theory]
    [InlineData(15, 4, "0 4 8 12 15")]
    [InlineData(0.3, 0.1, "0 0.1 0.2 0.3")]
    [InlineData(0.7, 0.1, "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7")]
    [InlineData(0, 1, "0")]
    [InlineData(1, 5, "0 1")]
    public void Rows_come_at_each_interval_and_at_the_end(double until, double every, string times)
    {
        var model = M("state X = 1; X' = -X");
        Assert.Equal(times, string.Join(' ', model.Sample(until, every).Select(row => Numbers.Exact(row.Time))));
        Assert.Equal(
            "t " + times,
            string.Join(
                ' ',
                model.Simulate(until).ToCsv(every).TrimEnd().Split('\n').Select(line => line.Split(',')[0])
            )
        );
        Assert.All(model.Sample(until, every), row => Close(Math.Exp(-row.Time), row.State["X"]));
    }

    [Fact]
    public void Too_many_rows_are_refused_at_once() => Rejected(() => M("state X = 1").Sample(1e7, 0.5), "10 million");

    [Fact]
    public void Times_may_come_in_any_order_but_not_from_outside_the_run()
    {
        var run = M("state X = 1; X' = -X").Simulate(5);
        double[] times = [3, 0, 5, 3, 1];
        Close(times.Select(t => Math.Exp(-t)), run.Values("X", times));
        Rejected(() => run.Values("X", [1, 5.25]), "5.25");
        Rejected(() => run.At(-1), "-1");
        Rejected(() => run.At(double.NaN), "NaN");
        Rejected(() => run.Peak("Z"), "'Z'");
    }
}
