using System.Text;

namespace EpiNotebooks;

/// <summary>
/// A model as equations, events, a flow diagram, its warnings and tables of values and inputs. It is Markdown, because
/// every front end typesets formulas there.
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
        var warnings = string.Concat(
            Caveats.Of(model).Select(each => $"<p><strong>{Html.Text(each)}</strong></p>\n\n")
        );
        var events = formula.Length <= LongestFormula ? "" : Events(model);
        return $"{equations}\n\n{diagram}{warnings}{events}{Inputs(model)}{Values(model).ToHtml()}\n";
    }

    /// <summary>For a model that is not typeset.</summary>
    private static string Events(Model model)
    {
        var rows = model.Definition.Syntax.Events.Select(each => new[] { PlainFormula.Of(each) }).ToArray();
        return rows.Length == 0 ? "" : new Table(["event"], rows).ToHtml();
    }

    private static string Inputs(Model model)
    {
        var rows = model.Definition.Inputs.Select(
            (name, index) =>
                new[]
                {
                    Labels.Axis(model, name),
                    model.InputIfSet(index) is { } series
                        ? Described(series)
                        : $"none yet: use With(\"{name}\", series)",
                    model.Definition.Find(name)!.IsSteps ? "constant" : "linear",
                }
        );
        return model.Definition.Inputs.Length == 0
            ? ""
            : new Table(["input", "series", "between points"], rows).ToHtml();
    }

    private static string Described(InputSeries series)
    {
        var times = series.Track.Times;
        var span = $"from t = {Numbers.Text(times[0])} to {Numbers.Text(times[^1])}";
        var calendar = series.Origin is { } origin ? $", where 0 is {Series.Iso(origin)}" : "";
        return $"{Numbers.Count(times.Count, "point")} {span}{calendar}";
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
        )
        {
            Notes = model.Equations.Events.Length == 0 ? [] : ["These are the values before any event."],
        };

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
