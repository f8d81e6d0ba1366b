using Variable = (string Name, EpiNotebooks.GroupIndex Index);

namespace EpiNotebooks;

/// <summary>The pass that writes out each statement for every value of the indices that it names.</summary>
internal sealed class Groups(Families families)
{
    private readonly ExpressionExpander _expander = new(families);
    private double _statements;

    public static ModelSyntax Expand(ModelSyntax syntax, Families families, ShapeNumbers numbers)
    {
        CheckSize(syntax, families, numbers);
        var groups = new Groups(families);
        return syntax with
        {
            Declarations = [.. syntax.Declarations.SelectMany(groups.Elements)],
            Terms = [.. syntax.Terms.SelectMany(groups.Terms)],
            Events = [.. syntax.Events.SelectMany(groups.Events)],
            Infected = [.. syntax.Infected.SelectMany(groups.Infected)],
            Histories = [.. syntax.Histories.SelectMany(history => groups.Assignments(history, outer: null))],
        };
    }

    /// <summary>Counts before anything is written out, so that a model past a limit is refused at once.</summary>
    private static void CheckSize(ModelSyntax syntax, Families families, ShapeNumbers numbers)
    {
        var (states, names) = (0.0, 0.0);
        foreach (var declaration in syntax.Declarations)
        {
            var count = families.Of(declaration.Name.Text)?.Count ?? 1;
            names += count;
            AddStates(declaration.Name, declaration.Kind == NameKind.State ? count : 0);
            if (names > Limits.Names)
                throw declaration.Name.Error("with every group, the model passes the limit of 300,000 values");
        }
        foreach (var flow in syntax.Terms)
        {
            if (flow is not { From: { } source, Stages: { } stages })
                continue;
            var named = source.Subscripts.Select(each => families.Index((each.Over ?? each.Value).Text)?.Count ?? 1);
            AddStates(stages, named.Aggregate(StagedStay.Count(stages, numbers) - 1, (count, each) => count * each));
        }

        void AddStates(Token at, double count)
        {
            states += count;
            if (states > Limits.States)
                throw at.Error($"the model passes the limit of {Limits.States} states");
        }
    }

    private IEnumerable<Declaration> Elements(Declaration declaration)
    {
        var name = declaration.Name;
        if (families.Of(name.Text) is not { } family)
            return [declaration with { Value = _expander.Expand(declaration.Value, null) }];

        Variable[] variables = [.. name.Subscripts.Select(each => each.Value.Text).Zip(family.Indices)];
        var repeated = variables.CountBy(each => each.Name).FirstOrDefault(each => each.Value > 1).Key;
        if (ExpressionExpander.FreeIn(declaration.Value).Any(each => each.Value.Text == repeated))
        {
            throw name.Error(
                $"{name.Quoted} has '{repeated}' twice, so its value cannot tell them apart. "
                    + $"Name them, as in {name.Text}[a in {repeated}, b in {repeated}]"
            );
        }
        return Instance
            .All(variables, null)
            .Zip(Family.Places(family.Indices), family.Elements)
            .Select(each =>
                declaration with
                {
                    Name = name.Renamed(each.Third) with { Pattern = name },
                    Value = _expander.Expand(Item(declaration.Value, family, each.Second), each.First),
                }
            );
    }

    /// <summary>The entry of a list, or of a list of rows, for one element. A formula serves them all.</summary>
    private static Syntax Item(Syntax value, Family family, int[] places)
    {
        foreach (var (depth, (index, place)) in family.Indices.Zip(places).Index())
        {
            if (value is not ListSyntax list)
            {
                return depth == 0
                    ? value
                    : throw value.At.Error($"{family.Shape} takes a list of rows, as in [[1, 2], [3, 4]]");
            }
            if (list.Items.Count != index.Count)
            {
                throw list.At.Error(
                    $"this list for {family.Shape} has {Numbers.Count(list.Items.Count, "value")}, "
                        + $"but the index {index.Name.Quoted} has {index.Count}"
                );
            }
            value = list.Items[place];
        }
        return value;
    }

    private IEnumerable<TermSyntax> Terms(TermSyntax term)
    {
        Token[] ends = [.. new[] { term.From, term.To }.OfType<Token>()];
        Subscript[] named = [.. ends.SelectMany(end => end.Subscripts)];
        // A flow may gather from every group. A derivative would repeat its other terms too, so it needs a sum.
        var gathered = term.IsFlow && !term.IsDuration ? ExpressionExpander.FreeIn(term.Rate) : [];
        var variables = Variables([.. named, .. gathered], outer: null);
        foreach (var instance in Instances(ends[0], variables, null))
        {
            var elements = Array.ConvertAll(ends, end => _expander.ElementIfInside(end, instance));
            var isToItself =
                elements is [{ } from, { } to] && from.Text == to.Text && ends[0].Spelling != ends[1].Spelling;
            if (elements.Contains(null) || isToItself)
                continue;
            yield return term with
            {
                From = term.From is null ? null : elements[0],
                To = term.To is null ? null : elements[^1],
                Rate = _expander.Expand(term.Rate, instance),
            };
        }
    }

    /// <summary>
    /// An index in the trigger gives each group an event. Otherwise one event sets all groups at once.
    /// </summary>
    private IEnumerable<EventSyntax> Events(EventSyntax written) =>
        Instances(written.At, Variables(written.Trigger.SelectMany(ExpressionExpander.FreeIn), null), null)
            .Select(instance =>
                written.WithTrigger(part => _expander.Expand(part, instance)) with
                {
                    Assignments = [.. written.Assignments.SelectMany(each => Assignments(each, instance))],
                }
            );

    private IEnumerable<(Token, Syntax)> Assignments((Token Name, Syntax Value) assignment, Instance? outer)
    {
        var (name, value) = assignment;
        foreach (var instance in Instances(name, Variables(name.Subscripts, outer), outer))
        {
            if (_expander.ElementIfInside(name, instance) is not { } element)
                continue;
            var family = families.Of(name.Text);
            var item = value is ListSyntax ? Item(value, family!, PlacesOf(element, family!)) : value;
            yield return (element, _expander.Expand(item, instance));
        }

        static int[] PlacesOf(Token element, Family family) =>
            Family.Places(family.Indices).ElementAt(Array.IndexOf(family.Elements, element.Text));
    }

    private IEnumerable<Token> Infected(Token name) =>
        name.Subscripts.Count == 0 && families.Of(name.Text) is { } family
            ? family.Elements.Select(name.Renamed)
            : Instances(name, Variables(name.Subscripts, null), null).Select(each => _expander.Element(name, each));

    /// <summary>The indices among some subscripts, and the variables that they bring in with "in".</summary>
    private Variable[] Variables(IEnumerable<Subscript> subscripts, Instance? outer) =>
        [
            .. subscripts
                .Where(each => each.Over is not null || families.Index(each.Value.Text) is not null)
                .Where(each => outer?.Find(each.Value.Text) is null)
                .Select(each => (each.Value.Text, families.RequireIndex(each.Over ?? each.Value)))
                .DistinctBy(variable => variable.Text),
        ];

    private IEnumerable<Instance?> Instances(Token at, Variable[] variables, Instance? outer)
    {
        _statements += variables.Aggregate(1.0, (count, variable) => count * variable.Index.Count);
        return _statements <= Limits.Names
            ? Instance.All(variables, outer)
            : throw at.Error("with every group, the model passes the limit of 300,000 statements");
    }
}
