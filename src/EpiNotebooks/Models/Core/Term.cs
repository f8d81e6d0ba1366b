namespace EpiNotebooks;

/// <summary>A flow between states by their indices, or a term added to one derivative.</summary>
internal sealed record Term(int? From, int? To, Expr Rate, TermSyntax Syntax)
{
    public bool IsFlow => Syntax.IsFlow;

    /// <summary>The derivative of each state.</summary>
    public static Expr[] Rates(ExprGraph graph, int states, IEnumerable<Term> terms)
    {
        var rates = Enumerable.Repeat(graph.Zero, states).ToArray();
        foreach (var term in terms)
        {
            if (term.From is { } from)
                rates[from] -= term.Rate;
            if (term.To is { } to)
                rates[to] += term.Rate;
        }
        return rates;
    }
}
