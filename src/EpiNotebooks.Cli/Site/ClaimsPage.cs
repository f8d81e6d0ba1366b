using System.Text.Json.Nodes;
using static EpiNotebooks.Html;

namespace EpiNotebooks.Cli;

/// <summary>Every claim of every notebook in one table, with filters.</summary>
internal static class ClaimsPage
{
    public static string Html(IReadOnlyList<NotebookRun> runs) => Assets.Page("All claims", $"""
        {Assets.Header("<a href=\"claims.json\">claims.json</a>")}
        <main class="wide">
        <h1>All claims</h1>
        <form id="filters">
        {Choice("notebook", runs.Where(run => run.Claims.Count > 0).Select(run => run.Notebook.Name))}
        {Choice("verdict", Enum.GetValues<Verdict>().Select(Claim.Name))}
        <label>words <input type="search" name="words"></label>
        <output></output>
        </form>
        <table id="claims" class="prose"><thead><tr><th>where</th><th>the paper says</th><th>we find</th><th>verdict</th></tr></thead><tbody>
        {string.Join('\n', runs.SelectMany(run => run.Claims).Select(Row))}
        </tbody></table>
        </main>
        """);

    private static string Choice(string name, IEnumerable<string> values) =>
        $"<label>{name} <select name=\"{name}\"><option value=\"\">all</option>{string.Concat(values.Select(value => $"<option>{Escape(value)}</option>"))}</select></label>";

    private static string Row(JsonObject claim)
    {
        var (notebook, verdict) = (Field("notebook"), Field("verdict"));
        return $"""
            <tr data-notebook="{notebook}" data-verdict="{verdict}">
            <td><a href="{Uri.EscapeDataString((string)claim["notebook"]!)}.html">{notebook}</a><br>{Field("where")}</td>
            <td>{Field("statement")}<br><code>{Field("printed")}</code></td>
            <td>{(claim["computed"] is null ? "" : Field("computed") + "<br>")}<em>{Field("note")}</em></td>
            <td><span class="verdict {verdict}">{verdict}</span></td></tr>
            """;

        string Field(string name) =>
            Escape(claim[name] is JsonValue value && value.TryGetValue(out double number) ? Numbers.Text(number, 9) : (string?)claim[name] ?? "");
    }
}
