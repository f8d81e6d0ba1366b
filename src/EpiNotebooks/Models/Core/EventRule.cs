namespace EpiNotebooks;

/// <summary>A new value for a state or a parameter, by its index among those.</summary>
internal sealed record Assignment(NameKind Kind, int Index, Token Name, Expr Value);

/// <summary>When a timed event fires. One that does not repeat ends at its first time.</summary>
internal readonly record struct Timing<T>(T First, T Every, T Until);

/// <summary>An event, which has either a condition or a timing.</summary>
internal sealed class EventRule(EventSyntax syntax, Expr? condition, Timing<Expr>? timing, Assignment[] assignments)
{
    public EventSyntax Syntax { get; } = syntax;

    /// <summary>1 where it holds, and otherwise 0.</summary>
    public Expr? Condition { get; } = condition;

    public Timing<Expr>? Timing { get; } = timing;

    public Assignment[] Assignments { get; } = assignments;

    public bool SetsState { get; } = assignments.Any(each => each.Kind == NameKind.State);

    public bool SetsParameter { get; } = assignments.Any(each => each.Kind == NameKind.Parameter);

    /// <summary>All new values at once, so that each sees the values from just before the event.</summary>
    public Routine NewValues => field ??= new([.. Assignments.Select(each => each.Value)]);

    public EventRule Rewritten(Func<Expr, Expr> rewrite) =>
        new(
            Syntax,
            Condition is null ? null : rewrite(Condition),
            Timing,
            [.. Assignments.Select(each => each with { Value = rewrite(each.Value) })]
        );

    /// <summary>For messages: 'when I > 10' (line 7).</summary>
    public override string ToString()
    {
        var written = Syntax.PartOf is { } stay
            ? $"{SyntaxText.Ends(stay.From, stay.To)} : {SyntaxText.Duration(stay)}"
            : SyntaxText.Trigger(Syntax);
        return $"'{Names.Shortened(written)}' (line {Syntax.At.Line})";
    }
}
