using System.Numerics;
using System.Text;
using static System.FormattableString;

namespace EpiNotebooks;

/// <summary>
/// Draws states as boxes and flows as arrows with their rates. Dotted lines show how one group of states acts on
/// another, and how an input does. The events are listed underneath.
/// </summary>
internal sealed class FlowDiagram
{
    private const int MostStates = 20;
    private const int MostArrows = 60;
    private const int MostInfluences = 10;
    private const int MostFootnotes = 6;
    private const int LongestLabel = 44;
    private const int LongestFootnote = 90;
    private const string Halo = "stroke='#fff' stroke-width='4' paint-order='stroke'";
    private const float LineHeight = 22;
    private const float RowHeight = 120;
    private const float Stub = 46;
    private static readonly Vector2 HalfBox = new(27, 19);

    private readonly Sketch _sketch;
    private readonly StringBuilder _lines = new();
    private readonly StringBuilder _influences = new();
    private readonly Dictionary<(int? From, int? To), Vector2> _middles = [];
    private readonly StringBuilder _texts = new();
    private readonly (int Column, int Row)[] _places;
    private readonly Vector2[] _centres;
    private Vector2 _least = new(float.MaxValue);
    private Vector2 _most = new(float.MinValue);

    private FlowDiagram(Model model, Sketch sketch)
    {
        _sketch = sketch;
        var arrows = Array.ConvertAll(sketch.Arrows, arrow => arrow with { Label = Shortened(arrow.Label) });
        var links = arrows
            .Where(arrow => arrow is { From: not null, To: not null })
            .Select(arrow => (From: arrow.From!.Value, To: arrow.To!.Value, arrow.Label))
            .ToArray();
        _places = FlowLayout.Places(sketch.Boxes.Length, [.. links.Select(link => (link.From, link.To))]);
        var lefts = new float[sketch.Boxes.Length + 1];
        for (var column = 0; column < sketch.Boxes.Length; column++)
        {
            var widest = links
                .Where(link =>
                    Math.Min(_places[link.From].Column, _places[link.To].Column) == column
                    && Span(link.From, link.To) == 1
                )
                .Select(link => Width(link.Label));
            lefts[column + 1] = lefts[column] + 2 * HalfBox.X + Math.Max(70, widest.DefaultIfEmpty().Max() + 24);
        }
        _centres = [.. _places.Select(place => new Vector2(lefts[place.Column], place.Row * RowHeight))];

        foreach (var (from, to, label) in links)
            Link(from, to, label, twoWay: links.Any(other => other.From == to && other.To == from));
        foreach (var (from, to, label) in arrows)
        {
            if (from is null)
                Open(to!.Value, label, inward: true, sideways: _places[to.Value].Column == 0);
            if (to is null)
            {
                Open(
                    from!.Value,
                    label,
                    inward: false,
                    sideways: !_places.Any(place =>
                        place.Row == _places[from.Value].Row && place.Column > _places[from.Value].Column
                    )
                );
            }
        }
        Influences(model, FlowLayout.Groups(sketch.Boxes.Length, [.. links.Select(link => (link.From, link.To))]));
        foreach (var (state, name) in sketch.Boxes.Index())
            Box(_centres[state], name, Theme.ColourOf(model, name));
        Inputs(model);
        Footnotes(sketch.Footnotes);
    }

    /// <summary>Null for a model with no flow, or with too many to read.</summary>
    public static string? Svg(Model model)
    {
        if (model.Definition.Shown.Compartments.Length > MostStates || !model.Definition.Terms.Any(term => term.IsFlow))
            return null;
        var sketch = new Sketch(model);
        return sketch.Arrows.Length > MostArrows ? null : new FlowDiagram(model, sketch).Document();
    }

    private int Span(int from, int to) => Math.Abs(_places[from].Column - _places[to].Column);

    /// <summary>
    /// A flow that skips a column arches over the boxes between, and one that runs back dips under them.
    /// </summary>
    private void Link(int from, int to, string label, bool twoWay)
    {
        var (start, end) = (_centres[from], _centres[to]);
        var back = end.X < start.X;
        var bend =
            Span(from, to) > 1 ? 62 + 22 * Span(from, to)
            : twoWay ? 26
            : 0;
        var control = (start + end) / 2 + new Vector2(0, back ? bend : -bend);
        (start, end) = (Border(start, control), Border(end, control));
        Arrow(start, control, end);
        var middle = _middles[(from, to)] = (start + end) / 4 + control / 2;
        Label(middle + new Vector2(0, back ? 17 : -8), label, 0.5f);
    }

    /// <summary>A flow from nowhere or to nowhere.</summary>
    private void Open(int state, string label, bool inward, bool sideways)
    {
        var direction = (sideways ? Vector2.UnitX : Vector2.UnitY) * (inward ? -1 : 1);
        var near = Border(_centres[state], _centres[state] + direction);
        var far = near + direction * (sideways ? Stub : 0.7f * Stub);
        _middles[inward ? (null, state) : (state, null)] = (near + far) / 2;
        Arrow(inward ? far : near, (near + far) / 2, inward ? near : far);
        if (sideways)
            Label(far + direction * 6 + new Vector2(0, 5), label, inward ? 1 : 0);
        else
            Label((near + far) / 2 + new Vector2(8, 5), label, 0);
    }

    private void Influences(Model model, int[] groups)
    {
        var influences = (
            from arrow in model.Definition.Terms.GroupBy(EndsOf, term => term.Rate)
            where _middles.ContainsKey(arrow.Key)
            from input in Expr.Walk(arrow).Where(node => node.Op is Op.State or Op.Lag)
            let box = _sketch.BoxOf(model.Equations.StateOf(input.Index))
            where box is not null && groups[box.Value] != groups[arrow.Key.From ?? arrow.Key.To!.Value]
            select (State: box.Value, End: _middles[arrow.Key])
        )
            .Distinct()
            .ToArray();
        foreach (var (state, end) in influences.Length <= MostInfluences ? influences : [])
            Influence(Border(_centres[state], end), end, Theme.ColourOf(model, _sketch.Boxes[state]));
    }

    private (int? From, int? To) EndsOf(Term term) => (_sketch.BoxOf(term.From), _sketch.BoxOf(term.To));

    private void Influence(Vector2 start, Vector2 end, string colour) =>
        _influences
            .Append(Invariant($"<path d='M{start.X:0} {start.Y:0}L{end.X:0} {end.Y:0}' "))
            .Append(Invariant($"stroke='{colour}' stroke-dasharray='2 4'/>"))
            .Append(Invariant($"<circle cx='{end.X:0}' cy='{end.Y:0}' r='3.5' fill='{colour}'/>"));

    /// <summary>In a row on top, each as nearly above the flows that read it as there is room.</summary>
    private void Inputs(Model model)
    {
        var baseline = _least.Y - LineHeight;
        var firstFree = _least.X;
        foreach (var name in model.Definition.Inputs.Select(Names.Family).Distinct())
        {
            var label = Shortened($"input {PlainFormula.Name(name)}");
            var arrows = TermsReading(model, name).Select(EndsOf).Distinct().Where(_middles.ContainsKey);
            var ends = arrows.Select(arrow => _middles[arrow]).ToArray();
            var wanted = ends.Length == 0 ? firstFree : ends.Average(end => end.X);
            var place = new Vector2(Math.Max(wanted, firstFree + Width(label) / 2), baseline);
            Label(place, label, 0.5f);
            foreach (var end in ends.Length <= MostInfluences ? ends : [])
                Influence(place + new Vector2(0, 6), end, Theme.Purple);
            firstFree = place.X + Width(label) / 2 + LineHeight;
        }
    }

    private static IEnumerable<Term> TermsReading(Model model, string input)
    {
        var feeds = model.Equations.Feeds.Where(feed => Names.Family(feed.Source.Name.Text) == input);
        var levels = feeds.Select(feed => feed.Level).ToArray();
        return model.Definition.Terms.Where(term => ValueFormulas.Follow([term.Rate], levels));
    }

    private void Footnotes(string[] notes)
    {
        var lines = notes.Take(MostFootnotes).Select(note => Shortened(note, LongestFootnote)).ToList();
        if (notes.Length > MostFootnotes)
            lines.Add($"and {notes.Length - MostFootnotes} more");
        var corner = new Vector2(_least.X, _most.Y + LineHeight / 2);
        foreach (var (index, line) in lines.Index())
            Label(corner + new Vector2(0, (index + 1) * LineHeight), line, 0);
    }

    private void Arrow(Vector2 start, Vector2 control, Vector2 end)
    {
        _lines.Append(
            Invariant($"<path d='M{start.X:0} {start.Y:0}Q{control.X:0} {control.Y:0} {end.X:0} {end.Y:0}'/>")
        );
        Include(start, end);
    }

    /// <summary>The anchor is the share of the text that lies left of the point.</summary>
    private void Label(Vector2 point, string text, float anchor)
    {
        var side = anchor switch
        {
            0 => "start",
            1 => "end",
            _ => "middle",
        };
        _texts.Append(
            Invariant($"<text x='{point.X:0}' y='{point.Y:0}' text-anchor='{side}' {Halo}>{Html.Escape(text)}</text>")
        );
        Include(point - new Vector2(anchor * Width(text), 14), point + new Vector2((1 - anchor) * Width(text), 4));
    }

    private void Box(Vector2 centre, string name, string colour)
    {
        var (corner, size) = (centre - HalfBox, Math.Min(18, 88.0 / name.Length));
        _texts
            .Append(Invariant($"<rect x='{corner.X:0}' y='{corner.Y:0}' "))
            .Append(Invariant($"width='{2 * HalfBox.X}' height='{2 * HalfBox.Y}' rx='7' "))
            .Append(Invariant($"fill='{colour}' fill-opacity='0.18' stroke='{colour}' stroke-width='2'/>"))
            .Append(Invariant($"<text x='{centre.X:0}' y='{centre.Y + size / 3:0}' text-anchor='middle' "))
            .Append(
                Invariant($"font-size='{size:0}' font-weight='bold'>{Html.Escape(PlainFormula.Name(name))}</text>")
            );
        Include(corner, centre + HalfBox);
    }

    private void Include(Vector2 a, Vector2 b) =>
        (_least, _most) = (Vector2.Min(_least, Vector2.Min(a, b)), Vector2.Max(_most, Vector2.Max(a, b)));

    private string Document()
    {
        var (corner, size) = (_least - new Vector2(12), _most - _least + new Vector2(24));
        return Invariant(
            $"""
            <svg xmlns='http://www.w3.org/2000/svg' width='{size.X:0}' height='{size.Y:0}'
             viewBox='{corner.X:0} {corner.Y:0} {size.X:0} {size.Y:0}' font-family='{Theme.Font}' font-size='14'>
            <marker id='tip' viewBox='0 0 10 10' refX='9' refY='5' markerWidth='6' markerHeight='6' orient='auto'>
            <path d='M0 0L10 5L0 10z' fill='#444'/></marker>
            <rect x='{corner.X:0}' y='{corner.Y:0}' width='100%' height='100%' rx='8' fill='#fff'/>
            <g fill='none' stroke='#444' stroke-width='1.5' marker-end='url(#tip)'>{_lines}</g>
            <g stroke-width='1.5'>{_influences}</g><g fill='#222'>{_texts}</g></svg>
            """
        );
    }

    /// <summary>Where the line from a box's centre towards a point leaves the box.</summary>
    private static Vector2 Border(Vector2 centre, Vector2 towards)
    {
        var reach = (HalfBox + new Vector2(2)) / Vector2.Abs(towards - centre);
        return centre + (towards - centre) * Math.Min(reach.X, reach.Y);
    }

    private static float Width(string text) =>
        text.Sum(letter => letter is '\u2009' or ' ' or '(' or ')' or 'I' or '/' ? 4.2f : 8f);

    private static string Shortened(string label, int longest = LongestLabel) =>
        label.Length <= longest ? label : label[..(longest - 1)] + "…";
}
