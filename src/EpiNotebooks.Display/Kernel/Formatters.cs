using System.Numerics;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Tells the kernel how to show each result. It uses only the kernel's formatting library.</summary>
internal static partial class Formatters
{
    // Through Jupyter the kernel sends a JSON output as a string, which no front end can draw. There a chart is HTML.
    private static readonly bool InJupyter = Environment.GetCommandLineArgs().Contains("jupyter");

    private static string ChartType => InJupyter ? "text/html" : ChartOutput.MimeType;

    public static void Register(Action<object> display)
    {
        RegisterDynamics();
        RegisterInference();
        RegisterWhatIf(display);

        Show<GenericChart>(ChartType, Drawn, ChartOutput.Description);
        Draw<Bands>(bands => bands.Plot());
        Draw<PrccSeries>(series => series.Plot());
        Show<Explorer>("text/html", explorer => explorer.ToHtml());
        Show<Model>("text/markdown", ModelView.Markdown);
        Show<Sentence>("text/html", sentence =>
            sentence.Text == "" ? "" : $"<p class=\"epi-said\">{Html.Text(sentence.Text)}</p>"
        );
        Show<RawHtml>("text/html", raw => raw.Markup, _ => "The chart library is loaded.");
        Show<Table>("text/html", table => table.ToHtml());

        Tabulate<NamedValues>(ResultViews.Of);
        Tabulate<Trajectory>(ResultViews.Of);
        Tabulate<MathNet.Numerics.LinearAlgebra.Matrix<double>>(ResultViews.Of);
        Tabulate<ClaimBook>(ClaimViews.Summary);
        TabulateEach<Claim>(ClaimViews.Details);
        TabulateEach<Assumption>(ClaimViews.Of);
        TabulateEach<SpoiledCheck>(ClaimViews.Of);
        Tabulate<Series>(DataViews.Of);
        Tabulate<NumberTable>(DataViews.Of);
        Tabulate<Ensemble>(WhatIfViews.Of);
        Tabulate<Samples>(SweepViews.Of);
        Tabulate<Sweep>(SweepViews.Of);
        Tabulate<Uncertainty>(SweepViews.Of);
        Tabulate<SobolIndices>(SweepViews.Of);
        TabulateEach<Estimate>(estimates => SweepViews.Of(estimates));
        Tabulate<Estimates>(SweepViews.Of);
        TabulateEach<Measure>(measures => measures.ToTable());
        TabulateEach<RowProblem>(problems => problems.ToTable());
        TabulateEach<Extreme>(points => points.ToTable());
        Tabulate<IEnumerable<Complex>>(ResultViews.Of);
        Tabulate<IEnumerable<Model>>(ResultViews.Of);
        Tabulate<Hypotheses>(ClaimViews.Of);
        Tabulate<IEnumerable<(double Time, NamedValues State)>>(ResultViews.Of);

        if (InJupyter)
            display(new RawHtml(ChartOutput.Loader()));
    }

    private static string Drawn(GenericChart chart) =>
        InJupyter ? ChartOutput.Html(ChartOutput.Json(chart)) : ChartOutput.Json(chart);

    private static void Draw<T>(Func<T, GenericChart> plot) => Show<T>(ChartType, value => Drawn(plot(value)));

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
