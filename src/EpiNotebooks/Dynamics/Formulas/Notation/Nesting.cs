namespace EpiNotebooks;

/// <summary>
/// Regroups a formula so that it takes few symbols. A prime sum is split into the terms that have some atom and those
/// that lack it, and each half is factored and cancelled by itself: so σγ + σμ + μγ + μ² − βσ becomes (σ + μ)(γ + μ) −
/// βσ.
/// </summary>
/// <param name="isShort">Whether a sum has a name of its own, and so counts as one symbol.</param>
internal sealed class Nesting(Func<Polynomial, bool> isShort)
{
    // In a longer sum, only the commonest atoms are tried.
    private const int LongestSearched = 60;
    private const int AtomsTriedInLong = 2;

    // Nesting hardly ever shortens a formula by more than this factor.
    private const int MostGain = 6;

    private readonly Dictionary<Rational, Rational> _nested = [];
    private readonly Dictionary<Atom, int> _sizes = [];

    /// <summary>The shortest of several forms of one formula. Of equals, the first.</summary>
    public static Rational Shortest(params Rational?[] forms)
    {
        var nesting = new Nesting(_ => false);
        var all = forms.OfType<Rational>().Distinct().ToArray();
        var hopeful = Array.FindAll(all, form => nesting.Size(form) <= MostGain * all.Min(nesting.Size));
        return hopeful is [var only] ? only : hopeful.MinBy(form => nesting.Size(nesting.Of(form)))!;
    }

    public static int SizeOf(Rational formula) => new Nesting(_ => false).Size(formula);

    public static int NestedSizeOf(Rational formula) => SizeOf(new Nesting(_ => false).Of(formula));

    /// <summary>The same, with its sums kept in parts.</summary>
    public Rational Of(Rational formula) => Allowance.Try(() => Nested(formula), 2 * Allowance.Slight) ?? formula;

    /// <summary>How many names, numbers and functions it is written with.</summary>
    public int Size(Rational formula) =>
        (formula.Top * formula.Top == 1 ? 0 : 1)
        + (formula.Bottom.IsOne ? 0 : 1)
        + formula.Factors.Sum(each => Size(each.Base));

    private int Size(Polynomial sum) =>
        isShort(sum)
            ? 1
            : sum.Terms.Sum(term =>
                (term.Coefficient * term.Coefficient == 1 && term.Monomial.Powers.Length > 0 ? 0 : 1)
                + term.Monomial.Powers.Sum(each =>
                    Size(each.Atom) + (each is { Power: > 1, Atom: Symbol { IsVariable: false } } ? 1 : 0)
                )
            );

    private int Size(Atom atom) =>
        _sizes.TryGetValue(atom, out var size)
            ? size
            : _sizes[atom] = (atom is Part ? 0 : 1) + (atom is Part { Name: not null } ? 1 : atom.Arguments.Sum(Size));

    private Rational Nested(Rational formula)
    {
        if (_nested.TryGetValue(formula, out var known))
            return known;
        var plain = formula.Factors is [(_, 1)]
            ? formula
            : Rational.Product([
                formula.Number,
                .. formula.Factors.Select(each => Nested(Rational.Prime(each.Base)).ToThe(each.Power)),
            ]);
        var sums = formula.Factors.Where(each => each.Power == 1 && each.Base.Terms.Length > 1 && !isShort(each.Base));
        var split = sums.Select(each => each.Base).MaxBy(sum => sum.Terms.Length) is { } longest
            ? Split(formula, longest)
            : null;
        return _nested[formula] = split is not null && Size(split) < Size(plain) ? split : plain;
    }

    private Rational? Split(Rational formula, Polynomial sum)
    {
        var atoms = sum.Atoms.AsEnumerable();
        if (sum.Terms.Length > LongestSearched)
        {
            atoms = atoms
                .OrderByDescending(atom => sum.Terms.Count(term => term.Monomial.PowerOf(atom) > 0))
                .Take(AtomsTriedInLong);
        }

        var rest = formula / Rational.Prime(sum);
        var halves = atoms
            .Select(atom => Halves(rest, sum, atom))
            .Where(parts => !IsStacked(parts))
            .OrderBy(parts => parts.Sum(Size));

        // The shortest at first sight need not be the shortest once its halves are nested too.
        return halves
            .Take(sum.Terms.Length > LongestSearched / 4 ? 1 : 3)
            .Select(parts => Nested(parts[0]) * (Part.Of(Nested(parts[1])) + Part.Of(Nested(parts[2]))))
            .MinBy(Size);
    }

    /// <summary>Whether a sum of fractions would stand over another sum, which is short but hard to read.</summary>
    private static bool IsStacked(Rational[] halves) =>
        halves[0].Factors.Any(each => each.Power < 0 && each.Base.Terms.Length > 1)
        && halves[1..].Any(half => half.Factors.Any(each => each.Power < 0));

    /// <summary>What the two halves share, and then the rest of each.</summary>
    private static Rational[] Halves(Rational rest, Polynomial sum, Atom atom)
    {
        var with = rest * Rational.Of(sum.Where(term => term.PowerOf(atom) > 0));
        var without = rest * Rational.Of(sum.Where(term => term.PowerOf(atom) == 0));
        var shared = rest.Number * Shared(with, without);
        return [shared, with / shared, without / shared];
    }

    /// <summary>The factors that stand on the same side of the line in all.</summary>
    public static Rational Shared(params Rational[] terms) =>
        Rational.Product(
            from each in terms[0].Factors
            let side = Math.Sign(each.Power)
            select Rational
                .Prime(each.Base)
                .ToThe(side * Math.Max(0, terms.Min(term => side * term.PowerOf(each.Base))))
        );
}
