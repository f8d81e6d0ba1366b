using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

// Endemic states, and characteristic equations.
internal sealed partial class Checks
{
    private const double LeastEndemicR0 = 1.2;
    private const double MostEndemicR0 = 1e3;

    private List<(Model Model, double[][] Found)>? _endemic;

    /// <summary>Each solution is an equilibrium, and each equilibrium that the search finds is one of them.</summary>
    public void OfEndemic(List<Solution> solutions, Rational? r0)
    {
        foreach (var (model, found) in EndemicPoints(r0))
        {
            var isComplete = found.All(state => solutions.Exists(solution => Matches(solution, model, state)));
            var isSound = solutions.Where(each => each.Unknown is null).All(each => IsAtRest(each, model));
            Require(isComplete && isSound, "the endemic states", model);
        }
    }

    /// <summary>The product of the factors is the determinant of the numerical characteristic matrix.</summary>
    public void OfCharacteristic(Characteristic characteristic, Solution equilibrium, Rational? r0, bool isEndemic)
    {
        // Any number would do that is no root, and not so large as to hide the matrix.
        const double ShareOfFastestRate = 0.37;
        var points = isEndemic
            ? PointsOn(equilibrium, r0)
            : Evaluated(equilibrium, Generations.Select(each => each.Model));
        foreach (var (model, state) in Some(points))
        {
            var linear = new Linearization(model, state);
            var fastest = Enumerable.Range(0, state.Length).Max(place => Math.Abs(linear.Instant[place, place]));
            var root = ShareOfFastestRate * (fastest > Rounding ? fastest : 1);
            var values = ValuesAt(model, system.States.Zip(state).Append((system.Names.Root, root)));
            var expected = Matrix<Complex>.Build.DenseOfArray(linear.Characteristic(root)).Determinant().Real;
            var found = characteristic.Factors.Aggregate(1.0, (product, factor) => product * factor.Value(values));
            Require(Agree(expected, found), "the characteristic equation", model);
        }
    }

    /// <summary>
    /// A closed form holds where some state is negative too, so one that no point reaches is tried there.
    /// </summary>
    private List<(Model Model, double[] State)> PointsOn(Solution equilibrium, Rational? r0)
    {
        List<(Model, double[])> reached =
        [
            .. from point in EndemicPoints(r0)
            from state in point.Found
            where Matches(equilibrium, point.Model, state)
            select (point.Model, state),
        ];
        return reached.Count > 0 || equilibrium.Unknown is not null
            ? reached
            : Evaluated(equilibrium, EndemicPoints(r0).Select(point => point.Model));
    }

    private List<(Model Model, double[] State)> Evaluated(Solution closedForm, IEnumerable<Model> models) =>
        [
            .. from model in models
            let state = Evaluated(closedForm.States, ValuesAt(model))
            where state.AllFinite()
            select (model, state),
        ];

    private bool IsAtRest(Solution closedForm, Model model)
    {
        var state = Evaluated(closedForm.States, ValuesAt(model));
        if (!state.AllFinite())
            return true;
        var terms = system.Definition.Terms;
        var rates = Array.ConvertAll(terms, term => model.Evaluate(term.Rate, state));
        return Enumerable
            .Range(0, state.Length)
            .Where(place => closedForm.States.ContainsKey(system.States[place]))
            .All(place =>
                Cancels(terms.Zip(rates, (term, rate) => ExactSystem.Gain(term, place) * rate), rates.MaxNorm())
            );
    }

    /// <summary>
    /// Values with R0 well above 1, if there are any, and the endemic states that the search finds there.
    /// </summary>
    private List<(Model Model, double[][] Found)> EndemicPoints(Rational? r0)
    {
        return _endemic ??= Some(
            _points.Where(IsAbove, Search) is { Count: > 0 } above ? above : _points.Where(IsValid, Search)
        );

        bool IsAbove(Model model) =>
            IsValid(model) && r0?.Value(ValuesAt(model)) is null or (> LeastEndemicR0 and < MostEndemicR0);

        static double[][] Search(Model model) =>
            [
                .. model
                    .Equilibria()
                    .Where(each => each is { IsDiseaseFree: false, IsIsolated: true })
                    .Select(each => each.Values),
            ];
    }
}
