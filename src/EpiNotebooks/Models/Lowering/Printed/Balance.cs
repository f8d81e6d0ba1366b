namespace EpiNotebooks;

/// <summary>Losses of one state that add up to just what some other states gain.</summary>
internal sealed record Balance(PrintedTerm[] Losses, PrintedTerm[] Gains)
{
    // Past this, only single terms and all of them together are tried.
    private const int MostForEverySubset = 7;

    /// <summary>
    /// The most plausible among proportional terms, or null. People are likelier to move into an infected state than
    /// into another, and into an earlier equation than into a later one, which may just count them.
    /// </summary>
    public static Balance? Best(List<PrintedTerm> terms, Func<PrintedTerm, bool> isInfected, RatePerHead perHead)
    {
        var sources = terms.Where(term => !term.IsGain).GroupBy(term => term.State.Text);
        foreach (var losses in sources.OrderBy(each => perHead.Of(each.First().Size, each.Key) is null))
        {
            PrintedTerm[] gains = [.. terms.Where(term => term.IsGain && term.State.Text != losses.Key)];
            var lost = Subsets([.. losses]).ToArray();
            var best = Subsets(gains)
                .SelectMany(gained =>
                    lost.Where(each => each.Sum.Matches(gained.Sum))
                        .Select(each => new Balance(each.Terms, gained.Terms))
                )
                .OrderBy(balance => !balance.Gains.Any(isInfected))
                .ThenBy(balance => Array.IndexOf(gains, balance.Gains[^1]))
                .ThenBy(balance => balance.Gains.Length + balance.Losses.Length)
                .FirstOrDefault();
            if (best is not null)
                return best;
        }
        return null;
    }

    private static IEnumerable<(PrintedTerm[] Terms, Fingerprint Sum)> Subsets(PrintedTerm[] terms)
    {
        var subsets =
            terms.Length > MostForEverySubset
                ? terms.Select(term => new[] { term }).Append(terms)
                : Enumerable
                    .Range(1, (1 << terms.Length) - 1)
                    .Select(chosen => terms.Where((_, place) => (chosen >> place & 1) == 1).ToArray());
        return subsets.Select(subset => (subset, subset.Aggregate(new Fingerprint(), (sum, term) => sum + term.Print)));
    }
}
