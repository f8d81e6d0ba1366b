using MathNet.Numerics.Statistics;

namespace EpiNotebooks.Tests;

public class StochasticTests
{
    private static readonly Model Sir = M(
        "param R = 2, N = 1000; state S = N - I, I = 1; infected I; S -> I : R*S*I/N; I -> : I"
    );

    private static void WithinChance(double probability, int hits, int runs) =>
        Near(probability, (double)hits / runs, 4 * Math.Sqrt(probability * (1 - probability) / runs));

    [Theory]
    [InlineData(false, 2000, 1)]
    [InlineData(false, 2000, 3)]
    [InlineData(true, 1e7, 1)]
    public void Outbreaks_die_out_with_probability_one_over_r0_for_each_case(bool leaps, double population, int cases)
    {
        var model = Sir.With(("N", population), ("I", cases));
        var sizes = (leaps ? model.TauLeap(80, 1500) : model.Gillespie(80, 4000)).Infections;
        WithinChance(Math.Pow(0.5, cases), sizes.Count(size => size < 0.2 * population), sizes.Count);

        // Large outbreaks are normal about z = 1 − exp(−2z), with variance N·z(1 − z)(1 + 4(1 − z))/(1 − 2(1 − z))².
        const double Z = 0.7968121;
        var large = sizes.Where(size => size >= 0.2 * population).Select(size => size + cases).ToArray();
        Close(Z * population, large.Mean(), leaps ? 1e-3 : 3e-3);
        Close(
            Math.Sqrt(population * Z * (1 - Z) * (1 + 4 * (1 - Z))) / (1 - 2 * (1 - Z)),
            large.StandardDeviation(),
            0.1
        );
    }

    [Fact]
    public void Final_sizes_in_a_small_group_have_their_exact_distribution()
    {
        const int N = 10;
        var chance = new double[N + 1, N + 1];
        chance[N - 1, 1] = 1;
        for (var s = N - 1; s >= 0; s--)
        {
            for (var i = N - s; i > 0; i--)
            {
                var infection = 2.0 * s / (2.0 * s + N);
                chance[s, i - 1] += chance[s, i] * (1 - infection);
                if (s > 0)
                    chance[s - 1, i + 1] += chance[s, i] * infection;
            }
        }
        var left = Sir.With(("N", N)).Gillespie(200, 20_000).Final("S");
        for (var s = 0; s < N; s++)
            WithinChance(chance[s, 0], left.Count(each => each == s), left.Count);
    }

    [Theory]
    [InlineData("5*(1 + sin(t))", 5 * 11.839071529)]
    [InlineData("if(t > 3.31 and t < 3.32, 2000, 0)", 20)]
    public void Arrivals_at_a_rate_that_changes_in_time_are_poisson(string rate, double mean)
    {
        var model = M($"state x = 0; -> x : {rate}");
        foreach (var counts in new[] { model.Gillespie(10, 3000).Final("x"), model.TauLeap(10, 3000).Final("x") })
        {
            Near(mean, counts.Mean(), 4 * Math.Sqrt(mean / 3000));
            Close(mean, counts.Variance(), 0.11);
        }
    }

    [Fact]
    public void In_a_large_population_the_median_follows_the_ode()
    {
        var model = Papers.Pawelek2014Depleting.With(("E", 1e4));
        var bands = model.TauLeap(120, 60).Bands("I");
        Close(model.Simulate(120).Values("I", bands.Times.Skip(5)), bands.Quantile(0.5).Skip(5), 0.01);
    }

    [Fact]
    public void A_seed_gives_the_same_runs_on_any_number_of_threads()
    {
        IReadOnlyList<double> Sizes(int seed, int threads) =>
            Sir.Gillespie(50, 100, seed, new() { Threads = threads }).Infections;
        Assert.Equal(Sizes(1, 1), Sizes(1, 3));
        Assert.NotEqual(Sizes(1, 1), Sizes(2, 1));
    }

    [Fact]
    public void A_browser_takes_the_same_steps_without_vectors()
    {
        var model = Sir.With(("N", 100), ("I", 2)).Extend("-> S : 1\nS -> : S/100");
        var process = new JumpProcess(model, Sweeps.EvenTimes(20, Ensemble.Readings));
        using var job = new Job("Random runs", null, null);
        var alone = Seeds
            .From(1, 40)
            .Select(seed =>
            {
                var path = new RandomPath(process.Times.Length);
                new SingleLane(process, Seeds.Generator(seed), job).Run(path);
                return (path.Infections, path.States[^1][0]);
            });
        var inLanes = model.Gillespie(20, runs: 40, seed: 1);
        Assert.Equal(inLanes.Infections.Zip(inLanes.Final("S")), alone);
    }

    [Fact]
    public void A_model_that_is_no_random_process_is_refused()
    {
        Rejected(() => Papers.Song2018.Gillespie(1), "no delay");
        Rejected(() => Papers.ZhangSeriv.Gillespie(1), "S starts at 0.99");
        Rejected(() => M("state x = 1; x' = -x").Gillespie(1), "flows only");
        Mentions(
            Assert.Throws<SimulationException>(() => M("state x = 1; -> x : -1").Gillespie(1)).Message,
            "-> x is -1"
        );
        Assert.Equal([0], M("state x = 3; x -> : 5").Gillespie(50, 20).Final("x").Distinct());
    }
}
