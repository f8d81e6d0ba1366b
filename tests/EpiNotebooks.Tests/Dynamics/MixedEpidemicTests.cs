using System.Globalization;

namespace EpiNotebooks.Tests;

/// <summary>The analyses of random models, against plain runs. EPI_MODELS sets how many are tried.</summary>
public class MixedEpidemicTests
{
    private const double Margin = 0.003;

    private static readonly string[] Elastic = ["β", "γ", "μ", "r", "τ", "ν"];

    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.Parse(Environment.GetEnvironmentVariable("EPI_MODELS") ?? "12", CultureInfo.InvariantCulture)
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    // A tiny outbreak under min(r*I, cap), with a delay.
    [InlineData(768)]
    public void Analyses_agree_with_runs(int seed)
    {
        var epidemic = new MixedEpidemic(seed);
        var error = Record.Exception(() => Check(epidemic.Model));

        // The limits of R0 with seasons or pulses are documented, and each refusal names its own.
        var isLimit =
            error is AnalysisException { Message: var reason }
            && reason.Contains("seasons", StringComparison.Ordinal)
            && epidemic
                .Text.Split('\n')
                .Any(line =>
                    line.Contains("after", StringComparison.Ordinal)
                    && !line.Contains("stages", StringComparison.Ordinal)
                );
        Assert.True(error is null || isLimit, $"{error}\n{epidemic.Text}");
    }

    private static void Check(Model model)
    {
        var generation = model.NextGeneration();
        var hasEvents = model.LongRun().Equations.Events.Length > 0;
        foreach (var r0 in new[] { 1 - Margin, 1 + Margin })
        {
            var scaled = model.With(("k", r0 / generation.R0));
            var growth = Growth(scaled);
            Assert.True(growth > 0 == r0 > 1, $"at R0 = {r0}, an outbreak gains {growth}");
            if (!hasEvents && scaled.Equilibria().SingleOrDefault(IsPeopled) is { } free)
                Assert.True(free.IsStable == r0 < 1, $"at R0 = {r0}: {free}");
        }
        if (generation.Period is not null)
            return;

        foreach (var name in Elastic)
            Near(Elasticity(model, name), model.Elasticities()[name], 1e-5);
        foreach (var endemic in model.With(("k", 2.5 / generation.R0)).Equilibria().Where(each => !each.IsDiseaseFree))
            CheckFromBeside(endemic);

        bool IsPeopled(Equilibrium each) =>
            each.IsDiseaseFree
            && each.State.Values.Zip(generation.DiseaseFreeState.Values)
                .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-6 * pair.Second);
    }

    /// <summary>In the logarithm, from one period to the next, once the uninfected have settled.</summary>
    private static double Growth(Model model)
    {
        const double Period = MixedEpidemic.Period;
        var run = model.Simulate(8 * Period, tolerance: 1e-8);
        return Math.Log(run.Infections(7 * Period) / run.Infections(6 * Period, 7 * Period));
    }

    private static double Elasticity(Model model, string name)
    {
        const double Step = 1e-4;
        return Math.Log(R0(Step) / R0(-Step)) / (2 * Step);

        double R0(double change) => model.With((name, model[name] * Math.Exp(change))).R0();
    }

    /// <summary>
    /// A slight change of k leaves a run beside the equilibrium, with a history that suits any delay.
    /// </summary>
    private static void CheckFromBeside(Equilibrium endemic)
    {
        const double End = 1500;
        const double Far = 1e-3;
        var nudged = endemic.Model.With(("k", endemic.Model["k"] * (1 + 1e-7)));
        var rest = endemic.Values;
        var withTraces = Array.ConvertAll(rest, value => value == 0 ? 1e-12 * rest.Max() : value);
        var run = Simulation.Start(nudged, End, 1e-10, new BoundHistory(withTraces, (state, _) => rest[state], []));
        var infected = nudged.Equations.Infected;
        var distance = 0.0;
        while (!run.IsDone && distance < Far)
        {
            run.Advance();
            distance = infected.Sum(i => Math.Abs(run.State[i] - rest[i])) / infected.Sum(i => rest[i]);
        }

        var isTooSlowToShow = !endemic.IsStable && endemic.Eigenvalues[0].Real is > 0 and < 15 / End;
        Assert.True(endemic.IsStable == distance < Far || isTooSlowToShow, $"a run goes {distance} from the {endemic}");
    }
}
