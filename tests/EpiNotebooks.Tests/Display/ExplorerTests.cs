using System.Globalization;
using System.Text.RegularExpressions;
using PuppeteerSharp;

namespace EpiNotebooks.Tests;

public sealed class ExplorerTests : IDisposable
{
    private static readonly Explorer[] Explorers =
    [
        Papers.Pawelek2014.Explore("β", "α", "τ"),
        Papers.Pawelek2014Depleting.Explore(("mu1", 0, 0.002), ("S", 5e5, 2e6)).Showing("S -> E"),
        Papers.Huo2016Depleting.With(("μ1", 0), ("β", 1.6e-6), ("δ", 5e-5)).Explore("α", "μ3"),
        Papers.ZhangSeriv.With(("m_I", 0.1)).Explore("β1", "β2", "θ"),
        Papers.Song2018.Explore("α", "τ").Until(200),
        Papers.Qin2023.Extend("history I = 0").Explore("β", "τ", "K"),
        M("param at = 50, τ = 0.004; state x = 0; x' = if(t > at and t < at + 0.01, 100, 0) - x(t - τ)/50")
            .Explore(("at", 1, 99), ("τ", 0, 0.01)),
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_output_is_under_60_kb_and_a_larger_one_is_refused()
    {
        Assert.All(Explorers, explorer =>
            Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(explorer.ToHtml()), 1000, 60_000)
        );
        Rejected(
            () =>
                M(
                        "param a = 1; state x = 1; x' = 0"
                            + string.Concat(Enumerable.Range(2, 3000).Select(i => $" + x/{i}"))
                    )
                    .Explore("a")
                    .ToHtml(),
            "60 KB"
        );
        Rejected(() => Papers.Song2018.Explore("bta"), "Did you mean 'β'");
    }

    [ChromiumFact]
    public async Task Moved_sliders_give_the_values_of_the_csharp_solver()
    {
        await using var tab = await Open(Explorers);
        foreach (var (place, explorer) in (await tab.Page.QuerySelectorAllAsync(".epi-explorer")).Zip(Explorers))
        {
            await Matches(place, explorer);
            foreach (var notch in new[] { 131, 77 })
            {
                foreach (var slider in await place.QuerySelectorAllAsync("[type=range]"))
                    await Slide(slider, notch);
                Assert.Equal(explorer.Sliders.Length, await Matches(place, explorer));
            }
        }
        Assert.Empty(tab.Problems);
    }

    [ChromiumFact]
    public async Task Keys_reset_and_themes_work_on_each_of_two_equal_explorers()
    {
        await using var tab = await Open(Explorers[0], Explorers[0]);
        var places = await tab.Page.QuerySelectorAllAsync(".epi-explorer");
        await (await places[1].QuerySelectorAsync("[type=range]")).FocusAsync();
        await tab.Page.Keyboard.PressAsync("End");
        Assert.Equal(
            ("model", "model.With((\"β\", 0.000016))"),
            (await Text(places[0], "code"), await Text(places[1], "code"))
        );
        await (await places[1].QuerySelectorAsync("button")).ClickAsync();
        Assert.Equal(0, await Matches(places[1], Explorers[0]));

        Task<string> Background(string theme) =>
            places[0]
                .EvaluateFunctionAsync<string>(
                    "(place, theme) => { document.body.className = theme; return getComputedStyle(place).backgroundColor; }",
                    theme
                );
        Assert.Equal(
            ("rgb(255, 255, 255)", "rgb(30, 30, 30)"),
            (await Background("vscode-light"), await Background("vscode-dark"))
        );
    }

    [ChromiumFact]
    public async Task A_blow_up_or_a_stiff_run_shows_a_message_and_the_page_goes_on()
    {
        await using var tab = await Open(
            M("param a = 0; state X = 1; X' = a*X^2").Explore("a"),
            M("param a = 0; state x = 0; x' = -1e9*a*(x - sin(t))").Explore("a")
        );
        foreach (
            var (place, message) in (await tab.Page.QuerySelectorAllAsync(".epi-explorer")).Zip([
                "blows up near t = 1",
                "too fast",
            ])
        )
        {
            await Slide(await place.QuerySelectorAsync("[type=range]"), 200);
            Mentions(await Text(place, "[role=status]"), message);
            await Slide(await place.QuerySelectorAsync("[type=range]"), 0);
            Assert.Empty(await Text(place, "[role=status]"));
        }
        Assert.Empty(tab.Problems);
    }

    private static Task<object> Slide(IElementHandle slider, int notch) =>
        slider.EvaluateFunctionAsync<object>(
            "(slider, notch) => { slider.value = notch; slider.dispatchEvent(new Event('input')); }",
            notch
        );

    private static Task<string> Text(IElementHandle place, string selector) =>
        place.EvaluateFunctionAsync<string>("(place, selector) => place.querySelector(selector).textContent", selector);

    /// <summary>
    /// Solves the C# that the explorer offers to copy, and compares. Returns how many values that sets.
    /// </summary>
    private static async Task<int> Matches(IElementHandle place, Explorer explorer)
    {
        var changes = Regex
            .Matches(await Text(place, "code"), "\"(.+?)\", (.+?)\\)")
            .Select(pair => (pair.Groups[1].Value, double.Parse(pair.Groups[2].Value, CultureInfo.InvariantCulture)))
            .ToArray();
        var run = explorer.Model.With(changes).Simulate(explorer.End, 1e-10);
        var shown = await place.EvaluateFunctionAsync<double[]>(
            "place => [...place.querySelectorAll('tr.changed td')].map(cell => Number(cell.dataset.value))"
        );
        Close(
            [
                run.Peak(explorer.Quantity).Value,
                run.Peak(explorer.Quantity).Time,
                .. shown.Length > 2 ? new[] { run.Infections() } : [],
            ],
            shown,
            1e-4
        );
        return changes.Length;
    }

    private async Task<Tab> Open(params Explorer[] explorers)
    {
        var tab = await Tab.Open();
        await tab.Go(
            _scratch.Write(
                "page.html",
                "<!DOCTYPE html><meta charset=utf-8><body>"
                    + string.Concat(explorers.Select(explorer => explorer.ToHtml()))
            )
        );
        return tab;
    }
}
