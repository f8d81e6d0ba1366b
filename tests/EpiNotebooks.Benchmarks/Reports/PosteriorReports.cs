using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiNotebooks.Benchmarks;

/// <summary>Effective draws for each second of CPU time, against Stan's NUTS. Both have one thread.</summary>
internal static class PosteriorReports
{
    private static double CpuSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    /// <summary>Influenza in an English boarding school (BMJ, 1978), with three unknowns.</summary>
    public static void Posterior()
    {
        var sir = Model.Parse(
            """
            param β = 2, γ = 0.5, N = 763
            state S = N - 1, I = 1
            infected I
            S -> I : β*S*I/N
            I -> : γ*I
            """
        );
        double[] counts = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4];
        var inBed = Observation.Level("I", counts.Select((_, day) => day + 1.0), counts) with
        {
            Noise = Noise.NegativeBinomial,
            Spread = "1/φ",
        };
        var priors = new Uncertainty()
            .With("β", PositiveNormal(2, 1))
            .With("γ", PositiveNormal(0.4, 0.5))
            .With("φ", new Exponential(5));
        string[] data = [Data("days", inBed.Times), Data("in_bed", counts), .. Starts(priors, "beta gamma phi")];
        Race(sir, [inBed], priors, rounds: 5, seedsEach: 40, seed => Stan("school.stan", 2000, seed, data));
    }

    /// <summary>Simulated cases and tweets from an SEIR model with media feedback, with ten unknowns.</summary>
    public static void PosteriorOfTen()
    {
        const int Weeks = 20;
        var seir = Model.Parse(
            """
            param β = 0.6, ρ = 0.5, γ = 0.25, α = 0.002, κ = 0.3, δ = 0.1, N = 1e5, c = 0.3, φ = 0.05, σ = 0.15
            state S = N - I, E = 0, I = 10, T = 0
            infected E, I
            S -> E : β*exp(-α*T)*S*I/N
            E -> I : ρ*E
            I -> : γ*I
            -> T : κ*ρ*E
            T -> : δ*T
            """
        );
        var cases = Observation.Count("E -> I", new double[Weeks], every: 7);
        cases = (cases with { Noise = Noise.NegativeBinomial, Scale = "c", Spread = "1/φ" }).Simulated(seir, seed: 1);
        var tweets = Observation.Level("T", cases.Times.Select(start => start + 7), new double[Weeks]);
        tweets = (tweets with { Noise = Noise.LogNormal, Spread = "σ" }).Simulated(seir, seed: 2);
        var priors = new Uncertainty()
            .With("β", Around(0.5, 0.5))
            .With("ρ", Around(0.5, 0.3))
            .With("γ", Around(0.25, 0.3))
            .With("α", Around(0.001, 1))
            .With("κ", Around(0.5, 1))
            .With("δ", Around(0.2, 0.7))
            .With("I", Around(10, 1))
            .With("c", 0.05, 1)
            .With("φ", new Exponential(5))
            .With("σ", new Exponential(3));
        string[] data =
        [
            Data("days", tweets.Times),
            Data("cases", cases.Values),
            Data("tweets", tweets.Values),
            .. Starts(priors, "beta rho gamma alpha kappa delta I0 c phi sigma"),
        ];
        Race(seir, [cases, tweets], priors, rounds: 1, seedsEach: 30, seed => Stan("media.stan", 1000, seed, data));
    }

    /// <summary>
    /// Our effective size is the posterior's variance over that of the mean from seed to seed. It is itself an
    /// estimate, so the lowest of several errs low. Each side is judged by its worst unknown.
    /// </summary>
    private static void Race(
        Model model,
        Observation[] observations,
        Uncertainty priors,
        int rounds,
        int seedsEach,
        Func<int, StanRun> stan
    )
    {
        var (ours, theirs, seconds) = (new List<Samples>(), new List<StanRun>(), 0.0);
        var options = new WorkOptions { Threads = 1 };
        for (var round = 1; round <= rounds; round++)
        {
            theirs.Add(stan(round));
            var before = CpuSeconds;
            for (var seed = 0; seed < seedsEach; seed++)
                ours.Add(model.Posterior(observations, priors, seed: ours.Count + 1, options).Samples);
            seconds += CpuSeconds - before;
        }

        var leastSize = double.PositiveInfinity;
        foreach (var (unknown, name) in priors.Names.Index())
        {
            double[] pooled = [.. ours.SelectMany(samples => samples[name])];
            var size = pooled.Variance() / ours.Select(samples => samples[name].Mean()).Variance();
            leastSize = Math.Min(leastSize, size);
            var peer = theirs.ConvertAll(run => run.Unknowns[unknown]);
            Console.WriteLine(
                $"{name}: mean {pooled.Mean():G5}, SD {pooled.StandardDeviation():G4}, effective size {size:F0}. "
                    + $"Stan: {peer.Average(each => each.Mean):G5}, {peer.Average(each => each.Deviation):G4}, "
                    + $"{peer.Average(each => each.Size):F0}"
            );
        }
        var rate = leastSize * ours.Count / seconds;
        var peerRate = theirs.Select(run => run.Unknowns.Min(each => each.Size) / run.Seconds).Median();
        Console.WriteLine(
            $"Ours: {seconds / ours.Count:G3} s a posterior, {rate:F0} effective draws a second. "
                + $"Stan: {theirs.Average(run => run.Seconds):G3} s, {peerRate:G3}. Ratio: {rate / peerRate:F0}"
        );
    }

    private static StanRun Stan(string model, int iterations, int seed, string[] data)
    {
        string[] how = [Peer.Source(model), AppContext.BaseDirectory, Numbers.Exact(iterations), Numbers.Exact(seed)];
        var lines = Peer.Output("Rscript", [Peer.Source("posterior.R"), .. how, .. data])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToArray();
        return new(lines[0][0], [.. lines[1..].Select(cells => (cells[0], cells[1], cells[2]))]);
    }

    private static string Data(string name, IEnumerable<double> values) =>
        $"{name}={string.Join(',', values.Select(Numbers.Exact))}";

    /// <summary>
    /// Stan starts at the priors' medians, which spares it the wild places that it would choose itself.
    /// </summary>
    private static IEnumerable<string> Starts(Uncertainty priors, string stanNames) =>
        stanNames.Split(' ').Zip(priors.Marginals, (name, prior) => Data($"init.{name}", [prior.Quantile(0.5)]));

    private static LogNormal Around(double median, double logDeviation) => new(Math.Log(median), logDeviation);

    private static Func<double, double> PositiveNormal(double mean, double deviation)
    {
        var negative = Normal.CDF(mean, deviation, 0);
        return share => Normal.InvCDF(mean, deviation, negative + share * (1 - negative));
    }

    private sealed record StanRun(double Seconds, (double Mean, double Deviation, double Size)[] Unknowns);
}
