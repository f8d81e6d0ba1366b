namespace EpiNotebooks;

/// <summary>Divides a rate by a state that is one of its factors: from (γ + μ)*I, it gives γ + μ.</summary>
internal sealed class RatePerHead(ModelSyntax syntax)
{
    // Lets that are defined in a cycle are refused later, with the cycle.
    private const int DeepestLet = 50;

    private readonly ILookup<string, Syntax> _lets = syntax
        .Declarations.Where(each => each.Kind == NameKind.Let)
        .ToLookup(each => each.Name.Text, each => each.Value);

    private readonly Dictionary<(string Let, string State), Syntax?> _known = [];

    /// <summary>Null if the state is not plainly a factor of every term.</summary>
    public Syntax? Of(Syntax rate, string state) => Of(rate, state, depth: 0);

    private Syntax? Of(Syntax rate, string state, int depth)
    {
        var at = rate.At;
        switch (rate)
        {
            case NameSyntax or CallSyntax { Arguments: [NameSyntax { At.Text: "t" }] }:
                return at.Text == state ? Compose.Number(at, 1) : OfLet(at.Text, state, depth);
            case NumberSyntax { Value: 0 }:
                return rate;
            case GroupSyntax group:
                return Divided(group.Inner);
            case NegationSyntax negation:
                return Divided(negation.Operand) is { } negated ? Compose.Of(at, $"-{negated}") : null;
            case PowerSyntax power when Divided(power.Base) is { } root:
                return Compose.Of(at, $"{root}*{power.Base}^({power.Exponent} - 1)");
            case CallSyntax { At.Text: "if", Arguments: [var condition, var then, var otherwise] }:
                return (Divided(then), Divided(otherwise)) is ({ } first, { } second)
                    ? new CallSyntax(at, [condition, first, second])
                    : null;
            case TotalSyntax total:
                return OfEach(total.Terms.Select(term => (1, term)));
            case ChainSyntax { Level: Precedence.Sum } sum:
                return OfEach([(1, sum.First), .. sum.Rest.Select(link => (SignOf(link.Operator), link.Operand))]);
            case ChainSyntax { Level: Precedence.Product } product:
                return OfProduct(product, Divided);
            default:
                return null;
        }

        Syntax? Divided(Syntax part) => Of(part, state, depth);

        Syntax? OfEach(IEnumerable<(int Sign, Syntax Term)> terms)
        {
            var quotients = new List<(int, Syntax)>();
            foreach (var (sign, term) in terms)
            {
                if (Divided(term) is not { } quotient)
                    return null;
                quotients.Add((sign, quotient));
            }
            return Compose.Sum(at, quotients);
        }
    }

    private static int SignOf(Token symbol) => symbol.Text == "-" ? -1 : 1;

    private static Syntax? OfProduct(ChainSyntax product, Func<Syntax, Syntax?> divided)
    {
        var factors = product.Rest.ToLookup(link => link.Operator.Text, link => link.Operand);
        Syntax[] above = [product.First, .. factors["*"]];
        for (var place = 0; place < above.Length; place++)
        {
            if (divided(above[place]) is not { } quotient)
                continue;
            above[place] = quotient;
            return Compose.Product(product.At, above, factors["/"]);
        }
        return null;
    }

    private Syntax? OfLet(string name, string state, int depth)
    {
        if (depth == DeepestLet || _lets[name].FirstOrDefault() is not { } value)
            return null;
        if (_known.TryAdd((name, state), null))
            _known[(name, state)] = Of(value, state, depth + 1);
        return _known[(name, state)];
    }
}
