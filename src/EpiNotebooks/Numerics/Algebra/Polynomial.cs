using System.Numerics;
using System.Runtime.InteropServices;

namespace EpiNotebooks;

/// <summary>A polynomial in any atoms, with whole coefficients.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private int? _hash;

    private Polynomial((Monomial Monomial, BigInteger Coefficient)[] terms) => Terms = terms;

    public static Comparer<Polynomial> Order { get; } = Comparer<Polynomial>.Create(Compare);

    /// <summary>The leading one first.</summary>
    public (Monomial Monomial, BigInteger Coefficient)[] Terms { get; }

    public Atom[] Atoms =>
        field ??= [.. Terms.SelectMany(term => term.Monomial.Powers).Select(each => each.Atom).Distinct()];

    public IReadOnlySet<Symbol> Symbols => field ??= Atoms.SelectMany(atom => atom.Symbols).ToHashSet();

    /// <summary>The atom that it is, if it is nothing more.</summary>
    public Atom? Alone => Terms is [({ Powers: [(var atom, 1)] }, { IsOne: true })] ? atom : null;

    /// <summary>1 or −1 if its terms show that sign for all positive atoms, and otherwise 0.</summary>
    public int Sign =>
        Terms.All(term =>
            term.Coefficient.Sign == Terms[0].Coefficient.Sign
            && term.Monomial.Powers.All(each => each.Power % 2 == 0 || each.Atom.IsPositive)
        )
            ? Terms[0].Coefficient.Sign
            : 0;

    public static Polynomial Of(Atom atom) => new([(new([(atom, 1)]), 1)]);

    public static Polynomial Of(BigInteger number) => new(number.IsZero ? [] : [(Monomial.One, number)]);

    public static Polynomial Sum(IEnumerable<(Monomial Monomial, BigInteger Coefficient)> terms)
    {
        var sums = new Dictionary<Monomial, BigInteger>();
        foreach (var (monomial, coefficient) in terms)
        {
            Allowance.Spend(1);
            CollectionsMarshal.GetValueRefOrAddDefault(sums, monomial, out _) += coefficient;
        }
        var kept = sums.Where(term => !term.Value.IsZero).Select(term => (term.Key, term.Value));
        return new([.. kept.OrderByDescending(term => term.Key, Monomial.Order)]);
    }

    public static Polynomial operator *(Polynomial left, Polynomial right) =>
        Sum(
            from a in left.Terms
            from b in right.Terms
            select (a.Monomial.Times(b.Monomial), a.Coefficient * b.Coefficient)
        );

    public int Degree(Atom atom) => Terms.Max(term => term.Monomial.PowerOf(atom));

    public Polynomial Where(Func<Monomial, bool> keeps) => new(Array.FindAll(Terms, term => keeps(term.Monomial)));

    /// <summary>The coefficient of one power of an atom.</summary>
    public Polynomial Coefficient(Atom atom, int power) =>
        Sum(
            from term in Terms
            where term.Monomial.PowerOf(atom) == power
            select (term.Monomial.Where(other => other.Id != atom.Id), term.Coefficient)
        );

    /// <summary>As a polynomial in some of its atoms, with the others in the coefficients.</summary>
    public IEnumerable<(Monomial Monomial, Polynomial Coefficient)> In(Func<Atom, bool> isChosen) =>
        Terms.GroupBy(
            term => term.Monomial.Where(isChosen),
            term => (term.Monomial.Where(atom => !isChosen(atom)), term.Coefficient),
            (monomial, rest) => (monomial, Sum(rest))
        );

    public Polynomial Slope(Atom atom) =>
        Sum(
            from term in Terms
            let power = term.Monomial.PowerOf(atom)
            where power > 0
            select (term.Monomial.Over(new([(atom, 1)]))!, term.Coefficient * power)
        );

    /// <summary>The quotient; null if there is a remainder.</summary>
    public Polynomial? Over(Polynomial divisor)
    {
        var (lead, scale) = divisor.Terms[0];
        if (Terms[0].Monomial.Over(lead) is null || Terms[^1].Monomial.Over(divisor.Terms[^1].Monomial) is null)
            return null;
        Allowance.Spend(Terms.Length);
        var rest = Terms.ToDictionary(term => term.Monomial, term => term.Coefficient);
        var pending = new SortedSet<Monomial>(rest.Keys, Monomial.Order);
        List<(Monomial, BigInteger)> quotient = [];
        while (pending.Max is { } top)
        {
            var (times, left) = BigInteger.DivRem(rest[top], scale);
            if (top.Over(lead) is not { } shift || !left.IsZero)
                return null;
            quotient.Add((shift, times));
            Allowance.Spend(divisor.Terms.Length);
            foreach (var (monomial, coefficient) in divisor.Terms)
            {
                var product = monomial.Times(shift);
                var value = rest[product] = rest.GetValueOrDefault(product) - times * coefficient;
                _ = value.IsZero ? pending.Remove(product) : pending.Add(product);
            }
        }
        return new([.. quotient]);
    }

    public double Value(Func<Atom, double> atom) =>
        Terms.Sum(term =>
            term.Monomial.Powers.Aggregate((double)term.Coefficient, (product, each) =>
                product * Math.Pow(atom(each.Atom), each.Power)
            )
        );

    /// <summary>The sizes of its terms, added up. Its rounding goes with that.</summary>
    public double Reach(Func<Atom, double> atom) => Terms.Sum(term => Math.Abs(new Polynomial([term]).Value(atom)));

    public bool Equals(Polynomial? other) => other is not null && Compare(this, other) == 0;

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() =>
        _hash ??= Terms.Aggregate(0, (hash, term) => 31 * hash + term.Monomial.GetHashCode());

    public override string ToString() => string.Join('+', Terms.Select(term => $"{term.Coefficient}{term.Monomial}"));

    private static int Compare(Polynomial left, Polynomial right)
    {
        var order = left.Terms.Length.CompareTo(right.Terms.Length);
        for (var i = 0; order == 0 && i < left.Terms.Length; i++)
        {
            order = Monomial.Order.Compare(left.Terms[i].Monomial, right.Terms[i].Monomial);
            order = order != 0 ? order : left.Terms[i].Coefficient.CompareTo(right.Terms[i].Coefficient);
        }
        return order;
    }
}
