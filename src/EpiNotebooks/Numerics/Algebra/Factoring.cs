using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// Factors polynomials in many atoms of low degree, which is what models give. A factor that lacks some atom divides
/// each coefficient of that atom, so it is found by factoring the shortest. What is left is prime if it is linear in
/// that atom, and is otherwise searched for linear factors. A product of factors that are all of higher degree in every
/// atom stays whole: that loses brevity, and never truth.
/// </summary>
internal static class Factoring
{
    private const int MostDivisors = 48;
    private const int LargestSplitNumber = 1000;

    /// <summary>
    /// A number, and factors with no common divisor in their coefficients and a positive leading one.
    /// </summary>
    /// <param name="whole">It is not zero.</param>
    /// <param name="likely">Factors to try first.</param>
    public static (BigInteger Number, List<Polynomial> Factors) Of(Polynomial whole, IEnumerable<Polynomial> likely)
    {
        var divisor = whole.Terms.Aggregate(BigInteger.Zero, (gcd, term) =>
            BigInteger.GreatestCommonDivisor(gcd, term.Coefficient)
        );
        var number = divisor * whole.Terms[0].Coefficient.Sign;
        var common = new Monomial([
            .. whole
                .Terms[0]
                .Monomial.Powers.Select(each =>
                    (each.Atom, Power: whole.Terms.Min(term => term.Monomial.PowerOf(each.Atom)))
                )
                .Where(each => each.Power > 0),
        ]);
        List<Polynomial> factors =
        [
            .. common.Powers.SelectMany(each => Enumerable.Repeat(Polynomial.Of(each.Atom), each.Power)),
        ];
        var rest = Polynomial.Sum(whole.Terms.Select(term => (term.Monomial.Over(common)!, term.Coefficient / number)));
        Split(Without(rest, likely, factors), factors);
        return (number, factors);
    }

    /// <summary>Takes out each candidate as often as it divides.</summary>
    private static Polynomial Without(Polynomial rest, IEnumerable<Polynomial> candidates, List<Polynomial> factors)
    {
        foreach (var candidate in candidates.Where(each => each.Terms.Length > 1))
        {
            while (rest.Over(candidate) is { } quotient)
            {
                factors.Add(candidate);
                rest = quotient;
            }
        }
        return rest;
    }

    private static void Split(Polynomial rest, List<Polynomial> factors)
    {
        if (rest.Atoms.Length == 0)
            return;
        Allowance.Spend(rest.Terms.Length * rest.Atoms.Length / 4);
        var (atom, degree, power, _) = rest
            .Atoms.Select(each => Sparsest(rest, each))
            .MinBy(each => (each.Degree, each.Terms));
        var smaller = Without(rest, Of(rest.Coefficient(atom, power), []).Factors.Distinct(), factors);
        if (smaller == rest && degree > 1)
            smaller = Without(rest, LinearCandidates(rest, atom, degree), factors);
        if (smaller == rest || degree == 1)
            factors.Add(smaller);
        else
            Split(smaller, factors);
    }

    private static (Atom Atom, int Degree, int Power, int Terms) Sparsest(Polynomial polynomial, Atom atom)
    {
        var counts = polynomial.Terms.CountBy(term => term.Monomial.PowerOf(atom)).ToArray();
        var (power, terms) = counts.MinBy(each => each.Value);
        return (atom, counts.Max(each => each.Key), power, terms);
    }

    /// <summary>In a factor a·x + b, a divides the leading coefficient and b the last.</summary>
    private static IEnumerable<Polynomial> LinearCandidates(Polynomial polynomial, Atom atom, int degree)
    {
        var lasts = Divisors(polynomial.Coefficient(atom, 0));
        foreach (var lead in Divisors(polynomial.Coefficient(atom, degree)))
        {
            foreach (var (last, sign) in lasts.SelectMany(last => new[] { (last, 1), (last, -1) }))
            {
                if (!VanishesAt(polynomial, atom, -sign * last.Value(Arbitrary) / lead.Value(Arbitrary)))
                    continue;
                var sum = Polynomial.Sum([
                    .. (lead * Polynomial.Of(atom)).Terms,
                    .. (last * Polynomial.Of(sign)).Terms,
                ]);
                yield return sum * Polynomial.Of(sum.Terms[0].Coefficient.Sign);
            }
        }
    }

    /// <summary>A quick test in floating point, which spares most divisions.</summary>
    private static bool VanishesAt(Polynomial polynomial, Atom atom, double root)
    {
        Allowance.Spend(polynomial.Terms.Length / 4);
        return Math.Abs(polynomial.Value(At)) <= 1e-8 * polynomial.Reach(At);

        double At(Atom other) => other.Equals(atom) ? root : Arbitrary(other);
    }

    private static double Arbitrary(Atom atom) => 0.5 + (uint)atom.GetHashCode() / (double)uint.MaxValue;

    private static List<Polynomial> Divisors(Polynomial polynomial)
    {
        var (number, factors) = Of(polynomial, []);
        var size = BigInteger.Abs(number);
        var numbers =
            size > LargestSplitNumber ? [1, size] : Enumerable.Range(1, (int)size).Select(each => (BigInteger)each);
        List<Polynomial> divisors = [.. numbers.Where(each => (size % each).IsZero).Select(Polynomial.Of)];
        foreach (var factor in factors.TakeWhile(_ => divisors.Count <= MostDivisors))
            divisors = [.. divisors.Union(divisors.Select(each => each * factor))];
        return divisors;
    }
}
