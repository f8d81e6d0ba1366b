using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>
/// Holds each formula against the numerical analysis, so that a wrong one is an error and never an answer. This file
/// has the disease-free state and R0.
/// </summary>
internal sealed partial class Checks(ExactSystem system)
{
    private const double Tolerance = 1e-6;
    private const double Rounding = 1e-11;

    // Numerical elasticities may be differences.
    private const double ElasticityTolerance = 1e-4;

    // Beyond this, or one over it, the exponentials of a formula may overflow by themselves.
    private const double HugeR0 = 1e12;

    private readonly SeededPoints _points = new(system);

    // The disease-free state, once it is known.
    private Dictionary<Symbol, Rational> _free = [];

    /// <summary>The numerical matrices, which tell new infections from moves.</summary>
    public GenerationMatrices Example => Generations[0].Found.Matrices;

    private List<(Model Model, NextGeneration Found)> Generations =>
        field ??= Some(
            _points.Where(IsModerate, Analyses.NextGeneration) is { Count: > 0 } moderate
                ? moderate
                : _points.Where(IsValid, Analyses.NextGeneration)
        );

    /// <summary>Of several solutions, the one that the numerical analysis reaches most often.</summary>
    public Dictionary<Symbol, Rational> Reached(List<Solution> solutions)
    {
        var points = Some(_points.Where(_ => true, FreeState));
        var inhabited =
            from solution in solutions
            where solution.Unknown is null && IsInhabited(solution.States)
            orderby points.Count(point => Matches(solution, point.Model, point.Found)) descending
            select solution;
        var chosen = inhabited.FirstOrDefault()
            ?? throw new AnalysisException(
                solutions.Exists(each => each.Unknown is not null)
                    ? "it has no closed form"
                    : "the population does not settle, but grows or dies out"
            );

        _free = chosen.States;
        foreach (var (model, found) in Some(_points.Where(IsValid, FreeState)))
            Require(Matches(chosen, model, found), "the disease-free state", model);
        return _free;

        static double[] FreeState(Model model) => DiseaseFree.Of(model).Require();
    }

    public void OfR0(ExactGenerations generations)
    {
        foreach (var (model, found) in Generations)
            Require(Agree(found.R0, generations.R0.Value(ValuesAt(model))), "R0", model);

        // The model's own values matter most, and may be far from all of those.
        var own = system.Names.Model;
        var hasNumbers = own.OpenParameters.Length == 0 && own.Definition.Inputs.Length == 0;
        if (hasNumbers && IsModerate(own) && !double.IsNaN(own.OrNaN(Analyses.R0)))
            Require(Agree(own.R0(), generations.R0.Value(ValuesAt(own))), "R0", own);
    }

    /// <summary>By the largest eigenvalue, since the row of a fixed duration is scaled in another way.</summary>
    public void OfMatrices(ExactGenerations generations)
    {
        var (entries, size) = (generations.Matrix, generations.Matrix.Length);
        foreach (var (model, found) in Generations)
        {
            var values = ValuesAt(model);
            var matrix = Matrix<double>.Build.Dense(size, size, (row, column) => entries[row][column].Value(values));
            Require(Agree(found.R0, Spectra.LargestReal(matrix.ToArray())), "the next-generation matrix", model);
        }
    }

    public void OfElasticities(IReadOnlyDictionary<string, Rational> elasticities)
    {
        foreach (var (model, found) in Generations)
        {
            var numbers = found.Elasticities();
            foreach (var (name, formula) in elasticities)
            {
                var agrees = Agree(numbers[name], formula.Value(ValuesAt(model)), ElasticityTolerance, floor: 1);
                Require(agrees, $"the elasticity of {name}", model);
            }
        }
    }

    private static void Require(bool agrees, string what, Model at)
    {
        if (!agrees)
        {
            throw new AnalysisException(
                $"what was found for {what} disagrees with the numerical analysis at {at.Parameters}, "
                    + "so it is withheld"
            );
        }
    }

    private static List<T> Some<T>(List<T> points) =>
        points.Count > 0 ? points : throw new AnalysisException("no values were found at which to check it");

    private static bool Agree(double expected, double found, double tolerance = Tolerance, double floor = 0) =>
        Math.Abs(found - expected) <= tolerance * Math.Max(Math.Abs(expected), floor);

    /// <summary>A single term may be what is left of a difference, whose rounding goes with some other size.</summary>
    private static bool Cancels(IEnumerable<double> terms, double size = 0) =>
        Math.Abs(terms.Sum()) <= Tolerance * terms.Sum(Math.Abs) + Rounding * size;

    private static Func<Symbol, double> ValuesAt(Model model, params IEnumerable<(Symbol, double)> variables) =>
        SeededPoints.ValuesOf(model, variables.ToDictionary());

    /// <summary>One that has no R0 passes, so that its reason comes out.</summary>
    private bool IsModerate(Model model) =>
        IsValid(model) && model.OrNaN(Analyses.R0) is not (<= 1 / HugeR0 or >= HugeR0);

    /// <summary>A model of the infected alone is at rest with every state at zero. Any other needs somebody.</summary>
    private bool IsInhabited(Dictionary<Symbol, Rational> states)
    {
        var sources = system.Definition.Infections.Select(term => term.From).OfType<int>().ToArray();
        return sources.Length == 0 || states.Values.Any(value => !value.IsZero);
    }

    /// <summary>Where the disease-free formulas are negative, the population dies out instead.</summary>
    private bool IsValid(Model model) => _free.Values.All(each => each.Value(ValuesAt(model)) >= 0);

    /// <summary>A tally, which has no formula, is 0.</summary>
    private double[] Evaluated(Dictionary<Symbol, Rational> states, Func<Symbol, double> values) =>
        Array.ConvertAll(system.States, symbol => states.GetValueOrDefault(symbol)?.Value(values) ?? 0);

    /// <summary>Whether a numerical state is that of a solution.</summary>
    private bool Matches(Solution solution, Model model, double[] found)
    {
        const double Negligible = 1e-9;
        var values = ValuesAt(model, system.States.Zip(found));
        var exact = Evaluated(solution.States, values);
        var given = Enumerable.Range(0, exact.Length).Where(state => solution.States.ContainsKey(system.States[state]));
        var isRoot =
            solution.Equation is not { } equation || Math.Abs(equation.Value(At)) <= Tolerance * equation.Reach(At);
        return isRoot
            && given.All(state => Agree(found[state], exact[state], 10 * Tolerance, Negligible * found.MaxNorm()));

        double At(Atom atom) => ((Rational)atom).Value(values);
    }
}
