using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>An explorer as HTML: the model's expressions as JavaScript, with a solver and the controls.</summary>
internal static partial class ExplorerPage
{
    private const int MostBytes = 60_000;

    private static readonly string Script = Resource("solver.js") + Resource("plot.js") + Resource("controls.js");
    private static readonly string Style = Resource("explorer.css");

    public static string Html(Explorer explorer)
    {
        var model = Model(explorer);
        // No id: the same output may stand twice on a page. The script takes each place with its key that is still
        // empty.
        var key = string.Concat(
            SHA256
                .HashData(
                    Encoding.UTF8.GetBytes(
                        Script
                            + explorer
                            + string.Join(
                                ' ',
                                explorer.Model.Definition.Text,
                                explorer.Model,
                                explorer.End,
                                string.Concat(explorer.Sliders.AsEnumerable()),
                                explorer.Model.InitialState
                            )
                    )
                )[..12]
                .Select(each => (char)('a' + each % 26))
        );
        var html = $$"""
            <div class="epi-explorer" data-model="{{key}}">{{EpiNotebooks.Html.Text(
                explorer.ToString()
            )}}. They need scripts, which this viewer does not run.</div>
            <style>{{Style}}</style>
            <script>(() => { "use strict";
            {{Script}}
            mount("{{key}}", {{model}}, 50);
            })();</script>
            """;
        return Encoding.UTF8.GetByteCount(html) <= MostBytes
            ? html
            : throw new InputException(
                "the model is too large for sliders: their output would pass the limit of 60 KB"
            );
    }

    private static string Model(Explorer explorer)
    {
        var (model, definition) = (explorer.Model, explorer.Model.Definition);
        var (given, isGiven) = model.CopySettings();
        var counts = definition.Infections.Any();
        Expr[] rates = [.. model.Equations.Rates, counts ? definition.Incidence : model.Equations.Graph.Zero];
        var facts = JsonSerializer.Serialize(
            new
            {
                given,
                isGiven,
                counts,
                states = model.States,
                parameterCount = model.ParameterValues.Length,
                lags = model.Equations.Lags.Select(lag => lag.State),
                nonNegative = model.Equations.NonNegative,
                end = explorer.End,
                timeTitle = Labels.Time(model),
                title = Labels.Axis(model, explorer.Quantity),
                sliders = explorer.Sliders.Select(range => new
                {
                    range.Slot,
                    range.Name,
                    range.Low,
                    range.High,
                    IsLog = range.IsWide,
                    Label = Labels.Legend(model, range.Name),
                }),
            },
            JsonSerializerOptions.Web
        );
        var histories = definition.Histories.Select(history =>
            history is null ? "null" : JavaScript.Function([history])
        );
        return $$"""
            { ...{{EpiNotebooks.Html.ScriptData(facts).Replace("$", "\\u0024")}},
            values: {{JavaScript.Function([
                .. definition.Values.Parameters,
                .. definition.Values.Initial,
                .. definition.Values.Delays,
            ])}},
            rates: {{JavaScript.Function(rates)}},
            shown: {{JavaScript.Function([definition.Quantity(explorer.Quantity)])}},
            landmarks: {{JavaScript.Function(Landmarks.Levels(Expr.Walk(rates)))}},
            histories: [{{string.Join(',', histories)}}] }
            """;
    }

    /// <summary>Without its comments and indentation, since every output carries a copy.</summary>
    private static string Resource(string name) =>
        Slack().Replace(Resources.Text(typeof(ExplorerPage).Assembly, name).ReplaceLineEndings("\n"), "");

    [GeneratedRegex(@"^ *(//.*\n|/\*.*\*/\n|\n)?", RegexOptions.Multiline)]
    private static partial Regex Slack();
}
