namespace EpiNotebooks.Tests;

/// <summary>One model gives one answer, or one failure, however it is run.</summary>
public class BackEndTests
{
    private const double End = 6;

    private static readonly string[] Forms =
    [
        .. Functions.Names.Select(name => EachFunction.Call(name, "{0}", "{1}")),
        .. "+-*/^".Select(sign => $"(({{0}}) {sign} ({{1}}))"),
        "if({0} > {1}, 1, 2)",
    ];

    public static TheoryData<string> EachForm => [.. Forms];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 60)];

    [Theory]
    [MemberData(nameof(EachForm))]
    public void Every_function_agrees_at_NaN_and_infinity(string function)
    {
        // With a = b this is a number; 0/0 and ±1/0 arise in the rate, where no check of the values sees them.
        var call = string.Format(null, function, "(a/(b + 0*x))", "(c/(d + 0*x))");
        var model = M($"param a = 1, b = 1, c = 1, d = 1; state x = 1; x' = atan({call})");
        (double, double)[] ratios = [(0, 0), (1, 0), (-1, 0), (0, 1), (-3, 2), (5, 2)];
        var rows = ratios.SelectMany(first => ratios.Select(second => (first, second))).ToArray();
        var samples = Samples.Of(
            ("a", [.. rows.Select(row => row.first.Item1)]),
            ("b", [.. rows.Select(row => row.first.Item2)]),
            ("c", [.. rows.Select(row => row.second.Item1)]),
            ("d", [.. rows.Select(row => row.second.Item2)])
        );
        Assert.NotEqual(0, RequireAgreement(model, samples));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_model_agrees_everywhere(int seed)
    {
        var model = RandomModel(new Random(seed));
        RequireAgreement(model, Samples.Of(("a", [-0.7, 0.31, 0.83, 1.9, 7.3])));
    }

    [Fact]
    public void Random_models_both_succeed_and_fail()
    {
        var failures = Enumerable
            .Range(1, 60)
            .Count(seed => double.IsNaN(OrNaN(() => RandomModel(new Random(seed)).Simulate(End).End)));
        Assert.InRange(failures, 3, 30);
    }

    /// <summary>
    /// With rates per head that ignore the state, the mean of random runs is the deterministic solution.
    /// </summary>
    [Theory]
    [InlineData("0.1 + 0.1*floor(t/2)", "")]
    [InlineData("a*news", "at 2.5 : a = a/3")]
    [InlineData("a*mod(t, 2)", "at 1 every 2 : x = x + 50")]
    [InlineData("a/(1 + news(t - 1))", "when t > 3 : a = 2*a")]
    public void Random_runs_have_the_mean_of_the_equations(string hazard, string change)
    {
        const int Runs = 400;
        var model = WithNews(M($"param a = 0.2; input news; state x = 200, y = 0; x -> y : ({hazard})*x; {change}"));
        var expected = model.Simulate(End).Final["y"];
        var fourErrors = 4 * Math.Sqrt(350 * 0.25 / Runs);
        Near(expected, model.Gillespie(End, Runs).Final("y").Average(), fourErrors);
        Near(expected, model.TauLeap(End, Runs).Final("y").Average(), fourErrors + 0.01 * expected);
    }

    /// <returns>How many rows were solved.</returns>
    private static int RequireAgreement(Model model, Samples samples)
    {
        var inLanes = model.Sweep(samples, End, [Measure.Final("x")]).Columns[0];
        var solved = 0;
        for (var row = 0; row < samples.Count; row++)
        {
            var one = model.With(samples.Row(row));
            var expected = OrNaN(() => one.Simulate(End).Final["x"]);
            (string Name, double Value)[] others =
            [
                ("sweep", inLanes[row]),
                ("stream", OrNaN(() => one.Sample(End, every: End).Last().State["x"])),
                (
                    "fit",
                    OrNaN(() =>
                        Observation.Level("x", Series.Of("x", [1, 1, 1, 1, 1, 1, 1], new(2021, 3, 1))).Expected(one)[^1]
                    )
                ),
            ];
            foreach (var (name, value) in others)
            {
                var agrees = double.IsNaN(expected)
                    ? double.IsNaN(value)
                    : Math.Abs(value - expected) <= 1e-5 * (1 + Math.Abs(expected));
                Assert.True(agrees, $"{name} gives {value}, a run {expected}, at {one.Parameters} of\n{model.Text}");
            }
            solved += double.IsNaN(expected) ? 0 : 1;
        }
        return solved;
    }

    private static double OrNaN(Func<double> solve)
    {
        try
        {
            return solve();
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            return double.NaN;
        }
    }

    private static Model WithNews(Model model) => model.With("news", [-2, 1.3, 2.9, 4.4, 9], [0.2, 1.1, 0.4, 2, 0.9]);

    private static Model RandomModel(Random random)
    {
        string[] leaves = ["x", "y", "a", "b", "t/3", "news", "0.37", "2.1", "(a - t/7)"];
        string[] delayed = ["x(t - 1.3)", "force(t - 0.9)"];
        string[] events =
        [
            "",
            "at 2.2 : b = b/2",
            "at 0.7 every 1.7 : x = 0.8*x, y = y + 0.2*x",
            "when y > 0.9 : b = b + 0.4",
        ];
        var hasDelay = random.Next(4) == 0;
        var text =
            $"param a = 0.83, b = 1.3; input news{Pick("", " as steps")}; state x = 1.1, y = 0.45;"
            + $"let force = tanh({Formula(2)});"
            + $"x' = force - x + atan({Formula(2)})/2; y' = x*b/2 - y + {(hasDelay ? Pick(delayed) : "0")}/3;"
            + Pick(events);
        return WithNews(M(text));

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];

        string Formula(int depth) =>
            depth == 0
                ? Pick(leaves)
                : string.Format(
                    null,
                    Pick(Forms).Replace("mod({0}, {1})", "mod({0}, 1.7)"),
                    Formula(depth - 1),
                    Formula(depth - 1)
                );
    }
}
