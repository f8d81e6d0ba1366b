namespace EpiNotebooks;

/// <summary>
/// What a model does in the long run. Each call serves models with and without delays. Where rates use time, it is held
/// at 0.
/// </summary>
public static class Analyses
{
    /// <summary>
    /// Where the population settles with no infection, from the initial state with its infected made susceptible again.
    /// </summary>
    /// <exception cref="AnalysisException">There is no such state.</exception>
    public static NamedValues DiseaseFreeState(this Model model) =>
        model.Equations.Infected.Length > 0
            ? new Equilibrium(SteadySystem.Of(model.Steady()), DiseaseFree.Of(model).Require()).State
            : throw ModelDefinition.NoInfected();

    /// <summary>The basic reproduction number: the spectral radius of the next-generation matrix.</summary>
    /// <exception cref="AnalysisException">It is undefined or infinite for this model.</exception>
    public static double R0(this Model model) => model.NextGeneration().R0;

    /// <summary>R0 with the matrices F and V that it comes from.</summary>
    public static NextGeneration NextGeneration(this Model model) =>
        model.Steady().Cached(each => new NextGeneration(each));

    /// <summary>
    /// (p/R0)·∂R0/∂p for each parameter, exactly. Parameters and initial values that are defined from p move with it.
    /// </summary>
    public static NamedValues Elasticities(this Model model) => model.NextGeneration().Elasticities();

    /// <summary>
    /// The equilibria, stable or not, in which no compartment is negative and each conserved sum has its initial value.
    /// The disease-free one comes first, then the others by the number infected. It is a search, which cannot prove
    /// that there are no more.
    /// </summary>
    public static IReadOnlyList<Equilibrium> Equilibria(this Model model) =>
        model.Steady().Cached(SearchEquilibria).AsReadOnly();

    /// <summary>The equilibrium with infection; of several, that with the most.</summary>
    /// <exception cref="AnalysisException">There is none.</exception>
    public static Equilibrium Endemic(this Model model) =>
        model.Equations.Infected.Length == 0 ? throw ModelDefinition.NoInfected()
        : model.Equilibria() is [.., { IsDiseaseFree: false } last] ? last
        : throw new AnalysisException("the model has no endemic equilibrium at these values");

    /// <summary>
    /// The branches of equilibria along a parameter, with their folds, branch points and Hopf points.
    /// </summary>
    public static BifurcationDiagram Branches(this Model model, string parameter, double from, double to) =>
        new(model.Steady(), ParameterRange.Of(model, (parameter, from, to)));

    /// <summary>The Hopf points on every branch, in ascending order.</summary>
    public static IReadOnlyList<HopfPoint> HopfPoints(this Model model, string parameter, double from, double to) =>
        model.Branches(parameter, from, to).HopfPoints;

    /// <summary>
    /// The periodic orbits that are born at each Hopf point in the range, stable or not, by collocation and
    /// continuation.
    /// </summary>
    public static OrbitDiagram Orbits(this Model model, string parameter, double from, double to) =>
        new(model.Branches(parameter, from, to));

    /// <summary>The paths of the rightmost characteristic roots of the endemic equilibrium along a parameter.</summary>
    public static RootPaths RootPaths(this Model model, string parameter, double from, double to, int count = 10) =>
        new(model.Branches(parameter, from, to), count);

    /// <summary>The Hopf points in a rectangle of two parameters, by continuation.</summary>
    public static HopfCurve HopfCurve(
        this Model model,
        (string Name, double From, double To) x,
        (string Name, double From, double To) y
    )
    {
        var (across, up) = Plane(model, x, y);
        return new HopfCurve(model.Steady(), across, up);
    }

    /// <summary>Which equilibria are stable where, in a rectangle of two parameters.</summary>
    public static StabilityMap StabilityMap(
        this Model model,
        (string Name, double From, double To) x,
        (string Name, double From, double To) y
    )
    {
        var (across, up) = Plane(model, x, y);
        return new StabilityMap(model.Steady(), across, up);
    }

    internal static (ParameterRange X, ParameterRange Y) Plane(
        Model model,
        (string, double, double) x,
        (string, double, double) y
    )
    {
        var (across, up) = (ParameterRange.Of(model, x), ParameterRange.Of(model, y));
        return across.Slot != up.Slot
            ? (across, up)
            : throw new InputException($"both axes are {up.Name}. Choose two different parameters");
    }

    /// <summary>A steady state has no place for an event, so none is dropped without the user's word.</summary>
    private static Model Steady(this Model model)
    {
        model.RequireInputs();
        return model.Equations.Events is not [var first, ..]
            ? model
            : throw new AnalysisException(
                $"an analysis of the long run cannot honour the event {first}. For the model as it is before any event, use WithoutEvents()"
            );
    }

    private static Equilibrium[] SearchEquilibria(Model model)
    {
        var (system, infected) = (SteadySystem.Of(model), model.Equations.Infected);
        var found = new EquilibriumSearch(system).Run(infected.Length == 0 ? null : DiseaseFree.Of(model).State);
        return
        [
            .. found
                .OrderBy(each => infected.Length == 0 ? each.State[0] : infected.Sum(state => each.State[state]))
                .Select(each => new Equilibrium(system, each.State, each.IsIsolated)),
        ];
    }
}
