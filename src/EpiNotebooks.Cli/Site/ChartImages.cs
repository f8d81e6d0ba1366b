namespace EpiNotebooks.Cli;

/// <summary>Adds a picture to each chart output, for readers such as GitHub that run no scripts.</summary>
internal static class ChartImages
{
    public static Task AddTo(NotebookFile notebook, Action<string> warn) => Task.Run(() => Draw(notebook, warn));

    private static void Draw(NotebookFile notebook, Action<string> warn)
    {
        var charts = notebook
            .Cells.SelectMany(cell => cell.Outputs.Select(output => (Cell: cell.Number, Output: output)))
            .Where(each => each.Output.Form(ChartOutput.MimeType) is not null)
            .ToArray();
        if (charts.Length == 0)
            return;
        if (InstalledBrowser.Find() is not { } program)
        {
            warn($"{notebook.Name} is stored without pictures of its charts: {InstalledBrowser.Absence}");
            return;
        }
        using var renderer = new ChartRenderer(program);
        foreach (var (cell, output) in charts)
        {
            try
            {
                var picture = renderer.Preview(output.Form(ChartOutput.MimeType)!.ToJsonString());
                output["data"]!["image/png"] = Convert.ToBase64String(picture);
            }
            catch (IOException error)
            {
                warn($"{notebook.Name}, cell {cell} is stored without a picture: {error.Message}");
            }
        }
    }
}
