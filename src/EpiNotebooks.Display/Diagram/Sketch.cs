namespace EpiNotebooks;

/// <summary>What a flow diagram shows of a model: each compartment once, whatever its groups and stages.</summary>
internal sealed class Sketch
{
    private readonly Dictionary<string, int> _boxes;

    // For each of the model's states, hidden ones too; null for those that only keep count.
    private readonly int?[] _boxOfState;

    public Sketch(Model model)
    {
        var definition = model.Definition;
        Boxes = definition.Shown.Compartments;
        _boxes = Boxes.Index().ToDictionary(box => box.Item, box => box.Index);
        _boxOfState = new int?[definition.States.Length];
        foreach (var (box, name) in Boxes.Index())
        {
            foreach (var state in definition.StatesOf(name))
                _boxOfState[state] = box;
        }

        var terms = definition.Lowered.Outline.Terms.ToLookup(term => BoxOf(term.From) == BoxOf(term.To));
        Arrows =
        [
            .. terms[false]
                .GroupBy(term => (From: BoxOf(term.From), To: BoxOf(term.To)))
                .Select(arrow => (arrow.Key.From, arrow.Key.To, Label(arrow))),
        ];
        Footnotes =
        [
            .. terms[true].Select(flow => $"{PlainFormula.Ends(flow)}: {PlainFormula.Of(flow)}").Distinct(),
            .. definition.Lowered.Written.Events.Select(PlainFormula.Of),
        ];
    }

    public string[] Boxes { get; }

    public (int? From, int? To, string Label)[] Arrows { get; }

    /// <summary>The flows between the groups of one compartment, and the events.</summary>
    public string[] Footnotes { get; }

    public int? BoxOf(int? state) => state is { } index ? _boxOfState[index] : null;

    private static string Label(IEnumerable<TermSyntax> terms) =>
        string.Join(" + ", terms.DistinctBy(term => (Place(term), PlainFormula.Of(term))).Select(PlainFormula.Of));

    /// <summary>The same for the copies of one statement.</summary>
    private static int Place(TermSyntax term) => (term.From ?? term.To)!.Line;

    private int? BoxOf(Token? state) => state is null ? null : _boxes[Names.Family(state.Text)];
}
