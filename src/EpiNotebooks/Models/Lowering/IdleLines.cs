using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>Warns of lines that are valid but do nothing, as they were most likely meant as something else.</summary>
internal static partial class IdleLines
{
    /// <param name="written">The model as its text has it.</param>
    /// <param name="expanded">The same with groups written out.</param>
    public static IEnumerable<string> Warnings(ModelSyntax written, ModelSyntax expanded) =>
        [
            .. OfStates(written, expanded),
            .. OfHistories(written),
            .. OfOffsets(written, expanded),
            .. OfEvents(written),
        ];

    private static IEnumerable<string> OfStates(ModelSyntax written, ModelSyntax expanded)
    {
        var moved = expanded
            .Terms.SelectMany(term => new[] { term.From?.Text, term.To?.Text })
            .Concat(expanded.Events.SelectMany(each => each.Assignments).Select(each => each.Name.Text))
            .ToHashSet();
        var used = written.UsedNames();
        var unused = written
            .Declarations.Where(each => each.Kind is NameKind.Let or NameKind.Parameter)
            .Where(each => !used.Contains(each.Name.Text))
            .SelectMany(each => StatesSuggestedBy(each.Name.Text).Select(state => (State: state, Line: each)))
            .ToLookup(each => each.State, each => each.Line);
        var states = expanded.Declarations.Where(each => each.Kind == NameKind.State).Select(each => each.Name.Text);
        foreach (var family in states.GroupBy(Names.Family))
        {
            var (name, still) = (family.Key, family.Where(state => !moved.Contains(state)).ToArray());
            var alike = unused[name].OrderBy(each => each.Kind != NameKind.Let).FirstOrDefault();
            if (still.Length > 0)
            {
                var subject = Notes.Listed(still.Length == family.Count() ? [name] : still);
                yield return $"no flow, equation or event changes {subject}"
                    + (alike is null ? $". If that is meant, write {still[0]}' = 0" : $". {Unused(alike, name)}");
            }
            else if (alike is { IsBare: true, Kind: NameKind.Let })
            {
                yield return Unused(alike, name);
            }
        }
    }

    private static string Unused(Declaration line, string state) =>
        $"{line.Name.Quoted} on line {line.Name.Line} only defines a name, which nothing uses. "
        + $"If it is the derivative, write d{(line.Name with { Text = state }).Spelling}/dt = …";

    /// <summary>S for dS, dSdt, Sdot, S_prime, Ṡ and the like.</summary>
    private static IEnumerable<string> StatesSuggestedBy(string name) =>
        new[]
        {
            Dots.Split(name).Name,
            Prefix().Replace(name, ""),
            Suffix().Replace(name, ""),
            Suffix().Replace(Prefix().Replace(name, ""), ""),
        }.Where(state => state != name);

    private static IEnumerable<string> OfHistories(ModelSyntax written)
    {
        if (written.Histories.Count == 0 || written.Terms.Exists(term => term.IsDuration))
            return [];
        var declared = written.Declarations.Select(each => each.Name.Text).ToHashSet();
        var hasDelay = false;
        foreach (var formula in written.Formulas())
        {
            formula.Replacing(part =>
            {
                hasDelay |= part is CallSyntax && declared.Contains(part.At.Text);
                return null;
            });
        }
        return written
            .Histories.Where(_ => !hasDelay)
            .Select(each =>
                $"the history of {each.State.Quoted} on line {each.State.Line} has no effect, as the model has no "
                + "delay. It does not set the initial value"
            );
    }

    private static IEnumerable<string> OfOffsets(ModelSyntax written, ModelSyntax expanded)
    {
        return Lines(written)
            .Except(Lines(expanded))
            .Select(line => $"line {line} holds for no group, so it has no effect");

        static IEnumerable<int> Lines(ModelSyntax syntax) =>
            syntax
                .Terms.Select(term => (term.From ?? term.To)!.Line)
                .Concat(syntax.Events.SelectMany(each => each.Assignments).Select(each => each.Name.Line));
    }

    private static IEnumerable<string> OfEvents(ModelSyntax written) =>
        written
            .Events.Where(each =>
                each is { Time: NumberSyntax first, Until: NumberSyntax last } && last.Value < first.Value
            )
            .Select(each => $"the event on line {each.At.Line} ends before it starts. 'until' is a time, not a length");

    [GeneratedRegex("^(dot|delta|deriv|diff|ddt|rate|next|[dDΔδ])_?")]
    private static partial Regex Prefix();

    [GeneratedRegex("_?(dot|Dot|dt|prime|Prime|deriv|rate|next|new|[ptʼ])$")]
    private static partial Regex Suffix();
}
