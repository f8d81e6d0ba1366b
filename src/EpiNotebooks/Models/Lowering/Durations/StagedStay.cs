namespace EpiNotebooks;

/// <summary>
/// The pass for "after 5 in 3 stages". The compartment becomes the sum of hidden stages, the first of which takes its
/// place among the states, its initial value and all arrivals.
/// </summary>
internal sealed class StagedStay(Stay stay, int count)
{
    private readonly Token[] _stages = [.. Enumerable.Range(1, count).Select(stage => stay.Hidden($"stage {stage}"))];

    private Token First => _stages[0];

    public static double Count(Token written, ShapeNumbers numbers) =>
        numbers.Whole(written, "the number of stages") is >= 1 and var count
            ? count
            : throw written.Error("the number of stages must be 1 or more");

    public static ModelSyntax Lower(ModelSyntax syntax, ShapeNumbers numbers)
    {
        var all = Stay.In(syntax)
            .Where(stay => stay.Exit.Stages is not null)
            .ToDictionary(
                stay => stay.State.Text,
                stay => new StagedStay(stay, (int)Count(stay.Exit.Stages!, numbers))
            );
        if (all.Count == 0)
            return syntax;
        var added = syntax.Declarations.SelectMany(each => Of(each.Name)?.Added(each) ?? []);
        return syntax with
        {
            Declarations = [.. syntax.Declarations.Select(each => each with { Name = Entry(each.Name) }), .. added],
            Terms = [.. syntax.Terms.SelectMany(Flows)],
            Events = syntax.Events.ConvertAll(each =>
                each with
                {
                    Assignments = [.. each.Assignments.SelectMany(Assignments)],
                }
            ),
            Infected = [.. syntax.Infected.SelectMany(name => Of(name)?._stages ?? [name])],
            Histories = syntax.Histories.ConvertAll(each => (Entry(each.State), each.Value)),
            Requirements = [.. syntax.Requirements, .. all.Values.Select(each => each.PositiveMean())],
            Stages = all.ToDictionary(
                each => each.Key,
                each => Array.ConvertAll(each.Value._stages, stage => stage.Text)
            ),
        };

        StagedStay? Of(Token? state) => state is null ? null : all.GetValueOrDefault(state.Text);

        Token Entry(Token state) => Of(state) is { } stages ? state.Renamed(stages.First.Text) : state;

        IEnumerable<TermSyntax> Flows(TermSyntax written)
        {
            var flow = written with { To = written.To is null ? null : Entry(written.To) };
            return Of(flow.From)?.Leaving(flow) ?? [flow];
        }

        IEnumerable<(Token, Syntax)> Assignments((Token Name, Syntax Value) assignment) =>
            Of(assignment.Name)?.Assigned(assignment.Value) ?? [assignment];
    }

    private Requirement PositiveMean() =>
        new(
            Compose.Of(stay.State, $"{stay.Duration} > 0"),
            $"the mean duration of {stay.State.Quoted} must be above 0",
            FixesShape: false
        );

    private IEnumerable<Declaration> Added(Declaration state) =>
        [
            state with
            {
                Kind = NameKind.Let,
                Value = Compose.Sum(state.Name, _stages.Select(stage => new NameSyntax(stage))),
            },
            .. _stages.Skip(1).Select(stage => stay.Declare(NameKind.State, stage)),
        ];

    private IEnumerable<TermSyntax> Leaving(TermSyntax flow)
    {
        if (!flow.IsDuration)
        {
            var hazard = stay.Hazard(flow);
            return _stages.Select(stage => flow with { From = stage, Rate = Compose.Of(stage, $"{hazard}*{stage}") });
        }
        return _stages.Select(
            (stage, place) =>
                TermSyntax.Flow(
                    stage,
                    _stages.ElementAtOrDefault(place + 1) ?? flow.To,
                    Compose.Of(stage, $"{count}/{stay.Duration}*{stage}")
                )
        );
    }

    private IEnumerable<(Token, Syntax)> Assigned(Syntax value)
    {
        var (kept, arrivals) = stay.Change(value);
        foreach (var stage in _stages)
        {
            var staying = kept is null ? new NameSyntax(stage) : Compose.Of(value.At, $"{kept}*{stage}");
            var isEntry = stage == First && arrivals is not null;
            yield return (stage, isEntry ? Compose.Of(value.At, $"{staying} + {arrivals}") : staying);
        }
    }
}
