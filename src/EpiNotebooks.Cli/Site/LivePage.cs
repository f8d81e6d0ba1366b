using System.Text.Json.Nodes;

namespace EpiNotebooks.Cli;

/// <summary>What a page needs in order to run its cells in a browser.</summary>
internal static class LivePage
{
    private const string Scripts = "assets/live/";

    private static readonly string Runtime = Path.Combine(AppContext.BaseDirectory, "live-runtime");

    public static bool Owns(string asset) => asset.StartsWith(Scripts, StringComparison.Ordinal);

    public static void CopyRuntime(string site)
    {
        foreach (var file in Directory.GetFiles(Runtime))
        {
            using var source = File.OpenRead(file);
            AtomicFile.Write(Path.Combine(site, Scripts, "runtime", Path.GetFileName(file)), source.CopyTo);
        }
    }

    /// <summary>The notebook in the stored file, less its outputs, for the editors and the download.</summary>
    public static string Script(NotebookFile notebook, string stored)
    {
        var runnable = notebook.Cells.Where(cell => cell.IsCode).ToArray();
        if (runnable.Length == 0)
            return "";
        var page = new JsonObject
        {
            ["name"] = notebook.Name,
            ["folder"] = notebook.Folder,
            ["runnable"] = Json.List(runnable, cell => cell.Id),
            ["notebook"] = WithoutOutputs(stored),
        };
        var json = Html.ScriptData(page.ToJsonString(Json.Compact));
        return $"<script type=\"application/json\" id=\"notebook\">{json}</script>";
    }

    private static JsonNode WithoutOutputs(string stored)
    {
        var copy = JsonNode.Parse(File.ReadAllBytes(stored))!;
        foreach (var cell in copy["cells"]!.AsArray().Where(cell => cell!["outputs"] is not null))
            (cell!["outputs"], cell["execution_count"]) = (new JsonArray(), null);
        return copy;
    }
}
