namespace EpiNotebooks;

/// <summary>A compartment that is left after a duration, with its other ways out.</summary>
internal sealed class Stay(TermSyntax exit, RatePerHead perHead)
{
    public TermSyntax Exit { get; } = exit;

    public Token State => Exit.From!;

    /// <summary>The mean, if there are stages.</summary>
    public Syntax Duration => Exit.Rate;

    /// <summary>Each has a source that no other has, and is not changed by a derivative.</summary>
    public static Stay[] In(ModelSyntax syntax)
    {
        if (!syntax.Terms.Exists(term => term.IsDuration))
            return [];
        var states = syntax.Declarations.Where(each => each.Kind == NameKind.State).Select(each => each.Name.Text);
        HashSet<string> declared = [.. states];
        var exits = new Dictionary<string, TermSyntax>();
        foreach (var exit in syntax.Terms.Where(term => term.IsDuration))
        {
            var state = exit.From
                ?? throw exit.To!.Error("a duration needs a state to stay in, as in E -> I : after 5");
            foreach (var end in new[] { state, exit.To ?? state }.Where(end => !declared.Contains(end.Text)))
                throw end.Error(Slips.UnknownState(end.Text, declared));
            if (exit.To?.Text == state.Text)
                throw state.Error($"a flow from {state.Quoted} to itself changes nothing");
            if (!exits.TryAdd(state.Text, exit))
            {
                throw state.Error(
                    $"{state.Quoted} already has a duration, on line {exits[state.Text].From!.Line}. "
                        + "For two outcomes, split those who arrive between two states"
                );
            }
        }
        foreach (var state in syntax.Terms.Where(term => !term.IsFlow).Select(term => term.To!))
        {
            if (exits.ContainsKey(state.Text))
                throw state.Error($"{state.Quoted} has a duration, so only flows can change it. Write this as flows");
        }
        var perHead = new RatePerHead(syntax);
        return [.. exits.Values.Select(exit => new Stay(exit, perHead))];
    }

    public static bool IsHidden(Token name) => name.Text.EndsWith(')');

    /// <summary>The compartment that a hidden name belongs to. Any other name stands for itself.</summary>
    public static string Owner(string name) => name.Split(" (")[0];

    /// <summary>A hidden name, which no text can have.</summary>
    public Token Hidden(string role) => State.Renamed($"{State.Text} ({role})");

    public Declaration Declare(NameKind kind, Token name, Syntax? value = null) =>
        new(kind, name, value ?? Compose.Number(State, 0), "") { IsHidden = true };

    /// <summary>The rate per head of another flow out, which takes old and new arrivals alike.</summary>
    public Syntax Hazard(TermSyntax flow) =>
        perHead.Of(flow.Rate, State.Text)
        ?? throw flow.Rate.At.Error(
            $"{State.Quoted} has a duration, "
                + $"so every other flow out of it must be a rate per head, as in μ*{State.Text}"
        );

    /// <summary>Reads what an event sets the state to: a share of those who are there, and new arrivals.</summary>
    /// <returns>The share that is kept, or null for all; and the arrivals, or null for none.</returns>
    public (Syntax? Kept, Syntax? Arrivals) Change(Syntax value)
    {
        List<(int, Syntax)> kept = [];
        List<Syntax> arrivals = [];
        foreach (var term in Summands.AsPrinted(value))
        {
            if (term.Size is NumberSyntax { Value: 0 })
                continue;
            if (perHead.Of(term.Size, State.Text) is { } share)
            {
                kept.Add((term.Sign, share));
            }
            else if (term.Size.Names().Any(name => name.Text == State.Text) && term.Sign > 0)
            {
                throw term.Size.At.Error(
                    $"{State.Quoted} has a duration, so write its new value as share*{State.Text} + arrivals"
                );
            }
            else if (term.Sign > 0)
            {
                arrivals.Add(term.Size);
            }
            else
            {
                kept.Add((-1, Compose.Of(value.At, $"if({State} > 0, {term.Size}/{State}, 0)")));
            }
        }
        var all = Compose.Sum(value.At, kept);
        return (
            all is NumberSyntax { Value: 1 } ? null : all,
            arrivals.Count == 0 ? null : Compose.Sum(value.At, arrivals)
        );
    }
}
