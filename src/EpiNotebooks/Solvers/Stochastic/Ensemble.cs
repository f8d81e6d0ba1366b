namespace EpiNotebooks;

/// <summary>
/// Many random runs of one model. It keeps the end of each run and bands of each state, but only the first few paths.
/// </summary>
public sealed class Ensemble
{
    private const int KeptPaths = 30;
    private const int RunsAtOnce = 1024;

    private readonly Bands[] _bands;
    private readonly List<double[]> _finals = [];
    private readonly List<double> _infections = [];

    internal Ensemble(Model model, double until, int runs, int seed, bool leaps, WorkOptions options)
    {
        if (runs is < 1 or > 1_000_000)
            throw new InputException($"the number of runs is {runs}, but must be from 1 to a million");
        var process = new JumpProcess(model, Sweeps.EvenTimes(until, 121));
        (Model, _bands) = (model, [.. model.States.Select(state => new Bands(model, state, process.Times))]);
        Warnings = model.WarningsUntil(until).AsReadOnly();
        using var job = new Job("Random runs", runs, options);
        foreach (var seeds in Seeds.From(seed, runs).Chunk(RunsAtOnce))
        {
            var batch = Parallelism.Map(
                seeds,
                each =>
                {
                    var run = new RandomRun(process, Seeds.Generator(each), leaps, job);
                    var path = run.Run();
                    job.Advance(1);
                    return (Path: path, run.Infections);
                },
                options.Threads
            );
            foreach (var (state, bands) in _bands.Index())
            {
                bands.Add(
                    [.. process.Times.Select((_, time) => Array.ConvertAll(batch, run => run.Path[time][state]))],
                    []
                );
            }

            Paths.AddRange(batch.Take(KeptPaths - Paths.Count).Select(run => run.Path));
            _finals.AddRange(batch.Select(run => run.Path[^1]));
            _infections.AddRange(batch.Select(run => run.Infections));
        }
    }

    public Model Model { get; }

    /// <summary>What holds for every run, such as that an input ends before they do.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public int Count => _finals.Count;

    /// <summary>The new infections in each run, without those at time 0.</summary>
    public IReadOnlyList<double> Infections =>
        Model.Equations.Infected.Length > 0 ? _infections.AsReadOnly() : throw ModelDefinition.NoInfected();

    /// <summary>By run, time and state.</summary>
    internal List<double[][]> Paths { get; } = [];

    /// <summary>A state at the end of each run.</summary>
    public IReadOnlyList<double> Final(string state)
    {
        var index = Model.Definition.StateIndex(state);
        return [.. _finals.Select(final => final[index])];
    }

    public Bands Bands(string state) => _bands[Model.Definition.StateIndex(state)];

    public override string ToString() =>
        $"{Numbers.Count(Count, "random run")} to t = {Numbers.Text(_bands[0].Times[^1])}";
}

/// <summary>
/// Runs a model of flows as a random process among whole individuals. A seed gives the same runs on any number of
/// threads.
/// </summary>
public static class Stochastic
{
    /// <summary>Exact runs, one event at a time. Initial values are rounded.</summary>
    public static Ensemble Gillespie(
        this Model model,
        double until,
        int runs = 1000,
        int seed = 1,
        WorkOptions? options = null
    ) => new(model, until, runs, seed, leaps: false, options ?? new());

    /// <summary>
    /// Approximate runs for a large population. They take single events while any state that matters is small, so
    /// extinction stays exact.
    /// </summary>
    public static Ensemble TauLeap(
        this Model model,
        double until,
        int runs = 1000,
        int seed = 1,
        WorkOptions? options = null
    ) => new(model, until, runs, seed, leaps: true, options ?? new());
}
