namespace EpiNotebooks;

/// <summary>F, V, FV⁻¹ and R0 as formulas. The numerical analysis says which terms are new infections.</summary>
internal sealed class ExactGenerations
{
    private readonly int[][] _cycles;

    /// <param name="system">The model.</param>
    /// <param name="free">Its disease-free state.</param>
    /// <param name="numbers">The matrices at some values.</param>
    public ExactGenerations(ExactSystem system, Dictionary<Symbol, Rational> free, GenerationMatrices numbers)
    {
        var size = system.Infected.Length;
        var gains = Gains(system, free, numbers).ToLookup(gain => gain.Row);
        (F, V) = (ExactMatrices.Of(size, size, (_, _) => 0), ExactMatrices.Of(size, size, (_, _) => 0));
        for (var row = 0; row < size; row++)
        {
            // A fixed duration with no other exit gives way to its integral: it holds what came in during it.
            var isDelayLine = numbers.IsDelayLine(row);
            V[row][row] = isDelayLine ? 1 : 0;
            foreach (var gain in gains[row])
            {
                var slope = isDelayLine ? -gain.Delay * gain.Slope : gain.Slope;
                (gain.IsNew ? F : V)[row][gain.Column] += gain.IsNew ? slope : -slope;
            }
        }

        // How long someone stays in a state that leads to no infection is no matter, and may be for ever.
        var all = Enumerable.Range(0, size).ToArray();
        var live = V.Inverse() is null ? numbers.Live : all;
        var inverse = V.Among(live, live).Inverse() ?? throw new AnalysisException("V is singular, so R0 is infinite");
        Stays = ExactMatrices.Of(size, size, (row, column) =>
            live.Contains(row) && live.Contains(column) ? inverse[live.IndexOf(row)][live.IndexOf(column)] : 0
        );
        Matrix = ExactMatrices.Of(size, size, (row, column) => F[row].Dot(Stays.Column(column)));
        _cycles = Array.FindAll(Matrix.Blocks(), block => block.Length > 1 || !Matrix[block[0]][block[0]].IsZero);
    }

    public Rational[][] F { get; }
    public Rational[][] V { get; }

    /// <summary>V⁻¹.</summary>
    public Rational[][] Stays { get; }

    public Rational[][] Matrix { get; }

    /// <summary>With a part for each route of infection, and for each strain.</summary>
    public Rational R0 =>
        field ??= _cycles.Select(Radius).Distinct().ToArray() switch
        {
            [] => 0,
            [var only] => only,
            var several => Call.Of(Functions.Find("max")!, Array.ConvertAll(several, each => Part.Of(each))),
        };

    /// <summary>Who infects or becomes whom: a column leads to each row in which it is not zero.</summary>
    public Rational[][] Paths =>
        ExactMatrices.Of(F.Length, F.Length, (row, column) =>
            F[row][column].IsZero && (row == column || V[row][column].IsZero) ? 0 : 1
        );

    /// <summary>
    /// The positive vectors that F − x·V sends to zero from the right and from the left, where x is the value of R0.
    /// They are cofactors of x − FV⁻¹, so they need no division.
    /// </summary>
    public (Rational[] Right, Rational[] Left) Modes(Rational r0)
    {
        if (_cycles is not [var cycle])
        {
            throw new AnalysisException(
                _cycles.Length == 0
                    ? "nobody is ever infected"
                    : "the model has several strains, and each has its own threshold"
            );
        }

        var shifted = Matrix.Among(cycle, cycle).TakenFrom(r0);
        Rational[] births = [.. cycle.Select((_, place) => shifted.Cofactor(0, place))];
        Rational[] worth = [.. cycle.Select((_, place) => shifted.Cofactor(place, 0))];
        var all = Enumerable.Range(0, F.Length).ToArray();

        // Those whom the cycle infects, but who do not feed it, follow it.
        var born = Array.ConvertAll(all, row =>
            cycle.Contains(row) ? births[cycle.IndexOf(row)] : Matrix.Among([row], cycle)[0].Dot(births) / r0
        );
        return (
            Plain([.. Stays.Select(row => row.Dot(born))]),
            Plain([.. all.Select(column => Matrix.Among(cycle, all).Column(column).Dot(worth))])
        );
    }

    private static Rational[] Plain(Rational[] vector)
    {
        // The vector is positive, so if what is left has one sign, a shared factor of any sign can go.
        var shared = Nesting.Shared(Array.FindAll(vector, entry => !entry.IsZero));
        var signs = vector.Where(entry => !entry.IsZero).Select(entry => (entry / shared).Sign).Distinct().ToArray();
        var divisor = signs is [not 0 and var sign] ? sign * shared : PositiveShare(vector);
        return Array.ConvertAll(vector, entry => entry / divisor);
    }

    /// <summary>The positive factors that all entries have.</summary>
    private static Rational PositiveShare(Rational[] entries)
    {
        var shared = Nesting.Shared(Array.FindAll(entries, entry => !entry.IsZero));
        return Rational.Product(
            shared.Factors.Where(each => each.Base.Sign > 0).Select(each => Rational.Prime(each.Base).ToThe(each.Power))
        );
    }

    private static IEnumerable<Gain> Gains(
        ExactSystem system,
        Dictionary<Symbol, Rational> free,
        GenerationMatrices numbers
    )
    {
        Symbol[] infected = [.. system.Infected.Select(state => system.States[state])];
        foreach (var (place, term) in numbers.Slopes.Terms.Index())
        {
            var rate = system.TermRates[term.Term];
            foreach (var input in rate.Symbols.Where(each => infected.Contains((each as Delayed)?.State ?? each)))
            {
                var column = infected.IndexOf((input as Delayed)?.State ?? input);
                var slope = system.Timeless(ExactSystem.AtRest(rate.Slope(input)).With(free));
                var entries = numbers
                    .Slopes.Entries.Index()
                    .Where(entry => entry.Item.Term == place && entry.Item.Column == column);
                var isNew = entries.Any(entry => numbers.Copies.Divided[entry.Index] != 0);
                var delay = (input as Delayed)?.Delay ?? 0;
                if (term.To is { } to && !slope.IsZero)
                    yield return new(to, column, slope, delay, isNew);
                if (term.From is { } from && !slope.IsZero)
                    yield return new(from, column, -slope, delay, isNew);
            }
        }
    }

    private static Rational SumOfParts(IEnumerable<Rational> addends)
    {
        var terms = addends.Where(term => !term.IsZero).ToArray();
        if (terms.Length < 2)
            return Rational.Sum(terms);
        var shared = Nesting.Shared(terms);
        return shared * Part.Of(Rational.Sum(terms.Select(term => Part.Of(term / shared))));
    }

    /// <summary>The largest eigenvalue of a block in which all infect each other.</summary>
    private Rational Radius(int[] cycle)
    {
        var block = Matrix.Among(cycle, cycle);
        var places = Enumerable.Range(0, cycle.Length).ToArray();
        if (
            places.All(row =>
                places.All(column => (block[row][column] * block[0][0]).Equals(block[row][0] * block[0][column]))
            ) && !block[0][0].IsZero
        )
        {
            return Trace(cycle);
        }

        if (block is [[{ IsZero: true }, _], [_, { IsZero: true }]])
            return Root(Trace(cycle[0], cycle[1]) * Trace(cycle[1], cycle[0]), 2);
        if (block.Length == 2)
        {
            Rational[] entries = [.. block[0], .. block[1]];
            var shared = PositiveShare(entries);
            var (a, b, c, d) = (
                Part.Of(entries[0] / shared),
                entries[1] / shared,
                entries[2] / shared,
                Part.Of(entries[3] / shared)
            );
            return shared * Part.Of(a + d + Root(Part.Of((a - d).ToThe(2)) + Part.Of(4 * b * c), 2)) / 2;
        }

        var x = new Symbol("x of the next generation", 0);
        var factors = block
            .TakenFrom(x)
            .Determinant()
            .Factors.Select(each => each.Base)
            .Where(each => each.Degree(x) > 0 && each.Terms.Length > 1);
        var radii = factors.Select(factor => LargestRoot(factor, x)).ToArray();
        return radii.Length == 1
            ? radii[0]
            : Call.Of(Functions.Find("max")!, Array.ConvertAll(radii, each => Part.Of(each)));
    }

    private static Rational LargestRoot(Polynomial factor, Symbol x)
    {
        var degree = factor.Degree(x);
        Rational[] c =
        [
            .. Enumerable
                .Range(0, degree)
                .Select(power =>
                    -Rational.Of(factor.Coefficient(x, power)) / Rational.Of(factor.Coefficient(x, degree))
                ),
        ];
        if (c.Skip(1).All(each => each.IsZero))
            return degree == 1 ? c[0] : Root(c[0], degree);
        return degree == 2
            ? (Part.Of(c[1]) + Root(Part.Of(c[1]).ToThe(2) + Part.Of(4 * c[0]), 2)) / 2
            : throw new AnalysisException($"it is the largest root of det(x − FV⁻¹), of degree {degree}");
    }

    /// <summary>All stays under the root, as papers print it.</summary>
    private static Rational Root(Rational under, int degree) => Power.Of(Part.Of(under), Rational.Of(1, degree));

    /// <summary>Where all infections are alike but for their number, R0 is the trace: a term for each route.</summary>
    private Rational Trace(int[] cycle)
    {
        var byCarrier = Enumerable
            .Range(0, F.Length)
            .Select(carrier => Rational.Sum(cycle.Select(row => F[row][carrier] * Stays[carrier][row])));
        return SumOfParts(byCarrier);
    }

    /// <summary>One entry of the matrix, with a term for each route.</summary>
    private Rational Trace(int row, int column) =>
        SumOfParts(F[row].Zip(Stays.Column(column), (infects, stays) => infects * stays));

    private sealed record Gain(int Row, int Column, Rational Slope, Rational Delay, bool IsNew);
}
