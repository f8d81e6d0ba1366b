namespace EpiNotebooks;

/// <summary>
/// Castillo-Chavez and Song's coefficient a = Σ v·w·w·∂²f at R0 = 1, where w and v are the null vectors of the Jacobian
/// from the right and the left. The bifurcation is backward where it is positive. Their other coefficient, b, is
/// positive along any parameter that raises R0. Delays move no equilibrium, so they are left out.
/// </summary>
internal sealed class CentreManifold
{
    private const int MostParametersTried = 4;

    public CentreManifold(ExactSystem system, Dictionary<Symbol, Rational> free, ExactGenerations generations)
    {
        var (right, left) = generations.Modes(r0: 1);
        var (states, infected) = (system.States, system.Infected);
        Left = [.. states.Select((_, state) => infected.Contains(state) ? left[infected.IndexOf(state)] : 0)];
        Right = WithUninfected(system, free, right);

        var inParts = Coefficient(
            Array.ConvertAll(Right, entry => Part.Of(entry)),
            Array.ConvertAll(Left, entry => Part.Of(entry))
        );
        var opened = Allowance.Try(() => Part.Opened(inParts), Allowance.Full / 4);
        A = Nesting.Shortest([opened, .. AtThreshold(opened, generations), inParts]);
        Condition = Nesting.Shortest([
            .. AtThreshold(opened, generations)
                .Prepend(opened)
                .Append(inParts)
                .OfType<Rational>()
                .Select(WithoutPositiveFactors),
        ]);

        Rational Coefficient(Rational[] w, Rational[] v)
        {
            var along = states.Zip(w).ToDictionary();
            var curvatures = infected.Select(state =>
                system.Timeless(system.Steady[state]).Slope(Direction).Slope(Direction).With(free)
            );
            return curvatures.Dot(infected.Select(state => v[state]));

            Rational Direction(Symbol symbol) => along.GetValueOrDefault(symbol) ?? 0;
        }
    }

    public Rational[] Right { get; }
    public Rational[] Left { get; }
    public Rational A { get; }

    /// <summary>The same without its positive factors.</summary>
    public Rational Condition { get; }

    private static Rational WithoutPositiveFactors(Rational a) =>
        Rational.Product([
            a.Top.Sign,
            .. a
                .Factors.Where(each => each.Base.Sign == 0 && each.Power % 2 != 0)
                .Select(each => Rational.Prime(each.Base)),
        ]);

    /// <summary>With one rate of infection replaced by its value at R0 = 1, which often shows the sign.</summary>
    private static IEnumerable<Rational?> AtThreshold(Rational? a, ExactGenerations generations)
    {
        if (
            a is null
            || Allowance.Try(() => generations.Matrix.TakenFrom(1).Determinant().Numerator) is not { } threshold
        )
        {
            return [];
        }

        var inTransitions = generations.V.SelectMany(row => row).SelectMany(entry => entry.Symbols);
        var rates = threshold
            .Symbols.Except(inTransitions)
            .Where(each => Elimination.IsLinear(threshold, each))
            .OrderBy(each => each.Rank);
        return
        [
            .. rates
                .Take(MostParametersTried)
                .Select(rate => Allowance.Try(() => a.With(rate, Elimination.Root(threshold, rate)))),
        ];
    }

    /// <summary>
    /// The uninfected move so as to stay at rest, and to keep each conserved sum. A tally stays out of it.
    /// </summary>
    private static Rational[] WithUninfected(
        ExactSystem system,
        Dictionary<Symbol, Rational> free,
        Rational[] ofInfected
    )
    {
        var (states, infected) = (system.States, system.Infected);
        var read = system.Steady.SelectMany(rate => rate.Symbols).ToHashSet();
        int[] others =
        [
            .. Enumerable
                .Range(0, states.Length)
                .Except(infected)
                .Where(state => read.Contains(states[state]) || system.Conserved.Any(law => !law[state].IsZero)),
        ];
        var slopes = others.Select(state =>
            Array.ConvertAll(states, each => system.Timeless(system.Steady[state]).Slope(each).With(free))
        );
        var rows = system
            .Conserved.Concat(slopes)
            .Select(
                Rational[] (row) =>
                    [.. others.Select(state => row[state]), -infected.Select(state => row[state]).Dot(ofInfected)]
            );
        var solved = ExactMatrices.Reduced([.. rows], others.Length);
        if (solved.Count < others.Length)
        {
            throw new AnalysisException(
                "the disease-free states form a whole family, from which no endemic branch leaves"
            );
        }

        return
        [
            .. states.Select(
                (_, state) =>
                    infected.Contains(state) ? ofInfected[infected.IndexOf(state)]
                    : others.Contains(state) ? solved[others.IndexOf(state)][^1]
                    : 0
            ),
        ];
    }
}
