using PuppeteerSharp.Input;

namespace EpiNotebooks.Tests;

/// <summary>Each test is one sitting at a page, since the runtime takes seconds to start.</summary>
public sealed class LivePageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [ChromiumFact]
    public async Task On_a_phone_a_student_draws_a_chart_fails_an_exercise_passes_it_and_keeps_the_answer()
    {
        await using var site = await ServedSite.Of(Repository.PathOf("notebooks/learn/1-first-model.ipynb"));
        await using var tab = await site.Open("1-first-model", width: 375);
        Assert.Equal(2, await tab.Count(".js-plotly-plot"));
        Assert.DoesNotContain(tab.Requests, IsRuntimeDownload);

        var sources = await tab.Sources();
        var chart = Array.FindIndex(sources, source => source.Contains("run.Plot()"));
        await tab.Run(chart, "var run = sir.Simulate(until: 77); run.Plot()");
        Assert.Equal(77, await tab.Read<double>("document.querySelector('.js-plotly-plot').data[0].x.at(-1)"));
        Assert.Equal(
            "Chart: S, susceptible, I, infectious, R, recovered",
            await tab.Read<string>("document.querySelector('.chart').ariaLabel")
        );

        var exercise = Array.FindIndex(sources, source => source.Contains("\"1.1\""));
        Mentions(await tab.Run(exercise, "Check(\"1.1\", 1/4)"), "1/4 is 0", "✗ Not yet");
        Mentions(await tab.Run(exercise, "Check(\"1.1\", 1/4.0)"), "✓ Exercise 1.1 is right");
        Assert.Equal(375, await tab.Read<int>("document.documentElement.scrollWidth"));

        await tab.Reload();
        Assert.Equal("Check(\"1.1\", 1/4.0)", (await tab.Sources())[exercise]);
        Mentions(await tab.Text(exercise, ".stale-note"), "has changed");

        Assert.Contains(tab.Requests, IsRuntimeDownload);
        AssertKeptToItself(tab, site);
    }

    [ChromiumFact]
    public async Task A_cell_runs_after_those_that_it_needs_and_an_endless_one_can_be_stopped_from_the_keyboard()
    {
        await using var site = await Site("var a = 20;", "var other = 1;", "var b = a + 1;", "2 * b", "0");
        await using var tab = await site.Open("mine");
        Assert.Equal("42", await tab.Run(4));
        Assert.Equal(["done", "done", null, "done", "done", null], (await tab.States()).AsEnumerable());
        await tab.Type(1, "var a = 30;");
        Assert.Equal("62", await tab.Run(4));

        await tab.Type(5, "Console.Write(\"looping\"); while (true) { }");
        await tab.Start(5);
        await tab.UntilShown(5, "looping");
        await tab.Page.Keyboard.PressAsync(Key.Tab);
        Assert.Equal("Stop", await tab.Read<string>("document.activeElement.textContent"));
        await tab.Page.Keyboard.PressAsync(Key.Enter);
        await tab.UntilIdle();
        Assert.Equal("Stopped", await tab.Text(5, ".state"));
        Assert.Equal("63", await tab.Run(5, "2 * b + 1"));

        await tab.Run(5, "int Deep(int n) => 1 + Deep(n + 1); Deep(0)");
        Mentions(await tab.Read<string>("document.body.innerText"), "StackOverflow");
        Assert.Equal("31", await tab.Run(5, "b"));
    }

    [ChromiumFact]
    public async Task The_editor_completes_members_marks_errors_spells_Greek_and_keeps_text_as_text()
    {
        const string Markup = "</script><img src=x onerror=document.title=1>";
        await using var site = await Site("var model = Papers.Pawelek2014;", $"// {Markup}");
        await using var tab = await site.Open("mine");
        Mentions((await tab.Sources())[2], Markup);

        await tab.Type(2, "model.Simul");
        await tab.Until("document.querySelector('.cm-completionLabel')?.textContent == 'Simulate'");
        await tab.Type(2, "var \\beta");
        await tab.Page.Keyboard.PressAsync(Key.Tab);
        await tab.Page.Keyboard.TypeAsync(" = modle;");
        Assert.Equal("var β = modle;", (await tab.Sources())[2]);
        await tab.Until("document.querySelector('.cm-lintRange-error')?.textContent == 'modle'");
        Mentions(await tab.Run(2), "line 1", "'modle' does not exist");
        Assert.True(await tab.Read<bool>("document.activeElement.matches('.cm-content')"));
        Mentions(await tab.Run(2, "\"abc\".Substring(4)"), "cannot be larger than length of string");

        var text = $"\"{Markup}\"";
        string[] ways = [text, $"Say($\"{{{text}}}\")", $"Console.Write({text})", $"throw new Exception({text});"];
        foreach (var code in ways)
        {
            Mentions(await tab.Run(2, code), Markup);
            Assert.Equal(0, await tab.Count("main img"));
        }
        AssertKeptToItself(tab, site);
    }

    [ChromiumFact]
    public async Task A_readers_own_file_is_read_after_a_reload_and_is_sent_nowhere()
    {
        await using var site = await Site("0");
        await using var tab = await site.Open("mine");
        var picker = await tab.Page.QuerySelectorAsync("#live input[type=file]");
        await picker.UploadFileAsync(_scratch.Write("my cases.csv", "date;cases\n2020-03-01;3,5\n2020-03-02;4\n"));
        await tab.Until("document.querySelector('.files li')");
        await tab.Reload();
        Assert.Equal("7.5", await tab.Run(1, "Series.Read(\"my cases.csv\")[\"cases\"].Sum()"));
        AssertKeptToItself(tab, site);
    }

    [ChromiumFact]
    public async Task Edits_outlive_a_newer_page_and_download_as_a_notebook_that_runs_until_Reset_discards_them()
    {
        await using var site = await Site("var a = 1;", "a + 1");
        await using var tab = await site.Open("mine");
        await tab.Type(1, "var a = 40;");
        await tab.Type(2, "a + 2");
        await tab.Page.ClickAsync("#add-cell");
        await tab.Page.Keyboard.TypeAsync("a + 3");

        await site.Publish(Notebook("var first = 0;", "var a = 1;", "a + 100"));
        await tab.Reload();
        string[] merged = ["var first = 0;", "var a = 40;", "a + 100", "a + 2", "a + 3"];
        Assert.Equal(merged, (await tab.Sources())[1..]);
        Mentions(await tab.Text(4, ".notice"), "earlier version");

        await site.Publish(await tab.Download("mine"), "--no-live");
        var results = NotebookFile.Read(site.PathOf("mine.ipynb")).Cells.SelectMany(cell => cell.Outputs);
        Assert.Matches("(?s)>140<.*>42<.*>43<", string.Concat(results.Select(NotebookPage.OutputHtml)));

        await site.Publish(Notebook("var a = 1;"));
        await tab.Reload();
        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.Page.ClickAsync("#reset"));
        await tab.UntilLive();
        Assert.Equal(["var a = 1;"], (await tab.Sources())[1..]);
    }

    [ChromiumFact]
    public async Task With_no_runtime_beside_it_a_page_reads_as_before_and_a_run_is_reported_as_failed()
    {
        await using var site = await Site("6 * 7");
        Directory.Delete(site.PathOf("assets/live/runtime"), recursive: true);
        await using var tab = await LiveTab.Open(site.Address + "mine.html?run");
        Assert.Equal("failed", await tab.Outcome());
        Assert.Equal(0, await tab.Count("#live, .cm-editor"));
        Assert.Equal("42", await tab.Text(1, ".output pre"));
    }

    private static bool IsRuntimeDownload(string request) =>
        request.StartsWith("GET", StringComparison.Ordinal) && request.EndsWith(".zip", StringComparison.Ordinal);

    /// <summary>It has only read files of its own site, and has had no error in a script.</summary>
    private static void AssertKeptToItself(LiveTab tab, ServedSite site)
    {
        var own = System.Text.RegularExpressions.Regex.Escape(site.Address);
        Assert.All(tab.Requests, request => Assert.Matches($"^(GET|HEAD) ({own}[^?]*$|data:|blob:)", request));
        Assert.Empty(tab.ScriptErrors);
    }

    private string Notebook(params string[] cells) => _scratch.Notebook("mine", [Repository.Setup, .. cells]);

    private Task<ServedSite> Site(params string[] cells) => ServedSite.Of(Notebook(cells));
}
