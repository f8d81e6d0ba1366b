namespace EpiNotebooks;

/// <summary>
/// Many random runs of one model. It keeps the end of each run and bands of each state, but only the first few paths.
/// </summary>
public sealed class Ensemble
{
    internal const int Readings = 121;
    private const int KeptPaths = 30;
    private const int RunsAtOnce = 1024;

    // With fewer runs than this, most lanes would be idle.
    private const int FewestForLanes = 16;

    // The bands keep up to about this many runs of each state. The product is about 2 GB.
    private const int KeptForBands = 16_384;
    private const double MostKept = 2e6;

    private readonly JumpProcess _process;
    private readonly bool _usesLanes;
    private readonly Dictionary<string, (int[] Parts, Bands Bands)> _shown;
    private readonly List<double[]> _finals = [];
    private readonly List<double> _infections = [];

    internal Ensemble(Model model, double until, int runs, int seed, bool leaps, WorkOptions options)
    {
        CheckSize(model, runs);
        (Model, _process) = (model, new JumpProcess(model, Sweeps.EvenTimes(until, Readings)));
        Warnings = model.WarningsUntil(until).AsReadOnly();
        var names = model.Definition.Shown.Compartments.Union(model.States);
        _shown = names.ToDictionary(
            name => name,
            name => (model.Definition.StatesOf(name), new Bands(model, name, _process.Times))
        );

        _usesLanes = !leaps && runs >= FewestForLanes && JumpKernel.Fits(_process);
        var kernel = _usesLanes && !OperatingSystem.IsBrowser() ? JumpKernel.Of(_process, options.Vector) : null;
        using var job = new Job("Random runs", runs, options);
        foreach (var seeds in Seeds.From(seed, runs).Chunk(RunsAtOnce))
            Add(Run(seeds, kernel, leaps, options.Threads, job), options.Threads);
    }

    public Model Model { get; }

    /// <summary>What holds for every run, such as that an input ends before they do.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public int Count => _finals.Count;

    /// <summary>The new infections in each run, without those at time 0.</summary>
    public IReadOnlyList<double> Infections =>
        Model.Equations.Infected.Length > 0 ? _infections.AsReadOnly() : throw ModelDefinition.NoInfected();

    /// <summary>By run, time and state.</summary>
    internal List<List<double[]>> Paths { get; } = [];

    /// <summary>A state at the end of each run. With groups, "I" is their sum.</summary>
    public IReadOnlyList<double> Final(string state)
    {
        var parts = Shown(state).Parts;
        return [.. _finals.Select(final => Sum(final, parts))];
    }

    public Bands Bands(string state) => Shown(state).Bands;

    public override string ToString() =>
        $"{Numbers.Count(Count, "random run")} to t = {Numbers.Text(_process.Times[^1])}";

    private static void CheckSize(Model model, int runs)
    {
        if (runs is < 1 or > 1_000_000)
            throw new InputException($"the number of runs is {runs}, but must be from 1 to a million");
        var states = model.Equations.Count;
        if ((double)Math.Min(runs, KeptForBands) * states > MostKept)
        {
            throw new InputException(
                $"with {states} states, at most {(int)(MostKept / states)} random runs fit in memory"
            );
        }
    }

    private static double Sum(double[] state, int[] parts)
    {
        var sum = 0.0;
        foreach (var part in parts)
            sum += state[part];
        return sum;
    }

    private (int[] Parts, Bands Bands) Shown(string typed) => _shown[Required.Name(typed, _shown.Keys, "state")];

    private RandomPath[] Run(int[] seeds, JumpKernel? kernel, bool leaps, int threads, Job job)
    {
        var paths = Array.ConvertAll(seeds, _ => new RandomPath(Readings));
        var taken = -1;
        Parallelism.Run(Math.Min(threads, seeds.Length), () =>
        {
            if (kernel is not null)
                new JumpLanes(_process, kernel, job).Run(Take);
            while (Take() is var (path, random))
            {
                if (_usesLanes)
                    new SingleLane(_process, random, job).Run(path);
                else
                    new RandomRun(_process, random, leaps, job).Continue(path, 0, _process.Initial);
                job.Advance(1);
            }
        });
        return paths;

        (RandomPath, Random)? Take() =>
            Interlocked.Increment(ref taken) is var run && run < seeds.Length
                ? (paths[run], Seeds.Generator(seeds[run]))
                : null;
    }

    private void Add(RandomPath[] paths, int threads)
    {
        foreach (var (parts, bands) in _shown.Values)
        {
            var byTime = _process.Times.Select(
                (_, time) => Array.ConvertAll(paths, path => Sum(path.States[time], parts))
            );
            bands.Add([.. byTime], [], threads);
        }
        Paths.AddRange(paths.Take(KeptPaths - Paths.Count).Select(path => path.States));
        _finals.AddRange(paths.Select(path => path.States[^1]));
        _infections.AddRange(paths.Select(path => path.Infections));
    }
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
