namespace EpiNotebooks;

/// <summary>The part of a term that passes on earlier new infections, as the end of a latent period does.</summary>
/// <param name="Term">The term.</param>
/// <param name="Input">The state or lag that this part is in proportion to.</param>
/// <param name="Share">How much of the part is such a copy. For a term of new infections, how much truly is.</param>
internal readonly record struct CopiedInfections(Term Term, Expr Input, double Share);

/// <summary>
/// A model's equations as written, with two more states that stand still: a factor on all new infections, and the time
/// until which the others wait. Nothing here is linearised.
/// </summary>
internal sealed class OutbreakEquations
{
    private static readonly Memo<ModelDefinition, string, OutbreakEquations> Made = new();

    private OutbreakEquations(ModelDefinition definition, CopiedInfections[] copies, bool followsTime)
    {
        var full = definition.Equations;
        var graph = full.Graph;
        var (factor, start) = (graph.Input(Op.State, full.Count), graph.Input(Op.State, full.Count + 1));
        var hasStarted = full.Events.Length > 0 ? graph.Time >= start : graph.One;
        var infections = definition.Infections.ToHashSet<Term>(ReferenceEqualityComparer.Instance);
        var roots =
            infections.Count > 0 ? infections.Select(term => term.Rate) : full.Infected.Select(i => full.Inputs[i]);
        var matters = Upstream.Of(full, roots, full.Rates, full.Events.SelectMany(rule => rule.Assignments));
        Watched = Array.FindAll(full.Infected, state => matters[state]);
        Sources = Array.ConvertAll(Watched, state => DiseaseFree.Sources(definition, state));

        var unshift = Frozen.Unshifting(full);
        var makeRoom = Rewriter.ReplacingInputs(input =>
            input.Op switch
            {
                Op.Lag => graph.Input(Op.Lag, input.Index + 2),
                Op.Time when !followsTime => graph.Zero,
                _ => input,
            }
        );
        var copied = copies.ToLookup<CopiedInfections, Term>(copy => copy.Term, ReferenceEqualityComparer.Instance);
        var rates = Term.Rates(graph, full.Count, definition.Terms.Select(term => term with { Rate = Divided(term) }))
            .Select((rate, state) => matters[state] ? Expr.If(hasStarted, rate, graph.Zero) : graph.Zero);
        Equations = new Equations(
            graph,
            [.. full.States, "1/R0", "start"],
            [.. rates, graph.Zero, graph.Zero],
            full.Lags,
            [.. full.NonNegative, false, false],
            Watched
        )
        {
            Events = Array.ConvertAll(full.Events, rule => new EventRule(
                rule.Syntax,
                null,
                rule.Timing,
                Array.ConvertAll(rule.Assignments, Waiting)
            )),
            Feeds = followsTime ? full.Feeds : [],
        };

        Expr Divided(Term term)
        {
            var isShifted = !followsTime && term.Rate.DependsOn(Uses.Lag);
            var rate = makeRoom.Rewrite(isShifted ? unshift.Rewrite(term.Rate) : term.Rate);
            if (infections.Contains(term) && !copied.Contains(term))
                return factor * rate;
            var shares = copied[term].ToDictionary(copy => makeRoom.Rewrite(copy.Input), copy => copy.Share);
            var scale = Rewriter.ReplacingInputs(input =>
                shares.TryGetValue(input, out var share) ? input * (share * factor + (1 - share)) : input
            );
            return shares.Count == 0 ? rate : scale.Rewrite(rate);
        }

        Assignment Waiting(Assignment jump)
        {
            var value = makeRoom.Rewrite(jump.Value);
            if (jump.Kind != NameKind.State)
                return jump with { Value = value };
            var moves = matters[jump.Index] ? hasStarted : graph.Zero;
            return jump with { Value = Expr.If(moves, value, full.Inputs[jump.Index]) };
        }
    }

    /// <summary>States that cannot affect new infections stand still.</summary>
    public Equations Equations { get; }

    /// <summary>The infected states that can.</summary>
    public int[] Watched { get; }

    /// <summary>For each of those, the uninfected compartments that it is filled from.</summary>
    public int[][] Sources { get; }

    /// <param name="definition">The model.</param>
    /// <param name="copies">What is divided along with the new infections.</param>
    /// <param name="followsTime">False to freeze time at 0.</param>
    public static OutbreakEquations Of(ModelDefinition definition, CopiedInfections[] copies, bool followsTime)
    {
        var parts = copies.Select(copy => (Array.IndexOf(definition.Terms, copy.Term), copy.Input.Index, copy.Share));
        return Made.Of(definition, $"{followsTime} {string.Concat(parts)}", () => new(definition, copies, followsTime));
    }
}
