namespace EpiNotebooks;

/// <summary>
/// Each state as a formula. If there is an unknown, they are in terms of it, and it is a root of the equation.
/// </summary>
internal sealed record Solution(
    Dictionary<Symbol, Rational> States,
    Symbol? Unknown = null,
    Polynomial? Equation = null
);

/// <summary>
/// Solves steady equations as by hand: it solves the easiest one that is linear in some state, puts the result into the
/// others, and goes on until one unknown is left. An equation that is a product gives a case for each factor.
/// </summary>
/// <param name="unknowns">The states to solve for.</param>
/// <param name="present">Those that are known not to be zero.</param>
/// <param name="preference">The higher, the later a state is eliminated.</param>
internal sealed class Elimination(Symbol[] unknowns, Symbol[] present, Func<Symbol, int> preference)
{
    private const int CostOfUnknownDivisor = 10;
    private const int CostOfDoubt = 45;
    private const int CostOfPreference = 400;

    public List<Solution> Solve(IEnumerable<Rational> equations, Dictionary<Symbol, Rational> known)
    {
        var cases = equations.Where(equation => !equation.IsZero).Select(Cases).ToArray();
        Symbol[] open = [.. unknowns.Where(each => !known.ContainsKey(each))];
        if (cases.Any(factors => factors.Length == 0) || known.Any(each => IsImpossible(each.Key, each.Value)))
            return [];
        if (cases.Length == 0)
        {
            return open.Length == 0
                ? [new(known)]
                : throw new AnalysisException(
                    $"the equations leave {open[0].Name} free, so the equilibria form a whole family"
                );
        }

        if (open is [var last])
        {
            return
            [
                .. cases
                    .Aggregate((a, b) => [.. a.Intersect(b)])
                    .SelectMany(equation => Finished(equation, last, known)),
            ];
        }

        var steps =
            from factors in cases
            where factors.Length == 1
            from unknown in open
            where IsLinear(factors[0], unknown)
            select (Equation: factors[0], Unknown: unknown);
        if (steps.Any())
        {
            var (equation, unknown) = steps.MinBy(step => Cost(step.Equation, step.Unknown));
            return With(unknown, Root(equation, unknown), cases.Select(Joined), known);
        }
        var product = cases.Where(factors => factors.Length > 1).MinBy(factors => factors.Length)
            ?? throw new AnalysisException(
                $"the equations of {string.Join(", ", open.Select(each => each.Name))} do not reduce to one"
            );
        return
        [
            .. product
                .SelectMany(factor =>
                    Solve(cases.Select(factors => factors == product ? Rational.Prime(factor) : Joined(factors)), known)
                )
                .DistinctBy(solution =>
                    string.Join(' ', unknowns.Select(each => solution.States[each])) + solution.Equation
                ),
        ];
    }

    /// <summary>Whether it is a·x + b, with x in neither.</summary>
    public static bool IsLinear(Polynomial equation, Symbol x) =>
        equation.Degree(x) == 1 && equation.Atoms.All(atom => atom is Symbol || !atom.Symbols.Contains(x));

    public static Rational Root(Polynomial linear, Symbol x) =>
        -Rational.Of(linear.Coefficient(x, 0)) / Rational.Of(linear.Coefficient(x, 1));

    private static Rational Joined(Polynomial[] factors) => Rational.Product(factors.Select(Rational.Prime));

    private bool IsImpossible(Symbol state, Rational value) =>
        present.Contains(state) && (value.IsZero || value.Sign < 0);

    /// <summary>The factors that can vanish. A sum of one sign cannot, if one of its terms is sure not to.</summary>
    private Polynomial[] Cases(Rational equation) =>
        [
            .. from each in equation.Factors
            where each.Power > 0 && each.Base.Symbols.Any(unknowns.Contains)
            where
                each.Base.Sign == 0
                || each.Base.Terms.All(term => term.Monomial.Powers.Any(power => MayVanish(power.Atom)))
            select each.Base,
        ];

    private bool MayVanish(Atom atom) =>
        atom is not Power { Base: null }
        && atom.Symbols.Any(each => unknowns.Contains(each) && !present.Contains(each));

    private int Cost(Polynomial equation, Symbol unknown)
    {
        var divisor = equation.Coefficient(unknown, 1);
        var others = equation.Symbols.Count(unknowns.Contains) - 1;
        var delay = others == 0 ? 0 : CostOfPreference * (1 + preference(unknown));

        // A result that is plainly positive reads best, and a divisor that may vanish worst.
        var doubts =
            (divisor.Sign == 0 ? 3 : 0) + (equation.Coefficient(unknown, 0) is { Terms.Length: > 0, Sign: 0 } ? 1 : 0);
        return delay
            + CostOfDoubt * doubts
            + equation.Terms.Length
            + others
            + (divisor.Symbols.Any(unknowns.Contains) ? CostOfUnknownDivisor * divisor.Terms.Length : 0);
    }

    private List<Solution> With(
        Symbol unknown,
        Rational value,
        IEnumerable<Rational> equations,
        Dictionary<Symbol, Rational> known
    )
    {
        try
        {
            var solved = known.ToDictionary(each => each.Key, each => each.Value.With(unknown, value));
            solved[unknown] = value;
            return Solve([.. equations.Select(equation => equation.With(unknown, value))], solved);
        }
        catch (DivideByZeroException)
        {
            // This root came from clearing a denominator.
            return [];
        }
    }

    private List<Solution> Finished(Polynomial equation, Symbol unknown, Dictionary<Symbol, Rational> known)
    {
        if ((IsLinear(equation, unknown) ? Root(equation, unknown) : RootByLogarithm(equation, unknown)) is { } root)
            return With(unknown, root, [], known);
        return [new(new(known) { [unknown] = unknown }, unknown, equation)];
    }

    /// <summary>Of a·exp(u) + b·exp(v), where the unknown is in the exponents only, and linearly.</summary>
    private static Rational? RootByLogarithm(Polynomial equation, Symbol x)
    {
        if (equation.In(atom => atom.Symbols.Contains(x)).ToArray() is not [var first, var second])
            return null;
        var exponent = Logarithm.Of(Rational.Of(first.Monomial) / Rational.Of(second.Monomial));
        var slope = exponent.Slope(x);
        if (slope.Symbols.Contains(x))
            return null;
        var atZero = Power.Exp(exponent.With(x, 0));
        var ratio = -Rational.Of(second.Coefficient) / Rational.Of(first.Coefficient) / atZero;
        return slope.Sign < 0 ? Logarithm.Of(1 / ratio) / -slope : Logarithm.Of(ratio) / slope;
    }
}
