namespace EpiNotebooks;

/// <summary>One term of a sum: a sign, and the factors above and below its fraction bar.</summary>
internal sealed record Summand(int Sign, Syntax[] Above, Syntax[] Below)
{
    /// <summary>The same for products that differ only in the order of their factors.</summary>
    public string Key => $"{Sorted(Above)}/{Sorted(Below)}";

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

/// <summary>Multiplies out the brackets of an expression, as far as that stays small.</summary>
internal static class Summands
{
    private const int MostFromOneProduct = 64;

    public static List<Summand> Of(Syntax syntax) =>
        syntax switch
        {
            GroupSyntax group => Of(group.Inner),
            NegationSyntax negation => Negated(Of(negation.Operand)),
            ChainSyntax { Level: Precedence.Sum } sum =>
            [
                .. Of(sum.First),
                .. sum.Rest.SelectMany(link =>
                    link.Operator.Text == "-" ? Negated(Of(link.Operand)) : Of(link.Operand)
                ),
            ],
            ChainSyntax { Level: Precedence.Product } product when product.Rest.Count <= MostFromOneProduct => Product(
                product
            ),
            _ => [new(1, [syntax], [])],
        };

    private static List<Summand> Negated(List<Summand> parts) =>
        parts.ConvertAll(part => part with { Sign = -part.Sign });

    private static List<Summand> Product(ChainSyntax product)
    {
        var parts = Of(product.First);
        foreach (var (symbol, operand) in product.Rest)
        {
            var factor = Of(operand);
            if (symbol.Text == "/")
                factor = [factor is [var only] ? new(only.Sign, only.Below, only.Above) : new(1, [], [operand])];
            else if (factor.Count > 1 && parts.Count * factor.Count > MostFromOneProduct)
                factor = [new(1, [operand], [])];
            parts = [.. parts.SelectMany(part => factor.Select(part.Times))];
        }
        return parts;
    }
}
