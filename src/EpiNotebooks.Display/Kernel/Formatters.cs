using System.Numerics;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Tells the kernel how to show each result. It uses only the kernel's formatting library.</summary>
internal static class Formatters
{
    public static void Register(Action<object> display)
    {
        // Through Jupyter the kernel sends a JSON output as a string, which no front end can draw. There a chart is
        // HTML.
        var inJupyter = Environment.GetCommandLineArgs().Contains("jupyter");
        var chartType = inJupyter ? "text/html" : ChartOutput.MimeType;
        Func<GenericChart, string> draw = inJupyter
            ? chart => ChartOutput.Html(ChartOutput.Json(chart))
            : ChartOutput.Json;
        Show<GenericChart>(chartType, draw, ChartOutput.Description);
        Show<HopfCurve>(chartType, curve => draw(curve.Plot()));
        Show<StabilityMap>(chartType, map => draw(map.Plot()));
        Show<RootPaths>(chartType, roots => draw(roots.Plot()));
        Show<Bands>(chartType, bands => draw(bands.Plot()));
        Show<PrccSeries>(chartType, series => draw(series.Plot()));
        Show<Prediction>(chartType, prediction => draw(prediction.Plot()));
        Show<Explorer>("text/html", explorer => explorer.ToHtml());
        // One value gives one output, so the chart of a comparison is shown just before its table.
        Show<Comparison>(
            "text/html",
            comparison =>
            {
                display(comparison.Plot());
                return WhatIfViews.Of(comparison.Results).ToHtml();
            },
            comparison => WhatIfViews.Of(comparison.Results).ToString()
        );
        Show<Model>("text/markdown", ModelView.Markdown);
        Show<Sentence>("text/html", sentence =>
            sentence.Text == "" ? "" : $"<p class=\"epi-said\">{Html.Text(sentence.Text)}</p>"
        );
        Show<RawHtml>("text/html", raw => raw.Markup, _ => "The chart library is loaded.");
        Show<Table>("text/html", table => table.ToHtml());

        Tabulate<NamedValues>(ResultViews.Of);
        Tabulate<Trajectory>(ResultViews.Of);
        Tabulate<NextGeneration>(ResultViews.Of);
        Tabulate<MathNet.Numerics.LinearAlgebra.Matrix<double>>(ResultViews.Of);
        Tabulate<BifurcationDiagram>(ResultViews.Of);
        Tabulate<Branch>(ResultViews.Of);
        Tabulate<ClaimBook>(ClaimViews.Summary);
        TabulateEach<Claim>(ClaimViews.Details);
        TabulateEach<Assumption>(ClaimViews.Of);
        TabulateEach<SpoiledCheck>(ClaimViews.Of);
        TabulateEach<Equilibrium>(ResultViews.Of);
        TabulateEach<HopfPoint>(ResultViews.Of);
        Tabulate<OrbitDiagram>(diagram => OrbitViews.Of(diagram.Branches));
        TabulateEach<OrbitBranch>(OrbitViews.Of);
        TabulateEach<Orbit>(OrbitViews.Of);
        TabulateEach<RootPoint>(points => points.ToTable());
        Tabulate<Series>(DataViews.Of);
        Tabulate<NumberTable>(DataViews.Of);
        Tabulate<Fit>(DataViews.Of);
        Tabulate<Observation>(DataViews.Of);
        Tabulate<Bootstrap>(bootstrap => SweepViews.Of(bootstrap.Estimates));
        TabulateEach<ScenarioResult>(WhatIfViews.Of);
        TabulateEach<Scenario>(scenarios => scenarios.ToTable());
        Tabulate<Ensemble>(WhatIfViews.Of);
        Tabulate<Samples>(SweepViews.Of);
        Tabulate<Sweep>(SweepViews.Of);
        Tabulate<Uncertainty>(SweepViews.Of);
        Tabulate<SobolIndices>(SweepViews.Of);
        TabulateEach<Estimate>(estimates => SweepViews.Of(estimates));
        Tabulate<Estimates>(SweepViews.Of);
        TabulateEach<Measure>(measures => measures.ToTable());
        TabulateEach<RowProblem>(problems => problems.ToTable());
        TabulateEach<BranchPoint>(ResultViews.Of);
        TabulateEach<HopfCurvePoint>(points => points.ToTable());
        TabulateEach<Extreme>(points => points.ToTable());
        Tabulate<IEnumerable<Complex>>(ResultViews.Of);
        Tabulate<IEnumerable<Model>>(ResultViews.Of);
        Tabulate<Hypotheses>(ClaimViews.Of);
        Tabulate<IEnumerable<Branch>>(branches => branches.Select(branch => new { branch }).ToTable());
        Tabulate<IEnumerable<(double Time, NamedValues State)>>(ResultViews.Of);

        if (inJupyter)
            display(new RawHtml(ChartOutput.Loader()));
    }

    private static void TabulateEach<T>(Func<IEnumerable<T>, Table> view)
    {
        Tabulate(view);
        Tabulate<T>(one => view([one]));
    }

    private static void Tabulate<T>(Func<T, Table> view) =>
        Show<T>("text/html", value => view(value).ToHtml(), value => view(value).ToString());

    private static void Show<T>(string mimeType, Func<T, string> rich, Func<T, string>? plain = null)
    {
        Formatter.Register(rich, mimeType);
        Formatter.Register(plain ?? (value => value?.ToString() ?? ""), "text/plain");
        Formatter.SetPreferredMimeTypesFor(typeof(T), mimeType, "text/plain");
    }

    private sealed record RawHtml(string Markup);
}
