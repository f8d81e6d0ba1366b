namespace EpiNotebooks.Tests;

/// <summary>Data that a fit must refuse or doubt.</summary>
public class FitWarningTests
{
    private static readonly Model Steady = M("param a = 1; state x = 0; -> x : a");
    private static readonly DateOnly Monday = new(2024, 1, 1);

    [Theory]
    [InlineData(Noise.Poisson)]
    [InlineData(Noise.NegativeBinomial)]
    [InlineData(Noise.LogNormal)]
    public void Counts_from_before_time_zero_are_refused(Noise noise)
    {
        var late = Counts(every: 1) with { Noise = noise, Lag = "3" };
        Rejected(() => Steady.Fit(late, ("a", 1, 50)), "is 7 on 2024-01-01", "before time 0", "earlier origin");
        var fit = Steady.Fit([late], [("a", 1, 50)], new() { Origin = Monday.AddDays(-3) });
        Close(7, fit["a"], 0.02);
    }

    [Fact]
    public void A_count_that_a_lag_takes_partly_before_time_zero_gets_a_warning()
    {
        var fit = Steady.Fit(Counts(every: 7) with { Lag = "3" }, ("a", 0.1, 50));
        Mentions(string.Join('\n', fit.Warnings), "1 count from before time 0");
    }

    [Fact]
    public void A_count_where_the_model_has_next_to_nothing_gets_a_warning()
    {
        var data = Observation.Level("a*exp(-t)", [0, 1, 40], [20, 7, 1]) with { Noise = Noise.Poisson };
        Mentions(string.Join('\n', Steady.Fit(data, ("a", 1, 50)).Warnings), "is 1 at t = 40", "all but impossible");
    }

    [Fact]
    public void A_weight_that_has_no_effect_is_named_by_the_fit_and_its_bootstrap()
    {
        var weighted = Counts(every: 1) with { Weight = 3 };
        Assert.Empty(Steady.Fit(weighted, ("a", 1, 50)).Warnings);
        var fit = Steady.Fit(weighted with { Noise = Noise.Poisson }, ("a", 1, 50));
        Mentions(fit.Warnings[0], "Weight of cases has no effect");
        var bootstrap = fit.Bootstrap(10);
        Assert.Equal(fit.Warnings, bootstrap.Warnings);
        Assert.Equal(fit.Warnings, bootstrap.Estimates.Notes);
        Mentions(bootstrap.Of("twice", model => model["2*a"]).Note!, fit.Warnings[0]);
    }

    [Fact]
    public void The_warnings_of_many_unknowns_start_no_profile()
    {
        string[] names = [.. Enumerable.Range(0, 8).Select(index => $"p{index}")];
        var model = M($"param {string.Join(", ", names.Select(name => $"{name} = 1"))}; state x = 0; x' = 0");
        var data = names.Select(name => Observation.Level(name, [1, 2], [4, 6]) with { Spread = "1" });
        // The first stops at its bound, and only the profile of the second reaches one.
        var bounds = names.Zip([4, 5.5, 20, 20, 20, 20, 20, 20], (name, high) => (name, 0.0, high));
        var fit = model.Fit(data, [.. bounds], new() { Starts = 2 });
        Assert.Contains("the data allow values of p0 right up to a bound", fit.Warnings);
        _ = fit.Estimates;
        Assert.Contains("the data allow values of p0, p1 right up to a bound", fit.Warnings);
    }

    private static Observation Counts(int every) =>
        Observation.Count("-> x", Series.Of("cases", [7, 6, 8, 7, 9, 5, 8, 6], Monday, every));
}
