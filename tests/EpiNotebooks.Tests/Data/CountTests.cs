namespace EpiNotebooks.Tests;

/// <summary>Counts keep the period that each covers, all the way into a fit.</summary>
public class CountTests
{
    private static readonly DateOnly Monday = new(2021, 1, 4);

    private static readonly Model Sir = Model.Parse(
        """
        param β = 0.4, γ = 0.2, N = 1e6, day = 1000
        state S = N - I, I = 20
        infected I
        S -> I : if(t < day, β, 0.15)*S*I/N
        I -> : γ*I
        """
    );

    // Its flow is t, so the count from a to b is (b² − a²)/2.
    private static readonly Model Ramp = Model.Parse("state X = 0\n-> X : t");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Weekly_totals_give_the_day_of_a_lockdown(bool datedByEnd)
    {
        var run = Sir.With(("day", 33.4)).Simulate(until: 84);
        var totals = Series.Of(
            "cases",
            Enumerable.Range(0, 13).Select(week => run["S", 0] - run["S", 7 * week]),
            Monday,
            every: 7
        );
        var weekly = Observation.Count("S -> I", totals.NewCounts().Between("2021-01-11", "2021-12-31")) with
        {
            DatedByEnd = datedByEnd,
        };
        var fit = Sir.Fit(weekly, ("day", 20, 60), ("I", 1, 100));
        Close([33.4, 20], [fit["day"], fit["I"]], 1e-4);
    }

    [Theory]
    [InlineData("counts-irregular.csv", Reports.UntilNext)]
    [InlineData("counts-weekdays.csv", Reports.SincePrevious)]
    public void Uneven_reports_are_fitted_right_with_the_option_and_name_it_without(string file, Reports reports)
    {
        var counts = Series.Read(Repository.DataFile(file));
        Mentions(string.Join('\n', Fitted(counts).Warnings), $"Accumulating(Reports.{reports})");
        var fit = Fitted(counts.Accumulating(reports));
        Close([0.4, 20], [fit["β"], fit["I"]], 2e-3);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("Accumulating"));
    }

    [Fact]
    public void Uneven_totals_give_every_difference_with_its_interval()
    {
        var counts = Series.Read(Repository.DataFile("totals-irregular.csv")).NewCounts();
        Assert.Single(counts.Values, double.IsNaN);
        Close([0.4], [Fitted(counts)["β"]], 1e-3);
    }

    [Fact]
    public void A_series_says_which_days_a_count_covers()
    {
        var weekly = Series.Of("n", [1, 2, 3], Monday, every: 7);
        Assert.Equal([11, 12, 13, 14, 15, 16, 17], Days(weekly));
        Assert.Equal([5, 6, 7, 8, 9, 10, 11], Days(weekly.Accumulating(Reports.SincePrevious)));
        Assert.Equal([4, 5, 6, 7, 8, 9, 10], Days(weekly.NewCounts()));
        Rejected(() => weekly.DaysCovered("2021-01-12"), "no row");

        static IEnumerable<int> Days(Series counts) => counts.DaysCovered("2021-01-11").Select(date => date.Day);
    }

    [Fact]
    public void Periods_survive_cutting_joining_and_adding()
    {
        var totals = Series.Of("a", [0, 1, double.NaN, 3, 4], Monday, every: 7);
        var both = totals.Join(totals.Named("b")).NewCounts().Join(Series.Of("daily", new double[30], Monday));
        Assert.Equal([24.5, 196, 171.5], Expected(both.Select("a", "b").Sum("all").Map(count => 2 * count)));
        Assert.Equal([24.5, 73.5], Expected(Series.Of("weekly", [1, 1], Monday, 7).Join(both).Select("weekly")));
        Assert.Equal([24.5, 122.5], Expected(Series.Of("weekly", [1, 1, 1], Monday, 7).Where(date => date.Day != 11)));
        Rejected(() => both.Select("a", "daily").Sum("all"), "different days");
    }

    [Fact]
    public void A_week_ending_on_sunday_covers_the_days_from_monday()
    {
        var weeks = SeriesReader.Read("Week ending,n\n2021-01-10,1\n2021-01-17,1"u8.ToArray(), "f", new());
        Assert.Equal(Monday, Observation.Count("-> X", weeks).Origin);
        Assert.Equal([24.5, 73.5], Expected(weeks));
    }

    [Fact]
    public void Days_become_weeks_only_where_all_seven_are_there()
    {
        var weeks = Series.Of("n", Enumerable.Range(1, 17).Select(day => (double)day), Monday.AddDays(-2)).Weekly();
        Assert.Equal("date,n\n2020-12-28,\n2021-01-04,42\n2021-01-11,91\n2021-01-18,\n", weeks.ToCsv());
        Mentions(weeks.Notes[0], "2 weeks");
        Assert.Equal(
            [28, 77],
            Series
                .Of("n", Enumerable.Range(1, 14).Select(day => (double)day), Monday.AddDays(-1))
                .Weekly(WeekKind.Mmwr)
                .Values
        );
        // The totals of Sunday to Sunday differ by a week that starts on the first Sunday.
        Assert.Equal(
            [24.5],
            Expected(
                Series
                    .Of("total", new double[8], Monday.AddDays(-1))
                    .NewCounts()
                    .Weekly()
                    .Between("2021-01-04", "2021-01-04")
            )
        );
    }

    [Fact]
    public void A_rolling_mean_is_fitted_by_the_same_mean_of_the_model()
    {
        var daily = Series.Of("n", [1, 2, 6, 10, double.NaN, 5], Monday);
        Assert.Equal([double.NaN, 3, 6, double.NaN, double.NaN, double.NaN], daily.RollingMean(3).Values);
        Assert.Equal([double.NaN, 1.5, 4, 8, double.NaN, double.NaN], daily.RollingMean(2, trailing: true).Values);
        Assert.Equal([1, 2, 3], Expected(daily.RollingMean(2, trailing: true)));
        Rejected(() => daily.RollingMean(2), "odd");
    }

    [Fact]
    public void Interpolated_counts_are_never_negative_but_a_plain_spline_may_be()
    {
        var spike = Series.Of("n", [0, 0, 0, 900, 0, 0, 0], Monday, every: 7);
        Assert.Equal((0, 900), (spike.Interpolated().Values.Min(), spike.Interpolated().Values.Max()));
        Assert.Equal(-124, spike.Splined().Values.Min(), 0.5);
    }

    [Theory]
    [InlineData(double.NaN, "uneven")]
    [InlineData(0, "Saturday")]
    public void Blank_or_zero_weekends_get_a_warning(double weekend, string words)
    {
        var counts = Series.Of("n", Enumerable.Range(0, 26).Select(day => day % 7 < 5 ? 10 : weekend), Monday);
        Mentions(Assert.Single(Observation.Count("-> X", counts).Warnings()), words, "Accumulating");
        Assert.Empty(Observation.Count("-> X", counts.Accumulating(Reports.Regular)).Warnings());
    }

    private static Fit Fitted(Series counts) =>
        Sir.Fit(Observation.Count("S -> I", counts) with { Noise = Noise.Poisson }, ("β", 0.2, 1), ("I", 1, 200));

    private static double[] Expected(Series counts)
    {
        var observation = Observation.Count("-> X", counts);
        return
        [
            .. observation
                .Expected(Ramp)
                .Where((_, row) => !double.IsNaN(observation.Values[row]))
                .Select(count => Math.Round(count, 6)),
        ];
    }
}
