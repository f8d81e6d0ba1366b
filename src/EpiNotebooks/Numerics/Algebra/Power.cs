namespace EpiNotebooks;

/// <summary>
/// A power that is not whole. An exponent is split into its terms, so exp(−a − b) is exp(−a)·exp(−b), and x^(n + 1) is
/// x·x^n. The atom of an exponential is the decaying one, since papers write e^(−λτ).
/// </summary>
internal sealed class Power : Atom
{
    private const int LargestMultiple = 16;
    private const int LargestWholePower = 1000;

    private Power(Rational exponent, Rational? root)
        : base("power", root is null ? [exponent] : [exponent, root]) { }

    public Rational Exponent => Arguments[0];

    /// <summary>Null for e.</summary>
    public Rational? Base => Arguments.ElementAtOrDefault(1);

    /// <summary>2 for a square root; null if it is no root.</summary>
    public int? Root =>
        Base is not null && Exponent is { IsConstant: true, Top.IsOne: true } && Exponent.Bottom <= LargestMultiple
            ? (int)Exponent.Bottom
            : null;

    public override bool IsPositive => true;

    public static Rational Exp(Rational exponent) => Rational.Product(Terms(exponent).Select(ExpOfTerm));

    public static Rational Sqrt(Rational square) => Of(square, Rational.Of(1, 2));

    public static Rational Of(Rational root, Rational exponent)
    {
        if (WholePart(exponent, LargestWholePower) is { } whole)
            return root.ToThe(whole);
        if (root.IsZero)
            return exponent.Sign > 0 ? 0 : throw new DivideByZeroException();
        return root.Equals(1) ? 1 : Rational.Product(Terms(exponent).Select(term => OfTerm(root, term)));
    }

    public override Rational With(Rational[] others) => Base is null ? Exp(others[0]) : Of(others[1], others[0]);

    public override double ValueAt(double[] values) =>
        Base is null ? Math.Exp(values[0]) : Math.Pow(values[1], values[0]);

    public override Rational Slope(Rational[] changes) =>
        this
        * (
            Base is null
                ? changes[0]
                : Exponent * changes[1] / Base + (changes[0].IsZero ? 0 : changes[0] * Logarithm.Of(Base))
        );

    private static int? WholePart(Rational number, int largest) =>
        number is { IsConstant: true, Bottom.IsOne: true } && number.Top * number.Top <= largest * largest
            ? (int)number.Top
            : null;

    private static IEnumerable<Rational> Terms(Rational sum) =>
        sum.Numerator.Terms.Select(term =>
            Rational.Of(term.Coefficient, 1) * Rational.Of(term.Monomial) / sum.Denominator
        );

    /// <summary>A term as a small whole multiple of a unit whose number is positive.</summary>
    private static (int Multiple, Rational Unit) Split(Rational term)
    {
        var multiple = term.Bottom <= LargestMultiple ? WholePart(Rational.Of(term.Top, 1), LargestMultiple) : null;
        return (multiple ?? term.Top.Sign, term / (multiple ?? term.Top.Sign));
    }

    private static Rational ExpOfTerm(Rational term)
    {
        if (
            term.Factors.FirstOrDefault(each => each is { Base.Alone: Logarithm, Power: 1 }).Base?.Alone is
            { } logarithm
        )
        {
            return Of(logarithm.Arguments[0], term / logarithm);
        }

        var (multiple, unit) = Split(term);
        return ((Rational)new Power(-unit, null)).ToThe(-multiple);
    }

    private static Rational OfTerm(Rational root, Rational term)
    {
        if (WholePart(term, LargestWholePower) is { } whole)
            return root.ToThe(whole);
        var (multiple, unit) = Split(term);
        if (new Power(unit, root).Root is not { } order)
            return ((Rational)new Power(unit, root)).ToThe(multiple);

        // A positive factor comes out from under the root as often as it can.
        var outside = Rational.Product([
            Rational.Of(WholeRoot(root.Top, order), WholeRoot(root.Bottom, order)),
            .. root
                .Factors.Where(each => each.Base.Sign > 0)
                .Select(each => Rational.Prime(each.Base).ToThe(each.Power / order)),
        ]);
        var inside = root / outside.ToThe(order);
        return (inside.Equals(1) ? outside : outside * new Power(unit, inside)).ToThe(multiple);
    }

    /// <summary>1 if the number is no such power.</summary>
    private static long WholeRoot(System.Numerics.BigInteger number, int order) =>
        (long)Math.Round(Math.Pow((double)number, 1.0 / order)) is > 0 and var root
        && System.Numerics.BigInteger.Pow(root, order) == number
            ? root
            : 1;
}

/// <summary>A natural logarithm. It is kept whole, as in ln R0, and taken apart only to compare.</summary>
internal sealed class Logarithm : Atom
{
    private Logarithm(Rational argument)
        : base("ln", argument) { }

    public override bool IsPositive => false;

    public static Rational Of(Rational argument) =>
        argument.IsZero ? throw new DivideByZeroException()
        : argument.Number.Equals(1) && argument.Factors.All(each => each.Base.Alone is Power { Base: null })
            ? Rational.Sum(argument.Factors.Select(each => each.Power * ((Power)each.Base.Alone!).Exponent))
        : new Logarithm(argument);

    /// <summary>With each logarithm and power of a product split over the factors that are positive.</summary>
    public static Rational TakenApart(Rational formula) =>
        formula.Mapped(atom =>
            atom switch
            {
                Logarithm => Rational.Sum(
                    PositiveFactors(TakenApart(atom.Arguments[0])).Select(each => each.Power * OfFactor(each.Base))
                ),
                Power { Base: { } root } power => Rational.Product(
                    PositiveFactors(TakenApart(root))
                        .Select(each => Power.Of(each.Base, each.Power * TakenApart(power.Exponent)))
                ),
                _ => Rational.Inside(atom, TakenApart),
            }
        );

    public override Rational With(Rational[] others) => Of(others[0]);

    public override double ValueAt(double[] values) => Math.Log(values[0]);

    public override Rational Slope(Rational[] changes) => changes[0] / Arguments[0];

    private static Rational OfFactor(Rational factor) =>
        factor is { Factors: [({ Alone: Power { Base: { } root } power }, 1)] } && factor.Number.Equals(1)
            ? power.Exponent * Of(root)
            : Of(factor);

    /// <summary>They end with all the rest as one.</summary>
    private static (Rational Base, int Power)[] PositiveFactors(Rational product)
    {
        (Rational Base, int Power)[] positive =
        [
            (Rational.Of(product.Top * product.Top.Sign, 1), 1),
            (Rational.Of(product.Bottom, 1), -1),
            .. product
                .Factors.Where(each => each.Base.Sign > 0)
                .Select(each => (Rational.Prime(each.Base), each.Power)),
        ];
        return [.. positive, (product / Rational.Product(positive.Select(each => each.Base.ToThe(each.Power))), 1)];
    }
}
