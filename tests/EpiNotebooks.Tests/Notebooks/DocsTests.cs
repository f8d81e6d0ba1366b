using System.Text.RegularExpressions;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class DocsTests : IDisposable
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Order(StringComparer.Ordinal),
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Every_snippet_runs_and_shows_something_readable()
    {
        var snippets = Pages
            .SelectMany(page => Repository.Snippets(File.ReadAllText(page), "csharp"))
            .Where(snippet => Chromium.IsInstalled || !snippet.Contains("chart.Save("))
            .ToArray();
        _scratch.Write("cases.csv", Datasets.GermanyInfluenza.ToCsv());
        (
            await Epi(
                "run",
                _scratch.Notebook("docs", [Repository.Setup, .. snippets]),
                "--out",
                _scratch.PathOf("out")
            )
        ).Succeeded();
        Assert.InRange(snippets.Length, 10, 100);
        Assert.All(NotebookFile.Read(_scratch.PathOf("out/docs.ipynb")).Cells.Skip(1), cell =>
            Assert.Matches("epi-|plotly", Staleness.Summary(cell))
        );
    }

    [Fact]
    public void Every_model_in_the_manual_has_an_R0()
    {
        var texts = Repository.Snippets(File.ReadAllText(Repository.PathOf("docs/language.md")), "epi");
        Close([2.5, 0.5 / 0.21], texts[..2].Select(text => Model.Parse(text).R0()));

        // β/γ times an eigenvalue of the contacts, which lies between their least and greatest row sums.
        Assert.InRange(Model.Parse(texts[2]).R0(), 0.16 * 7.5, 0.16 * 14);
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(
            Pages.SelectMany(page =>
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]+)")
                    .Select(link => Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value))
            ),
            path => Assert.True(Path.Exists(path), path)
        );

    /// <summary>
    /// Each command is narrowed, to one notebook and to other tests, so that this test does not run itself.
    /// </summary>
    [GitFact]
    public async Task The_readme_commands_work_in_a_fresh_clone()
    {
        var clone = _scratch.PathOf("clone");
        (await Start("git", "clone", "--quiet", new Uri(Repository.Root).AbsoluteUri, clone).Run()).Succeeded();
        var commands = Repository
            .Snippets(File.ReadAllText(Path.Combine(clone, "README.md")), "sh")[0]
            .Split('\n')
            .Select(line => line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToArray();
        (
            await Start(commands[0][0], [.. commands[0][1..], "notebooks/papers/zhang-seriv.ipynb"]).In(clone).Run()
        ).Succeeded();
        Mentions(File.ReadAllText(Path.Combine(clone, "out/index.html")), "reproduced</span>");
        Assert.Matches(
            "Passed: +[1-9]",
            (await Start(commands[^1][0], [.. commands[^1][1..], "--filter", nameof(ClaimTests)]).In(clone).Run())
                .Succeeded()
                .Output
        );
        // Git makes its objects read-only, which would stop their removal on Windows.
        foreach (var file in Directory.GetFiles(Path.Combine(clone, ".git"), "*", SearchOption.AllDirectories))
            File.SetAttributes(file, FileAttributes.Normal);
    }
}
