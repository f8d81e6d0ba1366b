using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class InputTests : IDisposable
{
    private const string Summing = "input news; state x = 0; -> x : news";

    private static readonly DateOnly Day = new(2021, 3, 1);
    private static readonly Series News = Series.Of("views", [0, 14, 0], Day, every: 7);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("input news", "news", 98)]
    [InlineData("input news as steps", "news", 98)]
    [InlineData("input news", "news(t - 7)", 49)]
    [InlineData("input news; let twice = 2*news", "twice(t - 10.5)", 24.5)]
    [InlineData("input news", "if(news > 7, 1, 0)", 7)]
    [InlineData("input news as steps", "if(news > 7, t, 0)", 73.5)]
    [InlineData("input news; param on = 0; when news > 7 : on = 1", "on", 10.5)]
    public void An_input_is_integrated_exactly(string declaration, string rate, double area) =>
        Close(area, M($"{declaration}; state x = 0; -> x : {rate}").With("news", News).Simulate(14).Final["x"], 1e-12);

    [Fact]
    public void A_short_spike_is_not_stepped_over() =>
        Close(
            1,
            M(Summing).With("news", [0, 500, 500.001, 500.002, 1000], [0, 0, 1000, 0, 0]).Simulate(1000).Final["x"],
            1e-7
        );

    [Fact]
    public void Ends_and_gaps_get_a_word_in_every_back_end()
    {
        var model = M(Summing).With("news", Series.Of("views", [2, double.NaN, 4], Day), origin: Day.AddDays(-1));
        var run = model.Simulate(5);
        Assert.Equal([2, 3, 4], run.Values("news", [0, 2, 5]));
        var fit = model.Fit(Observation.Level("c*x", [1, 2, 5], [2, 4.5, 16]), ("c", 0.1, 10));
        IEnumerable<string>[] warnings =
        [
            run.Warnings,
            model.Sweep(Samples.Of(("x", [0.0])), 5).Notes,
            model.Gillespie(5, 2).Warnings,
            fit.Warnings,
        ];
        Assert.All(warnings, each =>
            Mentions(string.Join('\n', each), "'news' has 1 gap", "starts at t = 1", "ends at t = 3")
        );
        Assert.Empty(M(Summing).With("news", News).Extend("let y = x").Simulate(14).Warnings);
    }

    [Fact]
    public void A_missing_or_empty_series_names_its_input()
    {
        var model = M(Summing);
        Func<object>[] uses =
        [
            () => model.Simulate(1),
            () => model.Gillespie(1),
            () => model.Equilibria(),
            () => model["news"],
            () => model.Sweep(Samples.Of(("x", [0.0])), 1),
            () => model.With("news", [], []),
            () => model.With("news", Series.Of("v", [double.NaN], Day)),
            () => model.With(("news", 1)),
        ];
        Assert.All(uses, use => Rejected(use, "'news'"));
        Rejected(() => model.With("new", News), "Did you mean 'news'");
    }

    [Fact]
    public void Data_and_inputs_share_one_calendar()
    {
        var model = M("input news; param c = 1; state x = 0; -> x : c*news").With("news", News);
        // From day 7, the days' totals are 13, 11 and 9.
        Close(
            2,
            model.Fit(Observation.Count("-> x", Series.Of("n", [26, 22, 18], Day.AddDays(7))), ("c", 0.1, 10))["c"],
            1e-6
        );
    }

    [Fact]
    public void Random_arrivals_follow_an_input() =>
        Near(98, M(Summing).With("news", News).Gillespie(14, runs: 2000).Final("x").Average(), 0.8);

    [Theory]
    [InlineData("t,views\n0,0\n7,14\n14,0\n")]
    [InlineData("Views\nDatum;other;news\n15.03.2021;1;0\n08.03.2021;1;14,0\n01.03.2021;1;0\n")]
    public async Task The_command_takes_dates_or_times(string file)
    {
        string[] common =
        [
            _scratch.Model(Summing),
            "--until",
            "14",
            "--input",
            $"news={_scratch.Write("news.csv", file)}",
        ];
        Close(
            98,
            double.Parse(
                (await Epi(["simulate", .. common])).Succeeded().Lines[^1].Split(',')[1],
                System.Globalization.CultureInfo.InvariantCulture
            )
        );
        var swept = (await Epi(["sweep", .. common, "--params", _scratch.Write("rows.csv", "x\n2\n")])).Succeeded();
        Close(100, double.Parse(swept.Lines[1].Split(',')[0], System.Globalization.CultureInfo.InvariantCulture));
        (await Epi(["simulate", .. common[..3]])).Failed(2, "'news' has no series", "--input news=FILE");
    }
}
