namespace EpiNotebooks;

/// <summary>A model's rates as exact formulas, and the equations that hold when it is at rest.</summary>
internal sealed class ExactSystem
{
    private const int MostStates = 48;

    public ExactSystem(Lexicon names)
    {
        Names = names;
        if (States.Length > MostStates)
        {
            throw new AnalysisException(
                $"formulas are derived for up to {MostStates} states, and the model has {States.Length}"
            );
        }

        var terms = Definition.Terms.ToDictionary(term => term, term => names.Read(term.Syntax.Rate));
        TermRates = terms;
        Rates =
        [
            .. States.Select((_, state) => Rational.Sum(terms.Select(each => Gain(each.Key, state) * each.Value))),
        ];
        Steady = Array.ConvertAll(Rates, AtRest);

        // A fixed duration with no other exit gives 0 = 0. It holds what came in during it.
        foreach (var holding in Definition.Lowered.Core.Holdings)
        {
            var state = Array.IndexOf(Definition.States, holding.State.Text);
            if (!Steady[state].IsZero)
                continue;
            Steady[state] = AtRest(names.Read(holding.Amount)) - States[state];
            Held.Add(state);
        }
    }

    public Lexicon Names { get; }
    public ModelDefinition Definition => Names.Definition;
    public Symbol[] States => Names.States;
    public int[] Infected => Definition.Equations.Infected;
    public IReadOnlyDictionary<Term, Rational> TermRates { get; }
    public Rational[] Rates { get; }

    /// <summary>For each state, what is zero at an equilibrium.</summary>
    public Rational[] Steady { get; }

    /// <summary>The states whose entry there is not their rate.</summary>
    public HashSet<int> Held { get; } = [];

    /// <summary>The weights of each sum of states that never changes.</summary>
    public Rational[][] Conserved => field ??= ConservedBy(Rates);

    /// <summary>
    /// The parameter that is taken for the size of a closed population, since it has the initial total's value.
    /// </summary>
    public Symbol? Population { get; private set; }

    public static Rational AtRest(Rational formula) =>
        formula.With(
            formula.Symbols.OfType<Delayed>().ToDictionary(Symbol (each) => each, Rational (each) => each.State)
        );

    /// <summary>Refuses a formula that is different at different times.</summary>
    public Rational Timeless(Rational formula) =>
        formula.Symbols.FirstOrDefault(Names.Drives) is { } driver
            ? throw new AnalysisException(
                $"the rates depend on {(driver.Equals(Lexicon.Time) ? "time" : "an input")}, "
                    + "so there is only a numerical answer"
            )
            : formula;

    /// <summary>
    /// The states at which the model rests with nobody infected. There may be several, and a run chooses.
    /// </summary>
    public List<Solution> DiseaseFree(Rational[] start)
    {
        var cured = Infected.ToDictionary(state => States[state], Rational (_) => 0);
        var rates = Array.ConvertAll(Rates, rate => Timeless(Cured(rate)));
        if (Infected.Any(state => !rates[state].IsZero && !rates[state].Symbols.Any(each => each.IsVariable)))
            throw new AnalysisException("infection comes in from outside, so there is no disease-free state");
        var laws = ConservedBy(rates);
        var equations = Equations(Array.ConvertAll(Steady, Cured), laws, start, out var unknowns);
        return new Elimination(unknowns, present: [], Preference).Solve(Array.ConvertAll(equations, Cured), cured);

        Rational Cured(Rational rate) =>
            rate.With(
                rate.Symbols.Where(each => cured.ContainsKey((each as Delayed)?.State ?? each))
                    .ToDictionary(each => each, Rational (_) => 0)
            );
    }

    /// <summary>The equilibria in which some infected states are surely present, and others absent.</summary>
    public List<Solution> Endemic(IEnumerable<int> present, IEnumerable<int> absent)
    {
        if (Steady.Any(HasSwitch))
            throw new AnalysisException("the rates switch with the state, and an equilibrium may lie on the switch");
        var equations = Equations(
            Array.ConvertAll(Steady, Timeless),
            Conserved,
            [.. States.Select((_, state) => Names.InitialValue(state))],
            out var unknowns
        );
        var zeros = absent.ToDictionary(state => States[state], Rational (_) => 0);
        Rational[] all = [.. equations.Concat(Totals(unknowns)).Select(equation => equation.With(zeros))];
        return new Elimination(unknowns, [.. present.Select(state => States[state])], Preference).Solve(all, zeros);
    }

    private bool HasSwitch(Rational rate) =>
        rate.Atoms.Any(atom =>
            atom is Choice && atom.Arguments[0].Symbols.Any(States.Contains) || atom.Arguments.Any(HasSwitch)
        );

    /// <summary>1 if a term adds to a state, −1 if it takes from it, and otherwise 0.</summary>
    public static int Gain(Term term, int state) => (term.To == state ? 1 : 0) - (term.From == state ? 1 : 0);

    /// <summary>The higher, the more a state is wanted as the last unknown.</summary>
    private int Preference(Symbol symbol)
    {
        var state = Array.IndexOf(States, symbol);
        var isWhole = !Definition.Shown.IsHidden(state) && Definition.StatesOf(symbol.Name).Length == 1;
        var infects =
            Definition.IsInfected(state)
            && Definition.Infections.Any(term =>
                TermRates[term]
                    .Factors.Any(each => each.Power > 0 && AtRest(Rational.Prime(each.Base)).Symbols.Contains(symbol))
            );
        return !isWhole ? -1
            : infects ? 2
            : Definition.IsInfected(state) ? 1
            : 0;
    }

    /// <summary>A tally, which no rate reads and no law binds, is left out: it goes on counting.</summary>
    private Rational[] Equations(Rational[] steady, Rational[][] laws, Rational[] start, out Symbol[] unknowns)
    {
        var read = Steady.SelectMany(rate => rate.Symbols).ToHashSet();
        int[] kept =
        [
            .. Enumerable
                .Range(0, States.Length)
                .Where(state => read.Contains(States[state]) || laws.Any(law => !law[state].IsZero)),
        ];
        unknowns = Array.ConvertAll(kept, state => States[state]);
        return
        [
            .. kept.Select(state => steady[state]),
            .. laws.Select(law => law.Dot(States.Select(Rational (each) => each)) - Named(law.Dot(start))),
        ];
    }

    private Rational Named(Rational total)
    {
        if (!total.IsConstant || total.IsZero || total.Equals(1))
            return total;
        var divisors = Definition.Infections.SelectMany(term => TermRates[term].Denominator.Symbols);
        var named = divisors
            .Intersect(Names.Parameters)
            .FirstOrDefault(each => Names.Model.ValueIfAny(Definition.Slot(each.Name)) == total.Value(_ => 0));
        Population ??= named;
        return named ?? total;
    }

    /// <summary>The sum over each population follows from its equations, but is linear where they are not.</summary>
    private IEnumerable<Rational> Totals(Symbol[] unknowns)
    {
        var flows = ExactMatrices.Of(States.Length, States.Length, (row, column) =>
            Definition.Terms.Any(term => Gain(term, row) * Gain(term, column) < 0) ? 1 : 0
        );
        return flows
            .Blocks()
            .Where(block => block.Length > 1)
            .Select(block =>
                Rational.Sum(
                    block
                        .Where(state => unknowns.Contains(States[state]) && !Held.Contains(state))
                        .Select(state => Steady[state])
                )
            );
    }

    /// <summary>
    /// Over their common denominator, the rates are sums of products of states. A sum of states is conserved if each
    /// product cancels in it.
    /// </summary>
    private static Rational[][] ConservedBy(Rational[] rates)
    {
        var divisors = Array.ConvertAll(rates, rate =>
            rate.Factors.Where(each => each.Power < 0 && each.Base.Symbols.Any(symbol => symbol.IsVariable)).ToArray()
        );
        var weights = new Dictionary<Monomial, Rational[]>();
        var common = Rational.Product(
            divisors
                .SelectMany(each => each)
                .GroupBy(each => each.Base)
                .Select(powers => Rational.Prime(powers.Key).ToThe(-powers.Min(each => each.Power)))
        );
        foreach (var (state, rate) in rates.Select(each => each * common).Index())
        {
            foreach (var (product, coefficient) in rate.Numerator.In(atom => atom.Symbols.Any(each => each.IsVariable)))
            {
                weights.TryAdd(product, [.. rates.Select(Rational (_) => 0)]);
                weights[product][state] = Rational.Of(coefficient) / rate.Denominator;
            }
        }
        return ExactMatrices.NullSpace([.. weights.Values], rates.Length);
    }
}
