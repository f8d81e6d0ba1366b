namespace EpiNotebooks;

/// <summary>Reads model text, one statement a line.</summary>
internal sealed class Parser(TokenReader line, ModelSyntax model)
{
    private readonly ExpressionParser _expressions = new(line);

    public static ModelSyntax ParseModel(string text)
    {
        var model = new ModelSyntax();
        foreach (var (index, written) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            var line = new TokenReader(written, index + 1);
            if (line.Next.Kind != TokenKind.End)
                new Parser(line, model).Statement();
            line.ExpectEnd();
        }
        return model;
    }

    public static Syntax ParseQuantity(string text)
    {
        var line = new TokenReader(text, 1);
        var quantity = new ExpressionParser(line, allowsFlows: true).Expression();
        line.ExpectEnd();
        return quantity;
    }

    /// <summary>
    /// Flows and derivatives come before the words that are not reserved, since a state may be named "at" or "input".
    /// </summary>
    private void Statement()
    {
        var start = line.Next;
        if (line.Accept("param"))
            Declarations(NameKind.Parameter);
        else if (line.Accept("state"))
            Declarations(NameKind.State);
        else if (line.Accept("let"))
            Declarations(NameKind.Let);
        else if (line.Accept("infected"))
            model.Infected.AddRange(line.Separated(line.Name));
        else if (line.Accept("history"))
            model.Histories.AddRange(line.Separated(Assignment));
        else if (line.IsAtFlow)
            Flow();
        else if (line.Peek(1).Text == "'")
            DerivativeTerm();
        else if (line.Accept("at"))
            TimedEvent(start);
        else if (line.Accept("when"))
            ConditionalEvent(start);
        else if (line.Accept("input"))
            Inputs();
        else if (start.Text == "every")
            throw start.Error("a repeated event starts with its first time, as in: at 0 every 7 : …");
        else
        {
            throw start.Error(
                $"{start.Quoted} starts no statement. Write param, state, let, input, infected or history, "
                    + "an event with at or when, a flow such as S -> I : rate, or a derivative such as X' = expression"
            );
        }
    }

    private Syntax Expression() => _expressions.Expression();

    private void Declarations(NameKind kind)
    {
        var assignments = line.Separated(Assignment);
        var note = assignments.Count == 1 ? line.Comment : "";
        model.Declarations.AddRange(assignments.Select(each => new Declaration(kind, each.Name, each.Value, note)));
    }

    private void Inputs()
    {
        var inputs = line.Separated(() =>
        {
            var name = line.Name();
            var isSteps = line.Accept("as");
            if (isSteps)
                line.Expect("steps", "after 'as'");
            return new Declaration(NameKind.Input, name, new NumberSyntax(name, 0), "") { IsSteps = isSteps };
        });
        if (line.Next.Text == "=")
            throw line.Next.Error(
                "an input has no value in the text. Give its series with --input, or in C# with With"
            );
        model.Declarations.AddRange(inputs is [var only] ? [only with { Note = line.Comment }] : inputs);
    }

    private (Token Name, Syntax Value) Assignment()
    {
        var name = line.Name();
        line.Expect("=", $"and a value after {name.Quoted}");
        return (name, Expression());
    }

    private void Flow()
    {
        var ends = line.FlowEnds();
        line.Expect(":", "before the rate of the flow");
        model.Terms.Add(new TermSyntax(ends.From, ends.To, Expression(), IsFlow: true));
    }

    private void DerivativeTerm()
    {
        var state = line.Name();
        line.Take();
        line.Expect("=", $"after {Names.Shortened(state.Text)}'");
        model.Terms.Add(new TermSyntax(null, state, Expression(), IsFlow: false));
    }

    private void TimedEvent(Token start)
    {
        var time = Expression();
        var every = line.Accept("every") ? Expression() : null;
        if (every is null && line.Next.Text == "until")
            throw line.Next.Error("only an event that repeats has an end: at 10 every 7 until 100 : …");
        var until = line.Accept("until") ? Expression() : null;
        model.Events.Add(
            new EventSyntax(start, Effects())
            {
                Time = time,
                Every = every,
                Until = until,
            }
        );
    }

    private void ConditionalEvent(Token start)
    {
        var condition = Expression();
        if (line.Next.Text == "=")
            throw line.Stray();
        model.Events.Add(new EventSyntax(start, Effects()) { Condition = condition });
    }

    private List<(Token Name, Syntax Value)> Effects()
    {
        line.Expect(":", "before what the event sets, as in at 30 : β = β/2,");
        return line.Separated(Assignment);
    }
}
