using System.Globalization;
using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// An exact rational function of atoms, kept as a fraction times powers of prime polynomials. So it is always cancelled
/// and factored, and it is zero only if it looks it.
/// </summary>
internal sealed class Rational : IEquatable<Rational>
{
    private Rational(BigInteger top, BigInteger bottom, (Polynomial Base, int Power)[] factors)
    {
        if (bottom.IsZero)
            throw new DivideByZeroException();
        var divisor = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (Top, Bottom, Factors) = (top / divisor, bottom / divisor, top.IsZero ? [] : factors);
    }

    public BigInteger Top { get; }
    public BigInteger Bottom { get; }
    public (Polynomial Base, int Power)[] Factors { get; }

    public bool IsZero => Top.IsZero;
    public bool IsConstant => Factors.Length == 0;

    /// <summary>Whether it is a whole number times powers of atoms, with nothing below.</summary>
    public bool IsMonomial => Bottom.IsOne && Factors.All(each => each.Power > 0 && each.Base.Terms.Length == 1);

    public Rational Number => new(Top, Bottom, []);

    /// <summary>1 or −1 if its factors show that sign for all positive atoms, and otherwise 0.</summary>
    public int Sign => Factors.Aggregate(Top.Sign, (sign, each) => each.Power % 2 == 0 ? sign : sign * each.Base.Sign);

    public IEnumerable<Atom> Atoms => Factors.SelectMany(each => each.Base.Atoms).Distinct();

    public IReadOnlySet<Symbol> Symbols => field ??= Factors.SelectMany(each => each.Base.Symbols).ToHashSet();

    /// <summary>What stands above the line, multiplied out.</summary>
    public Polynomial Numerator => Multiplied(Top, Factors.Where(each => each.Power > 0));

    public Rational Denominator =>
        new(Bottom, 1, [.. Factors.Where(each => each.Power < 0).Select(each => (each.Base, -each.Power))]);

    public static implicit operator Rational(int number) => new(number, 1, []);

    public static implicit operator Rational(Atom atom) => Prime(Polynomial.Of(atom));

    public static Rational operator +(Rational left, Rational right) => Sum([left, right]);

    public static Rational operator -(Rational left, Rational right) => Sum([left, -right]);

    public static Rational operator -(Rational value) => new(-value.Top, value.Bottom, value.Factors);

    public static Rational operator *(Rational left, Rational right) => Product([left, right]);

    public static Rational operator /(Rational left, Rational right) => left * right.ToThe(-1);

    public static Rational Of(BigInteger top, BigInteger bottom) => new(top, bottom, []);

    /// <summary>The shortest decimal that reads as this number, so 0.1 is one tenth.</summary>
    public static Rational Of(double number)
    {
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var decimals = parts[0].Split('.').ElementAtOrDefault(1)?.Length ?? 0;
        var exponent = parts.Length == 1 ? 0 : int.Parse(parts[1], CultureInfo.InvariantCulture);
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        return Of(digits, 1) * Of(10, 1).ToThe(exponent - decimals);
    }

    public static Rational Of(Monomial monomial) =>
        Product(monomial.Powers.Select(each => ((Rational)each.Atom).ToThe(each.Power)));

    public static Rational Of(Polynomial polynomial, IEnumerable<Polynomial>? likelyFactors = null)
    {
        if (polynomial.Terms.Length == 0)
            return 0;
        if (polynomial.Atoms.Any(atom => atom is Power { Root: { } root } && polynomial.Degree(atom) >= root))
            return Mapped(polynomial, atom => atom);
        var (number, factors) = Factoring.Of(polynomial, likelyFactors ?? []);
        return Merged(number, 1, factors.Select(factor => (factor, 1)));
    }

    /// <summary>For a factor of another.</summary>
    public static Rational Prime(Polynomial factor) => new(1, 1, [(factor, 1)]);

    public static Rational Product(IEnumerable<Rational> factors)
    {
        var all = factors.ToArray();
        var top = all.Aggregate(BigInteger.One, (product, each) => product * each.Top);
        var bottom = all.Aggregate(BigInteger.One, (product, each) => product * each.Bottom);
        return Merged(top, bottom, all.SelectMany(each => each.Factors));
    }

    /// <summary>What the terms share is taken out, and only the rest is multiplied out and factored again.</summary>
    public static Rational Sum(IEnumerable<Rational> addends)
    {
        var terms = addends.Where(term => !term.IsZero).ToArray();
        if (terms.Length <= 1)
            return terms.SingleOrDefault(0);
        (Polynomial Base, int Power)[] shared =
        [
            .. from each in terms.SelectMany(term => term.Factors)
            group each.Power by each.Base into powers
            select (powers.Key, powers.Count() == terms.Length ? powers.Min() : Math.Min(0, powers.Min())),
        ];
        var bottom = terms.Aggregate(BigInteger.One, (multiple, term) =>
            multiple * term.Bottom / BigInteger.GreatestCommonDivisor(multiple, term.Bottom)
        );
        var sum = Polynomial.Sum(
            terms.SelectMany(term =>
                Multiplied(
                    term.Top * bottom / term.Bottom,
                    shared.Select(each => (each.Base, term.PowerOf(each.Base) - each.Power))
                ).Terms
            )
        );
        return Merged(1, bottom, shared) * Of(sum, shared.Where(each => each.Power < 0).Select(each => each.Base));
    }

    /// <summary>An atom with its arguments changed; null if none changes.</summary>
    public static Rational? Inside(Atom atom, Func<Rational, Rational> change) =>
        Array.ConvertAll(atom.Arguments, each => change(each)) is var changed && changed.SequenceEqual(atom.Arguments)
            ? null
            : atom.With(changed);

    public int PowerOf(Polynomial factor) => Array.Find(Factors, each => each.Base.Equals(factor)).Power;

    public Rational ToThe(int power)
    {
        Allowance.Spend(Math.Abs((long)power) * (Top.GetBitLength() + Bottom.GetBitLength() - 2) / 8);
        var (top, bottom) = (BigInteger.Pow(Top, Math.Abs(power)), BigInteger.Pow(Bottom, Math.Abs(power)));
        var factors = Factors.Select(each => (each.Base, each.Power * power));
        return power < 0 ? Merged(bottom, top, factors) : Merged(top, bottom, factors);
    }

    /// <summary>With each atom for which the rule has a replacement replaced.</summary>
    public Rational Mapped(Func<Atom, Rational?> rule)
    {
        var changed = Atoms.Select(atom => (atom, rule(atom))).Where(each => each.Item2 is not null).ToDictionary();
        if (changed.Count == 0)
            return this;
        var factors = Factors.Select(each =>
            (
                each.Base.Atoms.Any(changed.ContainsKey)
                    ? Mapped(each.Base, atom => changed.GetValueOrDefault(atom) ?? atom)
                    : Prime(each.Base)
            ).ToThe(each.Power)
        );
        return Product([Number, .. factors]);
    }

    public Rational With(Symbol symbol, Rational value) => With(new Dictionary<Symbol, Rational> { [symbol] = value });

    /// <exception cref="DivideByZeroException">A denominator vanishes.</exception>
    public Rational With(IReadOnlyDictionary<Symbol, Rational> values) =>
        !Symbols.Any(values.ContainsKey)
            ? this
            : Mapped(atom =>
                atom is Symbol symbol ? values.GetValueOrDefault(symbol) : Inside(atom, each => each.With(values))
            );

    public Rational Slope(Symbol symbol) => Slope(each => each.Equals(symbol) ? 1 : 0);

    /// <summary>Its rate of change, when each symbol changes at a given rate.</summary>
    public Rational Slope(Func<Symbol, Rational> rate)
    {
        var changes = Atoms.Select(atom => (atom, Change(atom))).Where(each => !each.Item2.IsZero).ToDictionary();
        return Sum(
            from each in Factors
            from atom in each.Base.Atoms.Where(changes.ContainsKey)
            select Product([this, each.Power, Prime(each.Base).ToThe(-1), Of(each.Base.Slope(atom)), changes[atom]])
        );

        Rational Change(Atom atom) =>
            atom is Symbol symbol ? rate(symbol)
            : atom.Symbols.All(each => rate(each).IsZero) ? 0
            : atom.Slope(Array.ConvertAll(atom.Arguments, each => each.Slope(rate)));
    }

    public double Value(Func<Symbol, double> symbols) => Value(symbols, []);

    public bool Equals(Rational? other) =>
        other is not null && Top == other.Top && Bottom == other.Bottom && Factors.SequenceEqual(other.Factors);

    public override bool Equals(object? obj) => Equals(obj as Rational);

    public override int GetHashCode() => Factors.Aggregate(Top.GetHashCode(), HashCode.Combine);

    /// <summary>For the digests of atoms, and not for reading.</summary>
    public override string ToString() =>
        $"{Top}/{Bottom}{string.Concat(Factors.Select(each => $"({each.Base})^{each.Power}"))}";

    private static Rational Mapped(Polynomial polynomial, Func<Atom, Rational> value) =>
        Sum(
            polynomial.Terms.Select(term =>
                Product([
                    Of(term.Coefficient, 1),
                    .. term.Monomial.Powers.Select(each => value(each.Atom).ToThe(each.Power)),
                ])
            )
        );

    private static Polynomial Multiplied(BigInteger number, IEnumerable<(Polynomial Base, int Power)> factors) =>
        factors
            .SelectMany(each => Enumerable.Repeat(each.Base, each.Power))
            .Aggregate(Polynomial.Of(number), (product, factor) => product * factor);

    /// <summary>Equal factors are joined, and the square of a square root gives way to what is under it.</summary>
    private static Rational Merged(BigInteger top, BigInteger bottom, IEnumerable<(Polynomial Base, int Power)> factors)
    {
        var powers = new SortedList<Polynomial, int>(Polynomial.Order);
        foreach (var (factor, power) in factors)
            powers[factor] = powers.GetValueOrDefault(factor) + power;
        Allowance.Spend(1 + powers.Count);
        List<Rational> whole = [];
        foreach (var (factor, power) in powers.ToArray())
        {
            if (factor.Alone is not Power { Root: { } root } atom || Math.Abs(power) < root)
                continue;
            whole.Add(atom.Base!.ToThe(power / root));
            powers[factor] = power % root;
        }
        var merged = new Rational(
            top,
            bottom,
            [.. powers.Where(each => each.Value != 0).Select(each => (each.Key, each.Value))]
        );
        return whole.Count == 0 ? merged : Product([merged, .. whole]);
    }

    private double Value(Func<Symbol, double> symbols, Dictionary<Atom, double> known)
    {
        var number =
            Math.Max(Top.GetBitLength(), Bottom.GetBitLength()) < 1000
                ? (double)Top / (double)Bottom
                : Top.Sign * Math.Exp(BigInteger.Log(BigInteger.Abs(Top)) - BigInteger.Log(Bottom));
        return Factors.Aggregate(number, (product, each) => product * Math.Pow(each.Base.Value(ValueOf), each.Power));

        double ValueOf(Atom atom) =>
            known.TryGetValue(atom, out var value)
                ? value
                : known[atom] = atom is Symbol symbol
                    ? symbols(symbol)
                    : atom.ValueAt(Array.ConvertAll(atom.Arguments, each => each.Value(symbols, known)));
    }
}
