using EpiNotebooks.Cli;

namespace EpiNotebooks.Benchmarks;

/// <summary>What a reader waits for: sliders and whole notebooks.</summary>
internal static class PageReports
{
    public static void Sliders()
    {
        Explorer[] explorers =
        [
            Papers.Pawelek2014.Explore("β"),
            Papers.Huo2016Depleting.With(("μ1", 0), ("β", 1.6e-6)).Explore("α"),
            Papers.ZhangSeriv.With(("m_I", 0.1)).Explore("β1"),
            Papers.Song2018.Explore("τ"),
            Papers.Qin2023.Explore("τ"),
        ];
        const string Drag = """
            () => Array.from({ length: 101 }, (_, notch) => {
              const slider = document.querySelector("[type=range]"), began = performance.now();
              slider.value = 2 * notch;
              slider.dispatchEvent(new Event("input"));
              document.body.getBoundingClientRect();
              return performance.now() - began;
            }).sort((a, b) => a - b)
            """;
        using var browser = Chromium.Launch().Result;
        foreach (var explorer in explorers)
        {
            using var page = browser.NewPageAsync().Result;
            page.SetContentAsync(explorer.ToHtml()).Wait();
            // The browser is still starting its own processes at first, on the same cores.
            Thread.Sleep(2000);
            var times = page.EvaluateFunctionAsync<double[]>(Drag).Result;
            Console.WriteLine(
                $"{explorer}: median {times[50]:F1} ms, slowest {times[^1]:F1} ms, "
                    + $"{System.Text.Encoding.UTF8.GetByteCount(explorer.ToHtml()) / 1e3:F0} KB"
            );
        }
    }

    public static void Notebooks()
    {
        foreach (var notebook in NotebookSearch.Find([], "out"))
        {
            var run = NotebookRun.Execute(notebook, TimeSpan.FromMinutes(10), _ => { }).Result;
            Console.WriteLine(
                $"{notebook.Name}: {run.Failure ?? $"{run.Time.TotalSeconds:F1} s, {run.PeakMemory / 1e6:F0} MB"}"
            );
        }
    }
}
