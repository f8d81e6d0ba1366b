using System.Text;
using PuppeteerSharp;

namespace EpiNotebooks.Cli;

/// <summary>Adds a picture to each chart output, for readers such as GitHub that run no scripts.</summary>
internal static class ChartImages
{
    public static async Task AddTo(NotebookFile notebook, Action<string> warn)
    {
        var charts = notebook
            .Cells.SelectMany(cell => cell.Outputs)
            .Where(output => output.Form(ChartOutput.MimeType) is not null)
            .ToArray();
        if (charts.Length == 0)
            return;
        if (Chromium.Find() is not { } program)
        {
            warn(
                $"{notebook.Name} is stored without pictures of its charts, which need Chromium or Chrome. "
                    + $"{Chromium.Setting} may name the program"
            );
            return;
        }
        await using var browser = await Chromium.Launch(program);
        var page = await browser.NewPageAsync();
        foreach (var script in new[] { Assets.Plotly, Assets.Script })
            await page.AddScriptTagAsync(new AddTagOptions { Content = Encoding.UTF8.GetString(Assets.Read(script)) });
        foreach (var chart in charts)
        {
            var picture = await page.EvaluateFunctionAsync<Picture>(
                "json => epiPicture(JSON.parse(json))",
                chart.Form(ChartOutput.MimeType)!.ToJsonString()
            );
            chart["data"]!["image/png"] = Convert.ToBase64String(
                PalettePng.Encode(Convert.FromBase64String(picture.Rgba), picture.Width)
            );
        }
    }

    private sealed record Picture(int Width, string Rgba);
}
