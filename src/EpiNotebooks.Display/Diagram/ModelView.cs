using System.Text;

namespace EpiNotebooks;

/// <summary>
/// A model as equations, a flow diagram and a table of values. It is Markdown, because every front end typesets
/// formulas there.
/// </summary>
internal static class ModelView
{
    private const int LongestFormula = 20_000;

    public static string Markdown(Model model)
    {
        var formula = model.ToLatex();
        var equations =
            formula.Length <= LongestFormula
                ? $"$$\n{formula}\n$$"
                : $"A model of {Numbers.Count(model.States.Count, "state")}, too long to typeset.";
        var diagram = FlowDiagram.Svg(model) is { } svg
            ? $"<p><img alt=\"Flow diagram\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\"></p>\n\n"
            : "";
        return $"{equations}\n\n{diagram}{Values(model).ToHtml()}\n";
    }

    private static Table Values(Model model)
    {
        var rows = model
            .Parameters.Concat(model.InitialState)
            .Select((each, slot) => (each.Key, each.Value, Slot: slot, Note: Labels.NoteOf(model, each.Key)))
            .ToArray();
        var columns = rows.Any(row => row.Note != (null, null)) ? 4 : 2;
        return new Table(
            ((string[])["name", "value", "unit", "meaning"]).Take(columns),
            rows.Select(row =>
                new object?[] { Name(row.Key, row.Slot), row.Value, row.Note.Unit, row.Note.Meaning }.Take(columns)
            )
        );

        string Name(string name, int slot)
        {
            var written = model.Definition.Find(name)!.Value;
            var formula =
                model.IsSet(slot) || written is NumberSyntax or NegationSyntax { Operand: NumberSyntax }
                    ? ""
                    : $" = {PlainFormula.Of(written)}";
            return PlainFormula.Name(name) + (model.Definition.IsParameter(slot) ? "" : "(0)") + formula;
        }
    }
}
