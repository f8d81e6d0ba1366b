using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>An explorer as HTML: its model as JavaScript, with a solver and the controls.</summary>
internal static partial class ExplorerPage
{
    private const int MostBytes = 60_000;
    private const int KeyLength = 12;
    private const int MountTries = 50;

    private static readonly string[] Solver =
    [
        "crossings",
        "arithmetic",
        "stepper",
        "past",
        "stops",
        "feeds",
        "timeline",
        "switches",
        "guard",
        "solver",
    ];

    private static readonly string[] Page = ["curve", "elements", "plot", "controls"];
    private static readonly string Script = string.Concat(Solver.Concat(Page).Select(name => Packed($"{name}.js")));

    // Only a model that needs it carries it, since the output has a limit.
    private static readonly string BendSearch = Packed("bends.js");
    private static readonly string Style = Resource("explorer.css");

    public static string Html(Explorer explorer)
    {
        var (key, script) = (Key(explorer), new ModelScript(explorer));
        var fallback = EpiNotebooks.Html.Text($"{explorer}. They need scripts, which this viewer does not run.");
        var html = $$"""
            <div class="epi-explorer" data-model="{{key}}">{{fallback}}</div>
            <style>{{Style}}</style>
            <script>(() => { "use strict";
            {{Script}}{{(script.HasBends ? BendSearch : "")}}
            mount("{{key}}", {{script.Write()}}, {{MountTries}});
            })();</script>
            """;
        if (Encoding.UTF8.GetByteCount(html) <= MostBytes)
            return html;
        var definition = explorer.Model.Definition;
        var isExpanded = !definition.Lowered.Families.IsEmpty || definition.Lowered.Core.Stages.Count > 0;
        var advice =
            definition.Inputs.Length > 0 ? ". Give its inputs fewer points"
            : isExpanded ? ". Give it fewer groups or stages"
            : "";
        throw new InputException(
            $"the model is too large for sliders: their output would pass the limit of 60 KB{advice}"
        );
    }

    /// <summary>
    /// Not an id, since the same output may stand twice on a page: the script takes each empty place with its key.
    /// Numbers go in rounded, so that the key is the same on every processor.
    /// </summary>
    private static string Key(Explorer explorer)
    {
        var model = explorer.Model;
        var tracks = model.Definition.Inputs.Select((_, index) => model.Input(index).Track);
        var points = tracks.SelectMany(track => track.Times.Concat(track.Values)).Select(each => Numbers.Text(each));
        object[] parts = [Script, explorer, explorer.Source, explorer.End, model.Text, model, model.InitialState];
        var text = string.Join(' ', parts.Concat(explorer.Sliders).Concat(points));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return string.Concat(hash.Take(KeyLength).Select(each => (char)('a' + each % 26)));
    }

    private static string Resource(string name) =>
        Resources.Text(typeof(ExplorerPage).Assembly, name).ReplaceLineEndings("\n");

    /// <summary>
    /// Without its comments and most of its spaces, since every output carries a copy. So a script must keep comments
    /// on lines of their own, and quote with double quotes.
    /// </summary>
    private static string Packed(string name) => Spacing().Replace(Margins().Replace(Resource(name), ""), "${kept}");

    [GeneratedRegex(@"^ *(//.*\n|/\*.*\*/\n|\n)?", RegexOptions.Multiline)]
    private static partial Regex Margins();

    [GeneratedRegex(@"(?<kept>""[^""]*"")|(?<kept>[{;,])\s+| (?<kept>[+-]) (?![+-])| ?(?<kept>[=:?*/|&>(){}]) ?")]
    private static partial Regex Spacing();
}
