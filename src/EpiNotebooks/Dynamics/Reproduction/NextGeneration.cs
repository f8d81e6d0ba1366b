using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>
/// R0: the number by which new infections must be divided to put the disease-free state on the edge of stability. With
/// constant rates it is the spectral radius of the next-generation matrix FV⁻¹ (van den Driessche and Watmough, 2002).
/// </summary>
public sealed class NextGeneration
{
    private const double StepWithSeasons = 1e-3;
    private const double StepWithout = 1e-4;

    private readonly Model _model;
    private readonly GenerationMatrices _matrices;
    private readonly double[] _parameters;
    private readonly double[] _state;
    private readonly bool _drifts;
    private readonly Func<Outbreak> _outbreak;
    private readonly List<string> _warnings = [];

    private NextGeneration(Model model)
    {
        _model = model;
        _parameters = Frozen.Parameters(model, model.ParameterValues, time: 0);
        var slopes = InfectionSlopes.Of(model);
        var forcing = model.Equations.UsesTime ? SmallOutbreak.Of(model).ForcingIn(model) : Forcing.None;
        if (forcing.IsPeriodic)
        {
            (Period, _state, _matrices, R0, _outbreak) = OnTheCycle(model, forcing.CommonPeriod());
            return;
        }

        LongRuns.RequireNoEvents(model);
        var free = DiseaseFree.Of(model);
        var values = free.State is null
            ? null
            : slopes.At(0, Exposures.AtRest(model, 0, free.State, _parameters), _parameters);
        var isUndecided = free.NeverSettles || values?.AllFinite() == false;
        var limit = isUndecided ? Drift.Limit(model, _parameters) : null;
        _drifts = limit is not null;
        (var state, values) = limit ?? (free.Require(), values!);
        _state = _drifts ? Array.ConvertAll(state, value => value * free.System.Start.Sum() / state.Sum()) : state;
        if (!values.AllFinite())
        {
            throw new AnalysisException(
                $"R0 is undefined: the rates have no finite slope at the disease-free state, {DiseaseFreeState}"
            );
        }

        slopes.RequireClosed(0, _state, _parameters, isExempt: _ => false);
        if (!_drifts)
            Uninfected.RequireAtRest(model, slopes.Background);

        _matrices = new GenerationMatrices(slopes, values, model.Delays);
        _outbreak = () => new Outbreak(model, state, Copied(slopes, _matrices.Copies.Divided), cycle: null);
        R0 = new EdgeCheck(model, _matrices).CheckedRadius();
        if (forcing.Varies)
            _warnings.Add(Frozen.Warning);
        if (_drifts)
            _warnings.Add(Drift.Warning);
    }

    /// <summary>The spectral radius of <see cref="Matrix"/>, or the threshold of a model with a period.</summary>
    public double R0 { get; }

    /// <summary>
    /// That of the seasons and pulses; null if there are none. With a period, the state and the matrices are means over
    /// the disease-free cycle, and R0 does not follow from them.
    /// </summary>
    public double? Period { get; }

    /// <summary>What R0 leaves out, such as that a rate changes after t = 0.</summary>
    public IReadOnlyList<string> Warnings => [.. _model.Warnings, .. _warnings];

    /// <summary>The states of the rows and columns.</summary>
    public IReadOnlyList<string> Infected =>
        [.. _model.Equations.Infected.Select(state => _model.Equations.States[state])];

    /// <summary>For a population that never settles, its final proportions at its initial size.</summary>
    public NamedValues DiseaseFreeState =>
        Period is null && !_drifts ? DiseaseFree.Shown(_model) : _model.Definition.Shown.OfState(_state);

    /// <summary>The rate at which one individual in the column's state causes new infections in the row's.</summary>
    public Matrix<double> F => Matrix<double>.Build.DenseOfArray(_matrices.F);

    /// <summary>The rates of leaving each infected state, and of moving between them.</summary>
    public Matrix<double> V => Matrix<double>.Build.DenseOfArray(_matrices.V);

    /// <summary>FV⁻¹.</summary>
    public Matrix<double> Matrix => Matrix<double>.Build.DenseOfArray(_matrices.Product());

    internal GenerationMatrices Matrices => _matrices;

    public override string ToString() =>
        $"R0 = {Numbers.Text(R0)} "
        + (Period is { } period ? $"with a period of {Numbers.Text(period)}" : $"at {DiseaseFreeState}")
        + string.Concat(Warnings.Select(warning => $". Warning: {warning}"));

    internal static NextGeneration Of(Model model) =>
        model.LongRun().Cached(each => new NextGeneration(each).Checked());

    /// <summary>For a value right beside one that an outbreak has confirmed.</summary>
    internal static double Unchecked(Model model) => new NextGeneration(model).R0;

    internal NamedValues Elasticities()
    {
        if (R0 == 0)
            throw new AnalysisException("R0 is 0, so it has no elasticities");
        var isSteady = Period is null && !_drifts && !DiseaseFree.Of(_model).HasMemory;
        var isExact = isSteady && _matrices.Copies.Divided.All(share => share is 0 or 1) && !_matrices.IsTied;
        var values = isExact
            ? Elasticity.Exact(_model, _matrices, R0, _parameters)
            : Elasticity.ByDifferences(_model, R0, Period is null ? StepWithout : StepWithSeasons);
        return _model.Definition.Shown.OfParameters(values).WithCaveats(Warnings);
    }

    private NextGeneration Checked()
    {
        OutbreakCheck.RequireThreshold(_model, _state, _matrices.Values, R0, _outbreak);
        return this;
    }

    /// <summary>The parts of each term that is not simply divided as a whole, or left whole.</summary>
    private static CopiedInfections[] Copied(InfectionSlopes slopes, double[] shares) =>
        [
            .. from parts in slopes
                .Entries.Zip(shares, (entry, share) => (Entry: entry, Share: share))
                .GroupBy(part => part.Entry.Term)
            let term = slopes.Terms[parts.Key]
            where parts.Any(part => part.Share != (term.IsInfection ? 1 : 0))
            from part in parts
            let input = slopes.Equations.Count + part.Entry.Lag ?? slopes.Equations.Infected[part.Entry.Column]
            select new CopiedInfections(term.Term, slopes.Equations.Inputs[input], part.Share),
        ];

    private static (
        double Period,
        double[] State,
        GenerationMatrices Means,
        double R0,
        Func<Outbreak> Outbreak
    ) OnTheCycle(Model model, double period)
    {
        try
        {
            var slopes = InfectionSlopes.Of(model);
            var cycle = new DiseaseFreeCycle(model, period);
            var means = new GenerationMatrices(slopes, cycle.MeanSlopes, model.Delays);
            var threshold = new PeriodicThreshold(model, cycle);
            var copies = Copied(
                slopes,
                Array.ConvertAll(slopes.Entries, entry => threshold.IsDivided[entry.Term] ? 1.0 : 0)
            );
            return (cycle.Period, cycle.MeanState, means, threshold.Find(means), () =>
                new Outbreak(model, cycle.State, copies, (cycle.Start, cycle.Period))
            );
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            throw new AnalysisException($"R0 cannot be found: with nobody or hardly anybody infected, {error.Message}");
        }
    }
}
