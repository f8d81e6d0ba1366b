namespace EpiNotebooks;

/// <summary>The ways to split a printed term by multiplying out one of its factors.</summary>
internal sealed class Brackets(ModelSyntax syntax, Variability variability)
{
    private const int MostParts = 64;

    private readonly Dictionary<string, Syntax> _lets = syntax
        .Declarations.Where(each => each.Kind == NameKind.Let)
        .ToDictionary(each => each.Name.Text, each => each.Value);

    /// <summary>A loss of (γ + μ)*I is two losses. A gain stays whole, as it is one flow.</summary>
    public IEnumerable<PrintedTerm> RatesApart(PrintedTerm term) =>
        term.IsGain ? [term] : Repeatedly(term, factor => !variability.Varies(factor));

    /// <summary>β*(S + σ*V)*I is a term in S and a term in V.</summary>
    public IEnumerable<PrintedTerm> StatesApart(PrintedTerm term) =>
        Repeatedly(term, variability.Varies).SelectMany(RatesApart);

    /// <summary>
    /// Each split that may or may not be meant: of a bracket with both signs, and in a loss, of a let that is a sum.
    /// </summary>
    public IEnumerable<PrintedTerm[]> Doubtful(PrintedTerm term)
    {
        foreach (var (place, factor) in term.Summand.Above.Index())
        {
            var isLet = factor is NameSyntax && !term.IsGain && _lets.ContainsKey(factor.At.Text);
            var parts = Summands.AsPrinted(isLet ? _lets[factor.At.Text] : factor);
            if (parts.Count is > 1 and <= MostParts)
                yield return [.. term.Summand.Opened(place, parts).Select(term.Becoming).SelectMany(StatesApart)];
        }
    }

    /// <summary>The terms of each bracket that has both signs.</summary>
    public static IEnumerable<List<Summand>> Differences(PrintedTerm term) =>
        term.Summand.Above.Select(Summands.AsPrinted).Where(parts => parts.Exists(part => part.Sign < 0));

    /// <summary>Multiplies out the chosen brackets that are plain sums, unless that gives too many terms.</summary>
    private static IEnumerable<PrintedTerm> Repeatedly(PrintedTerm term, Func<Syntax, bool> isChosen)
    {
        List<Summand> parts = [term.Summand];
        for (var next = 0; next < parts.Count; next++)
        {
            while (Split(parts[next]) is { } split)
            {
                parts.RemoveAt(next);
                parts.InsertRange(next, split);
                if (parts.Count > MostParts)
                    return [term];
            }
        }
        return parts.Count == 1 ? [term] : parts.Select(term.Becoming);

        IEnumerable<Summand>? Split(Summand summand)
        {
            foreach (var (place, factor) in summand.Above.Index())
            {
                var terms = Summands.AsPrinted(factor);
                if (terms.Count > 1 && terms.TrueForAll(each => each.Sign > 0) && isChosen(factor))
                    return summand.Opened(place, terms);
            }
            return null;
        }
    }
}
