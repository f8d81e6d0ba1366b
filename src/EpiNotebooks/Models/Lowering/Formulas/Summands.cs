namespace EpiNotebooks;

/// <summary>One term of a sum: a sign, and the factors above and below its fraction bar.</summary>
internal sealed record Summand(int Sign, Syntax[] Above, Syntax[] Below)
{
    /// <summary>The same for products that differ only in the order of their factors.</summary>
    public string Key => $"{Sorted(Above)}/{Sorted(Below)}";

    /// <summary>The term without its sign.</summary>
    public Syntax Size => Compose.Product(Above[0].At, Above, Below);

    public Summand Negated => this with { Sign = -Sign };

    /// <summary>With one factor above the bar replaced by each of the terms that it is the sum of.</summary>
    public IEnumerable<Summand> Opened(int factor, IEnumerable<Summand> terms) =>
        terms.Select(term => new Summand(
            Sign * term.Sign,
            [.. Above[..factor], .. term.Above, .. Above[(factor + 1)..]],
            [.. term.Below, .. Below]
        ));

    public Summand Times(Summand other) =>
        new(Sign * other.Sign, [.. Above, .. other.Above], [.. Below, .. other.Below]);

    private static string Sorted(Syntax[] factors) =>
        string.Join(
            '*',
            factors
                .Where(factor => factor is not NumberSyntax { Value: 1 })
                .Select(SyntaxText.Of)
                .Order(StringComparer.Ordinal)
        );
}

/// <summary>Takes an expression apart into the terms of a sum.</summary>
internal static class Summands
{
    private const int MostFromOneProduct = 64;

    /// <summary>With its brackets multiplied out, as far as that stays small.</summary>
    public static List<Summand> Of(Syntax syntax) => Of(syntax, MostFromOneProduct);

    /// <summary>With each product left whole.</summary>
    public static List<Summand> AsPrinted(Syntax syntax) => Of(syntax, mostFromProduct: 1);

    private static List<Summand> Of(Syntax syntax, int mostFromProduct)
    {
        return syntax switch
        {
            GroupSyntax group => Terms(group.Inner),
            NegationSyntax negation => Negated(Terms(negation.Operand)),
            ChainSyntax { Level: Precedence.Sum } sum =>
            [
                .. Terms(sum.First),
                .. sum.Rest.SelectMany(link =>
                    link.Operator.Text == "-" ? Negated(Terms(link.Operand)) : Terms(link.Operand)
                ),
            ],
            ChainSyntax { Level: Precedence.Product, Rest.Count: <= MostFromOneProduct } product => Product(
                product,
                mostFromProduct
            ),
            _ => [new(1, [syntax], [])],
        };

        List<Summand> Terms(Syntax part) => Of(part, mostFromProduct);
    }

    private static List<Summand> Negated(List<Summand> parts) => parts.ConvertAll(part => part.Negated);

    private static List<Summand> Product(ChainSyntax product, int most)
    {
        List<Summand> parts = [new(1, [], [])];
        var links = product.Rest.Select(link => (Divides: link.Operator.Text == "/", link.Operand));
        foreach (var (divides, operand) in links.Prepend((false, product.First)))
        {
            var factor = Of(operand, most);
            if (divides)
                factor = [factor is [var only] ? new(only.Sign, only.Below, only.Above) : new(1, [], [operand])];
            else if (factor.Count > 1 && parts.Count * factor.Count > most)
                factor = [Whole(operand, factor)];
            parts = [.. parts.SelectMany(part => factor.Select(part.Times))];
        }
        return parts;
    }

    /// <summary>A sum as one factor. If all its terms are negative, the sign goes in front.</summary>
    private static Summand Whole(Syntax sum, List<Summand> terms) =>
        terms.TrueForAll(term => term.Sign < 0)
            ? new(-1, [Compose.Sum(sum.At, terms.Select(term => term.Size))], [])
            : new(1, [sum], []);
}
