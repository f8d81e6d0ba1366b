namespace EpiNotebooks;

/// <summary>Flows and derivatives add up, so a term that is written as both is counted twice.</summary>
internal static class DoubleCounting
{
    public static IEnumerable<string> Warnings(ModelSyntax syntax)
    {
        var flows = syntax.Terms.Where(term => term.IsFlow).ToArray();
        var derivatives = syntax.Terms.Where(term => !term.IsFlow).ToLookup(term => term.To!.Text);
        var written = new Dictionary<string, Dictionary<(int Sign, string Key), int>>();
        foreach (var flow in flows)
        {
            foreach (var (state, direction) in new[] { (flow.From, -1), (flow.To, 1) })
            {
                if (state is null || !derivatives.Contains(state.Text))
                    continue;
                var lines = Summands
                    .Of(flow.Rate)
                    .Select(part => LinesOf(state.Text).GetValueOrDefault((direction * part.Sign, part.Key)))
                    .ToArray();
                if (lines.Contains(0))
                    continue;
                yield return $"{Names.Shortened(SyntaxText.Of(flow.Rate))} is counted twice for {state.Text}: "
                    + $"as the flow on line {state.Line}, "
                    + $"and in {state.Text}' on line {lines[0]}. Flows and derivatives add up, so keep one of them";
            }
        }

        Dictionary<(int, string), int> LinesOf(string state)
        {
            if (written.TryGetValue(state, out var known))
                return known;
            var lines = written[state] = [];
            foreach (var term in derivatives[state])
            {
                foreach (var part in Summands.Of(term.Rate))
                    lines.TryAdd((part.Sign, part.Key), term.To!.Line);
            }
            return lines;
        }
    }
}
