namespace EpiNotebooks.Tests;

public class LanguageTests
{
    [Theory]
    [InlineData("-x^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1", 0.5)]
    [InlineData("12/x/2", 2)]
    [InlineData("1 - x - 1", -3)]
    [InlineData("min(x, 2, 5) + max(x, 4) + abs(-x)", 9)]
    [InlineData("sqrt(exp(2*log(x))) + sin(pi/2) + cos(0)", 5)]
    [InlineData("if(x > 5 or x >= 3 and x < 4, 1, 2)", 1)]
    [InlineData("if(0 < x <= 2, 1, 2)", 2)]
    [InlineData("ln(e^x) + e - exp(1)", 3)]
    [InlineData("tanh(ln(x)) + atan(1)*4/pi", 1.8)]
    [InlineData("floor(-x/2) + ceil(x/2) + mod(-x, 5)", 2)]
    [InlineData("2·x − 1.5e1×.1", 4.5)]
    public void Expressions_follow_the_usual_rules(string expression, double value) =>
        Close(value, M($"state x = 3; let y = {expression}")["y"], 1e-15);

    [Fact]
    public void Statements_come_in_any_order_and_derived_values_follow()
    {
        var model = M("S -> I : b*S; state S = N - I, I = 1; param b = 2*a; param a = 1, N = 100")
            .With(("a", 4), ("I", 10));
        Assert.Equal([8, 90], new[] { model["b"], model["S"] });
        Assert.Equal(5, model.With(("b", 5)).With(("a", 1))["b"]);
    }

    [Fact]
    public void Text_pasted_from_a_paper_works()
    {
        var model = Model.Parse("param µ₁\u00a0=\u00a00.5\r\nstate e = 1, E = 0, N = 0\re → E : μ1·e\nN′ = −e");
        Close(Math.Exp(-1), model.With(("mu1", 1)).Simulate(1).Final["e"], 1e-8);
        Close(2 * Math.Exp(-0.5) - 2, model.Simulate(1).Final["N"], 1e-8);
    }

    [Fact]
    public void With_leaves_the_original_alone_and_shares_its_code()
    {
        var changed = Papers.Pawelek2014.With(("beta", 1));
        Assert.Equal([1.6e-6, 1], new[] { Papers.Pawelek2014["β"], changed["β"] });
        Assert.Same(Papers.Pawelek2014.Equations, changed.Equations);
    }

    [Theory]
    [InlineData("param beta = 1; state I = 1; I -> : betta*I", 3, 9, "unknown name 'betta'. Did you mean 'beta'?")]
    [InlineData("state I = 1; I -> R : I", 2, 7, "unknown state 'R'")]
    [InlineData("param a = b, b = a; state x = 1", 1, 18, "a → b → a")]
    [InlineData("state x = 1; state x = 2", 2, 8, "already declared on line 1")]
    [InlineData("state x = (1 + 2", 1, 11, "never closed")]
    [InlineData("state x = 2 y", 1, 13, "Write a product with *")]
    [InlineData("state x = 2**3", 1, 13, "Write a power with ^")]
    [InlineData("state x = 0,5", 1, 13, "decimals with a point")]
    [InlineData("state t = 1", 1, 7, "reserved")]
    [InlineData("state x = 1; param a = x", 2, 8, "must be constant")]
    [InlineData("state x = 1; x' = x(t - x)", 2, 7, "a delay must be constant")]
    [InlineData("state x = 1; x' = x(t + 1)", 2, 7, "not negative")]
    [InlineData("state x = 1; x' = if(x, 1, 2)", 2, 10, "expected a condition")]
    [InlineData("param a = 1/0; state x = 1", 1, 7, "'a' is infinity")]
    [InlineData("# nothing", 1, 1, "no state")]
    public void An_error_gives_its_line_column_and_cause(string text, int line, int column, string cause) =>
        Rejected(() => Model.Parse(text.Replace(';', '\n')), $"line {line}, column {column}:", cause);

    [Theory]
    [InlineData("S -> I : βSI", "β*S*I")]
    [InlineData("S -> I : pow(S, 2)", "x^2")]
    [InlineData("I -> R : I", "Declare it, as in: state R = 0")]
    public void A_usual_slip_is_told_its_cure(string line, string cure) =>
        Rejected(() => M($"param β = 1; state S = 1, I = 1; {line}"), cure);

    [Fact]
    public void One_letter_is_not_near_another() =>
        Assert.DoesNotContain("mean", Assert.Throws<InputException>(() => M("state S = 1; S -> : k*S")).Message);

    [Fact]
    public void A_term_that_is_both_a_flow_and_in_a_derivative_gets_a_warning()
    {
        const string Sir = "param β = 1, γ = 0.2; state S = 1, I = 1; S -> I : β*S*I;";
        Mentions(Assert.Single(M(Sir + "I' = I*(S*β - γ)").Simulate(1).Warnings), "β*S*I is counted twice for I");
        Assert.Empty(M(Sir + "I' = -γ*I").Warnings);
    }

    [Fact]
    public void A_quantity_may_add_up_flows() =>
        Close(2.5, M("state S = 1, V = 2, I = 1; S -> I : S; V -> I : V; I -> : I")["S -> I + V -> I - (I ->)/2"]);

    [Fact]
    public void New_words_are_keywords_only_where_they_stand_as_keywords()
    {
        var model = M(
            "param every = 1, until = 2, e = 3, ln = 4, floor = 5, steps = 6; "
                + "state at = 1, when = 0, input = 0, mod = 7;"
                + "at -> when : 0*at; input' = e^2 + ln + floor + mod(t - 1); "
                + "at every every every until until : when = when + steps"
        );
        Close([1, 12, 75, 7], model.Simulate(3).Final.Values);
    }

    [Fact]
    public void Limits_are_named()
    {
        Rejected(() => Model.Parse("state x = 1 #" + new string('.', 1_000_000)), "1 MB");
        Rejected(() => M(string.Join(';', Enumerable.Range(0, 5001).Select(i => $"state x{i} = 1"))), "5000 states");
        Rejected(() => M($"state x = {new string('(', 100_000)}1"), "200 levels");
        Rejected(() => M($"state x = {new string('-', 100_000)}1"), "200 levels");
        Rejected(() => M("state x = 1").Sample(1e7), "10 million");
        Assert.Equal(1, M($"state x = {new string('(', 200)}1{new string(')', 200)}")["x"]);
    }

    [Fact]
    public void A_very_long_sum_or_chain_of_names_is_no_trouble()
    {
        Close(
            Math.Exp(-1),
            M("state x = 1; x' = 0" + string.Concat(Enumerable.Repeat(" - x/50000", 50_000))).Simulate(1).Final["x"],
            1e-8
        );
        Assert.Equal(
            20_000,
            M(
                "state x = a20000; param a0 = 0;"
                    + string.Join(';', Enumerable.Range(1, 20_000).Select(i => $"param a{i} = a{i - 1} + 1"))
            )["x"]
        );
    }

    [Fact]
    public void Symbolic_slopes_match_differences()
    {
        var equations = M(
            "state x = 0.7, y = 1.3; x' = x^y*sin(x*y)/sqrt(y); y' = log(x + y)*exp(-cos(x)) + abs(x - y)*max(x, y)"
        ).Equations;
        var exact = equations.Jacobian.Evaluate(0, [0.7, 1.3], [], []);
        double Rate(int row, double dx, double dy) =>
            equations.RateRoutine.Evaluate(0, [0.7 + dx, 1.3 + dy], [], [])[row];
        for (var row = 0; row < 2; row++)
        {
            Close((Rate(row, 1e-6, 0) - Rate(row, -1e-6, 0)) / 2e-6, exact[row, 0], 1e-8);
            Close((Rate(row, 0, 1e-6) - Rate(row, 0, -1e-6)) / 2e-6, exact[row, 1], 1e-8);
        }
    }

    [Fact]
    public void Compiled_code_gives_the_same_bits_as_the_interpreter()
    {
        var routine = new Routine(
            M("state x = 0.7; x' = if(x > t, x^1.5, 2)/sqrt(x) - min(exp(x), 3)*cos(t)").Equations.Rates
        );
        var (interpreted, compiled) = (routine.Evaluate(0.2, [0.7], [], []), new double[1]);
        NativeCompiler.Compile(routine)(0.2, [0.7], [], [], compiled);
        Assert.Equal(interpreted, compiled);
    }

    [Fact]
    public void The_parser_may_reject_but_never_crashes()
    {
        string[] pieces =
        [
            "(",
            ")",
            "->",
            ":",
            "=",
            ",",
            "'",
            "^",
            "-",
            "*",
            "if(",
            "t",
            "I(t - ",
            "\n",
            "param ",
            "let ",
            "history ",
            "1e999",
            "\0",
            "\ud800",
            "µ",
            " and ",
            "<",
            "#",
            "\u0301",
        ];
        var (random, accepted) = (new Random(7), 0);
        for (var round = 0; round < 3000; round++)
        {
            var text = Papers.Pawelek2014.Text;
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length - 4);
                text = text.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)]);
            }
            var error = Record.Exception(() => ModelView.Markdown(Model.Parse(text)));
            Assert.True(error is null or InputException { Line: > 0 }, $"{error}\n{text}");
            accepted += error is null ? 1 : 0;
        }
        Assert.InRange(accepted, 100, 2900);
    }
}
