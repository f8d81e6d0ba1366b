using System.Globalization;
using System.Numerics;

namespace EpiNotebooks;

/// <summary>Writes a formula as syntax, in the order and with the signs that a textbook would have.</summary>
/// <param name="shorthands">The names of some sums. If it is null, no name is used, not even that of a part.</param>
internal sealed class FormulaWriter(IReadOnlyDictionary<Polynomial, string>? shorthands)
{
    private const int LongestPlainDenominator = 100;

    private static readonly Token Here = new(TokenKind.Symbol, "", 1, 1);

    private readonly Nesting _nesting = new(sum => shorthands?.ContainsKey(sum) == true);

    /// <summary>The shorthands and the named parts that were written, with what they stand for.</summary>
    public OrderedDictionary<string, Rational> Used { get; } = [];

    public Syntax Of(Rational formula) => Sum(Addends(_nesting.Of(formula), mayTurn: true));

    private static NameSyntax Name(string name) => new(Here.Renamed(name));

    private static Syntax Sum(List<Addend> addends) =>
        Compose.Sum(Here, addends.Select(each => (each.Sign, each.Syntax)));

    private static NumberSyntax Whole(BigInteger number) =>
        new(new Token(TokenKind.Number, number.ToString(CultureInfo.InvariantCulture), 1, 1), (double)number);

    private static CallSyntax Called(string name, params Syntax[] arguments) => new(Here.Renamed(name), arguments);

    private static PowerSyntax Raised(Syntax root, Syntax exponent) => new(Here, Enclosed(root), Enclosed(exponent));

    private static Syntax Enclosed(Syntax syntax) =>
        syntax is NameSyntax or NumberSyntax or CallSyntax { At.Text: not "exp" }
            ? syntax
            : new GroupSyntax(Here, syntax);

    /// <summary>Its highest power of a variable, by which the terms of a sum are ordered.</summary>
    private static int Degree(Rational term) =>
        term
            .Factors.Where(each => each.Base.Alone is Symbol { IsVariable: true, Rank: Lexicon.RankOfRoots })
            .Sum(each => each.Power);

    private static int Rank(IEnumerable<Symbol> symbols) =>
        symbols.Select(symbol => symbol.Rank).DefaultIfEmpty(-1).Min();

    private bool IsNamed(Polynomial sum) => shorthands?.ContainsKey(sum) == true;

    /// <summary>With the parts that are its factors, and that go by no name, put back in.</summary>
    private Rational Unwrapped(Rational product) =>
        Rational.Product([
            product.Number,
            .. product.Factors.Select(each =>
                (
                    each.Base.Alone is Part part && (part.Name is null || shorthands is null)
                        ? Unwrapped(_nesting.Of(part.Value))
                        : Rational.Prime(each.Base)
                ).ToThe(each.Power)
            ),
        ]);

    private List<Addend> Addends(Rational formula, bool mayTurn = false)
    {
        var product = Unwrapped(formula);
        if (
            product is not { Factors: [({ Terms.Length: > 1 } sum, 1)], Bottom.IsOne: true }
            || product.Top * product.Top != 1
            || IsNamed(sum)
        )
        {
            return [Product(product, mayTurn)];
        }

        return Ordered(
            sum.Terms.SelectMany(term =>
                Addends(Rational.Of(product.Top * term.Coefficient, 1) * Rational.Of(term.Monomial))
            )
        );
    }

    private static List<Addend> Ordered(IEnumerable<Addend> addends) =>
        [.. addends.OrderBy(each => (-each.Degree, -each.Sign, each.Rank))];

    /// <param name="product">It has no part that should be put back in.</param>
    /// <param name="mayTurn">Whether a difference is turned round, sooner than start with a minus.</param>
    private Addend Product(Rational product, bool mayTurn)
    {
        var factors = product
            .Factors.Where(each => each.Base.Alone is not Power { Base: null })
            .ToLookup(each => IsBracket(each.Base));
        var brackets = factors[true]
            .Select(each => Bracket.Of(Addends(Rational.Prime(each.Base)), each.Power, Rank(each.Base.Symbols)))
            .ToList();
        var sign = brackets.Aggregate(product.Top.Sign < 0 ? -1 : 1, (before, each) => before * each.Sign);
        if (sign < 0 && mayTurn && brackets.Where(each => each.CanTurn).MaxBy(each => each.Power) is { } turned)
        {
            brackets[brackets.IndexOf(turned)] = turned with { Addends = Turned(turned.Addends) };
            sign = 1;
        }

        List<Factor> written =
        [
            .. Numbers(product),
            .. factors[false]
                .Select(each =>
                    each.Base.Alone is { } atom ? OfAtom(atom, each.Power) : Shorthand(each.Base, each.Power)
                ),
            .. brackets.Select(each => new Factor(
                Sum(each.Addends),
                each.Power,
                each.IsTall ? Kind.Tall : Kind.Sum,
                each.Rank
            )),
            .. Exponential(product),
        ];
        var comesLast = product.Atoms.Any(atom => atom is Power { Root: 2 });
        return new(sign, Joined(written), Degree(product), comesLast ? int.MaxValue : Rank(product.Symbols))
        {
            IsNumber = product.IsConstant,
            IsNamed = shorthands is not null && product.Atoms.Any(atom => atom is Part { Name: not null }),
            IsFraction = written.Exists(each => each.Power < 0),
        };
    }

    private bool IsBracket(Polynomial factor) => factor.Alone is null && !IsNamed(factor);

    private Factor Shorthand(Polynomial sum, int power)
    {
        Used.TryAdd(shorthands![sum], Rational.Prime(sum));
        return new(Name(shorthands[sum]), power, Kind.Shorthand, shorthands.Keys.ToList().IndexOf(sum));
    }

    private static List<Addend> Turned(List<Addend> addends) =>
        Ordered(addends.Select(each => each with { Sign = -each.Sign }));

    /// <summary>A long denominator that comes from a decimal is written as that.</summary>
    private static IEnumerable<Factor> Numbers(Rational product)
    {
        var (top, value) = (BigInteger.Abs(product.Top), Math.Abs(product.Number.Value(_ => 0)));
        if (product.Bottom > LongestPlainDenominator && Rational.Of(value).Equals(Rational.Of(top, product.Bottom)))
            return [new(Compose.Number(Here, value), 1, Kind.Number, 0)];
        return new Factor[]
        {
            new(Whole(top), 1, Kind.Number, 0),
            new(Whole(product.Bottom), -1, Kind.Number, 0),
        }.Where(each => each.Syntax is not NumberSyntax { Value: 1 });
    }

    /// <summary>All of them as one, above the line.</summary>
    private IEnumerable<Factor> Exponential(Rational product)
    {
        var exponent = Rational.Sum(
            from each in product.Factors
            let power = each.Base.Alone as Power
            where power is { Base: null }
            select each.Power * power.Exponent
        );
        return exponent.IsZero ? [] : [new(Called("exp", Of(exponent)), 1, Kind.Function, 0)];
    }

    private Factor OfAtom(Atom atom, int power)
    {
        if (atom is Part { Name: { } name } part)
        {
            Used.TryAdd(name, part.Value);
            return new(Name(name), power, Kind.Shorthand, -1);
        }
        if (atom is Power { Root: not 2, Base: { } root } raised)
            return new(Raised(Of(root), Of(Math.Abs(power) * raised.Exponent)), Math.Sign(power), Kind.Function, 0);
        var syntax = atom switch
        {
            Delayed delayed => Called(
                delayed.State.Name,
                Sum(Ordered([.. Turned(Addends(delayed.Delay)), new(1, Name("t"), 1, 0)]))
            ),
            Symbol symbol => (Syntax)Name(symbol.Name),
            Power square => Called("sqrt", Of(square.Base!)),
            Logarithm => Called("ln", Of(atom.Arguments[0])),
            Choice => Called("if", Condition(atom.Arguments[0]), Of(atom.Arguments[1]), Of(atom.Arguments[2])),
            _ => Called(((Call)atom).Function.Name, [.. atom.Arguments.Select(Of)]),
        };
        var kind =
            atom is not Symbol ? Kind.Function
            : atom is Symbol { IsVariable: true } ? Kind.Variable
            : Kind.Parameter;
        return new(syntax, power, kind, Rank(atom.Symbols));
    }

    private ChainSyntax Condition(Rational level)
    {
        var addends = Addends(_nesting.Of(level), mayTurn: true);
        var (gains, losses) = (addends.FindAll(each => each.Sign > 0), Turned(addends.FindAll(each => each.Sign < 0)));
        return new(Precedence.Comparison, Sum(gains), [(Here with { Text = ">" }, Sum(losses))]);
    }

    /// <summary>One fraction. A sum of fractions, and a variable, stand after it and not on it.</summary>
    private static Syntax Joined(List<Factor> factors)
    {
        var ordered = factors.OrderBy(each => (each.Kind, each.Rank)).ToArray();
        Syntax[] below = [.. ordered.Where(each => each.Power < 0).Select(Written)];
        Syntax[] above = [.. ordered.Where(each => each.Power > 0 && !StandsAfter(each)).Select(Written)];
        Syntax[] after = [.. ordered.Where(each => each.Power > 0 && StandsAfter(each)).Select(Written)];
        Syntax[] divisor = below.Length == 0 ? [] : [Compose.Product(Here, below, [])];
        if (above.Length == 0 || below.Length == 0 || after.Length == 0)
            return Compose.Product(Here, [.. above, .. after], divisor);
        var times = Here with { Text = "*" };
        return new ChainSyntax(
            Precedence.Product,
            Compose.Product(Here, above, divisor),
            [.. after.Select(each => (times, each is PowerSyntax ? each : Enclosed(each)))]
        );

        static bool StandsAfter(Factor factor) =>
            factor is { Kind: Kind.Tall } or { Kind: Kind.Variable, Rank: Lexicon.RankOfRoots };

        static Syntax Written(Factor factor) =>
            Math.Abs(factor.Power) == 1 ? factor.Syntax : Raised(factor.Syntax, Whole(Math.Abs(factor.Power)));
    }

    /// <summary>In the order in which they are written.</summary>
    private enum Kind
    {
        Number,
        Parameter,
        Shorthand,
        Sum,
        Variable,
        Function,
        Tall,
    }

    private sealed record Factor(Syntax Syntax, int Power, Kind Kind, int Rank);

    private sealed record Addend(int Sign, Syntax Syntax, int Degree, int Rank)
    {
        public bool IsNumber { get; init; }
        public bool IsNamed { get; init; }
        public bool IsFraction { get; init; }
    }

    /// <summary>A sum as a factor. Its sign is −1 if turning it round has changed that of the product.</summary>
    private sealed record Bracket(List<Addend> Addends, int Power, int Rank, int Sign)
    {
        public bool IsTall => Addends.Exists(each => each.IsFraction);

        /// <summary>A difference can, but 1 − p stays as it is.</summary>
        public bool CanTurn =>
            Power % 2 != 0
            && Addends.Exists(each => each.Sign < 0)
            && !Addends.Exists(each => each is { IsNumber: true, Sign: > 0 });

        public static Bracket Of(List<Addend> addends, int power, int rank) =>
            IsBackwards(addends)
                ? new(Turned(addends), power, rank, power % 2 == 0 ? 1 : -1)
                : new(addends, power, rank, 1);

        /// <summary>
        /// Papers write the highest power first, R0 − 1 but 1 − p, and otherwise more gains than losses.
        /// </summary>
        private static bool IsBackwards(List<Addend> addends)
        {
            var number = addends.Find(each => each.IsNumber);
            var leader =
                addends[0].Degree > addends[^1].Degree ? addends[0]
                : number is null ? null
                : addends.Find(each => each.IsNamed) ?? number;
            return (leader?.Sign ?? addends.Sum(each => each.Sign)) < 0;
        }
    }
}
