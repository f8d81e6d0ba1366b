namespace EpiNotebooks;

/// <summary>
/// The pass for "after τ". In the long run a fixed stay is a delay. A run from time 0 also needs its start: nothing
/// flowed in earlier, and cohorts must be moved on.
/// </summary>
internal static class FixedStays
{
    public static FixedStay[] In(ModelSyntax syntax)
    {
        var all = Stay.In(syntax);
        if (all.Length == 0)
            return [];
        CheckRings(all);
        var variability = new Variability(syntax, withEvents: true);
        var leaving = syntax.Terms.Where(term => !term.IsDuration).ToLookup(term => term.From?.Text);
        return Array.ConvertAll(all, stay => new FixedStay(stay, leaving[stay.State.Text], variability));
    }

    public static ModelSyntax Lower(ModelSyntax syntax, FixedStay[] stays, bool withStart)
    {
        if (stays.Length == 0)
            return syntax;
        var byState = stays.ToDictionary(stay => stay.State.Text);
        var flows = syntax.Terms.ConvertAll(term =>
            term.IsDuration ? TermSyntax.Flow(term.From, term.To, byState[term.From!.Text].Outflow(withStart)) : term
        );
        var inflows = flows.ToLookup(term => term.To?.Text, term => term.Rate);
        var marked = syntax.Terms.Select(term => term.IsDuration ? byState[term.From!.Text].MarkedExit() : term);
        var lowered = syntax with
        {
            Declarations =
            [
                .. syntax.Declarations,
                .. stays.SelectMany(stay => stay.Declarations(inflows[stay.State.Text])),
            ],
            Terms = [.. withStart ? marked : flows, .. stays.SelectMany(stay => stay.Exposure(withStart))],
            Requirements = [.. syntax.Requirements, .. stays.Select(stay => stay.ValidDuration())],
            Holdings =
            [
                .. stays.OrderByDescending(stay => StaysAhead(stay, byState)).SelectMany(stay => stay.Holdings()),
            ],
        };
        return withStart ? WithStart(lowered, byState) : lowered;
    }

    private static ModelSyntax WithStart(ModelSyntax syntax, Dictionary<string, FixedStay> byState)
    {
        var stays = byState.Values;
        // Cohorts move on before the text's own events of that moment, and the renewal counts what all have left.
        EventSyntax[] changes = [.. stays.Select(stay => stay.Release()), .. syntax.Events];
        return syntax with
        {
            Declarations = [.. syntax.Declarations, .. stays.SelectMany(stay => stay.Tallies())],
            Terms = [.. syntax.Terms, .. stays.SelectMany(stay => stay.TallyTerms())],
            Events =
            [
                .. stays.Select(stay => stay.Start()),
                .. changes.Select(WithCohorts),
                .. stays.Select(stay => stay.Renewal()),
            ],
        };

        EventSyntax WithCohorts(EventSyntax change)
        {
            var arrivals = change
                .Assignments.Where(each => each.Name.Text != change.PartOf?.From!.Text)
                .SelectMany(each => byState.GetValueOrDefault(each.Name.Text)?.Added(each.Value) ?? []);
            return change with { Assignments = [.. change.Assignments, .. arrivals] };
        }
    }

    private static int StaysAhead(FixedStay stay, Dictionary<string, FixedStay> byState)
    {
        var count = 0;
        while (stay.Exit.To is { } next && byState.TryGetValue(next.Text, out stay!))
            count++;
        return count;
    }

    /// <summary>In a ring of fixed stays, what arrives depends on every earlier round.</summary>
    private static void CheckRings(Stay[] stays)
    {
        const int LongestChain = 50;
        var next = stays.ToDictionary(stay => stay.State.Text, stay => stay.Exit.To?.Text);
        foreach (var start in stays.Select(stay => stay.State))
        {
            var state = start.Text;
            for (var passed = 0; state is not null && next.TryGetValue(state, out state); passed++)
            {
                if (state == start.Text || passed == LongestChain)
                {
                    throw start.Error(
                        $"fixed durations from {start.Quoted} form a ring, or a chain of over {LongestChain}. "
                            + "Give one of them stages"
                    );
                }
            }
        }
    }
}
