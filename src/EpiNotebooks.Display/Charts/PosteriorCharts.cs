using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Charts of a posterior's unknowns. With none named, each shows them all.</summary>
public static class PosteriorCharts
{
    private const int MostPairedUnknowns = 6;
    private const int MostPoints = 600;
    private const int Bins = 30;
    private const int PriorPoints = 120;
    private const double TailLeftOut = 0.002;
    private const string PriorColour = "#777777";

    /// <summary>Each unknown against each other one. A slanted cloud means that the data settle only a blend.</summary>
    public static GenericChart PlotPairs(this Posterior posterior, params string[] names)
    {
        var shown = Chosen(posterior, names);
        if (shown.Length > MostPairedUnknowns && names.Length > 0)
            throw new InputException($"a pair plot holds at most {MostPairedUnknowns} unknowns. Name fewer");
        string[] notes =
            shown.Length > MostPairedUnknowns
                ? [$"Only the first {MostPairedUnknowns} of {shown.Length} unknowns are shown. Name those you want."]
                : [];
        shown = [.. shown.Take(MostPairedUnknowns)];

        var figure = new Figure(height: Math.Max(380, 100 + 135 * shown.Length));
        var count = 0;
        foreach (var (row, up) in shown.Index())
        {
            foreach (var (column, across) in shown.Take(row + 1).Index())
            {
                var suffix = ++count == 1 ? "" : Numbers.Text(count);
                AddAxes(figure, suffix, shown, row, column);
                var trace = row == column ? Histogram(figure, null, across) : Cloud(figure, across, up);
                Figure.Set(trace, ("xaxis", $"x{suffix}"), ("yaxis", $"y{suffix}"));
            }
        }
        return figure.ToChart().Noting([.. notes, .. Caveats.Of(posterior.Warnings)]);
    }

    /// <summary>
    /// Each unknown's prior and posterior, both scaled to a height of 1. Where they match, the data said nothing.
    /// </summary>
    public static GenericChart PlotPriors(this Posterior posterior, params string[] names)
    {
        var shown = Chosen(posterior, names);
        var panels = new Panels(shown.Length);
        foreach (var unknown in shown.Select(each => each.ScaledForPrior()))
        {
            var place = panels.Next(unknown.Label, "relative density", unknown.IsLog);
            place(Histogram(panels.Figure, "posterior", unknown));
            place(PriorCurve(panels.Figure, unknown));
        }
        return panels.Figure.ToChart().Noting(Caveats.Of(posterior.Warnings));
    }

    private static Unknown[] Chosen(Posterior posterior, string[] names)
    {
        var all = posterior.Problem.Names;
        return
        [
            .. from name in names.Length == 0 ? all : names
            let index = Array.IndexOf(all, Required.Name(name, all, "unknown"))
            select new Unknown(all[index], posterior.Samples.Columns[index], posterior.Problem.Priors.Marginals[index]),
        ];
    }

    /// <summary>Only the left column and the bottom row are labelled. A histogram's height has no scale.</summary>
    private static void AddAxes(Figure figure, string suffix, Unknown[] shown, int row, int column)
    {
        const double Gap = 0.025;
        var side = (1 + Gap) / shown.Length;
        var (isBottom, isLeft) = (row == shown.Length - 1, column == 0 && row > 0);
        figure.Axis(
            $"xaxis{suffix}",
            isBottom ? shown[column].Label : "",
            shown[column].IsLog,
            ("domain", Figure.Data([column * side, (column + 1) * side - Gap])),
            ("anchor", $"y{suffix}"),
            ("range", shown[column].AxisRange),
            ("nticks", 5),
            ("showticklabels", isBottom)
        );
        figure.Axis(
            $"yaxis{suffix}",
            isLeft ? shown[row].Label : "",
            row != column && shown[row].IsLog,
            ("domain", Figure.Data([Math.Max(0, 1 + Gap - (row + 1) * side), 1 - row * side])),
            ("anchor", $"x{suffix}"),
            ("range", row == column ? null : shown[row].AxisRange),
            ("nticks", 5),
            ("showticklabels", isLeft),
            ("visible", row != column)
        );
    }

    private static Trace Cloud(Figure figure, Unknown across, Unknown up)
    {
        var points = figure.Points(null, Thinned(across), Thinned(up), Theme.Blue, size: 3.5);
        return Figure.Set(points, ("opacity", 0.4));

        // The draws are in no order, so the first are as good as any.
        static IEnumerable<double> Thinned(Unknown unknown) => unknown.Draws.Take(MostPoints);
    }

    /// <summary>An outline and not bars, so that it stays visible when it is far narrower than its prior.</summary>
    private static Trace Histogram(Figure figure, string? name, Unknown unknown)
    {
        var (low, high) = unknown.Span;
        var (width, counts) = ((high - low) / Bins, new double[Bins]);
        foreach (var place in unknown.Draws.Select(unknown.Place).Where(place => place >= low && place <= high))
            counts[width > 0 ? Math.Min(Bins - 1, (int)((place - low) / width)) : 0]++;
        var corners = Enumerable.Range(0, Bins + 1).Select(edge => unknown.ValueAt(low + edge * width));
        var highest = counts.Max();
        double[] heights = [0, .. counts.SelectMany(count => Enumerable.Repeat(count / highest, 2)), 0];
        var outline = figure.Line(name, corners.SelectMany(x => new[] { x, x }), heights, Theme.Blue, width: 1.2);
        return Figure.Set(outline, ("fill", "tozeroy"));
    }

    /// <summary>A prior is known by its quantiles: its density is the share between two over their distance.</summary>
    private static Trace PriorCurve(Figure figure, Unknown unknown)
    {
        const double FarthestScore = 2.7;
        var scores = Generate.LinearSpaced(PriorPoints + 1, -FarthestScore, FarthestScore);
        var places = Array.ConvertAll(scores, score => unknown.Place(unknown.Prior.AtScore(score)));
        var slices = Enumerable.Range(0, PriorPoints).Where(i => places[i + 1] > places[i]).ToArray();
        var densities = Array.ConvertAll(slices, i =>
            (Normal.CDF(0, 1, scores[i + 1]) - Normal.CDF(0, 1, scores[i])) / (places[i + 1] - places[i])
        );
        var highest = densities.DefaultIfEmpty(1).Max();
        double[] outline = [places[0], .. slices.Select(i => (places[i] + places[i + 1]) / 2), places[^1]];
        double[] heights = [0, .. densities.Select(each => each / highest), 0];
        return figure.Line("prior", outline.Select(unknown.ValueAt), heights, PriorColour, "dash", 1.8);
    }

    /// <summary>One unknown on its axis. A place is a value, or on a logarithmic axis its logarithm.</summary>
    private sealed record Unknown(string Name, double[] Draws, Marginal Prior)
    {
        private readonly double[] _sorted = [.. Draws.Order()];

        public string Label => PlainFormula.Name(Name);

        public bool IsLog => _sorted[0] > 0 && IsLopsided(ShowsPrior ? Prior.Quantile : Quantile);

        /// <summary>The places between which nearly all the draws lie.</summary>
        public (double Low, double High) Span => (Place(Quantile(TailLeftOut)), Place(Quantile(1 - TailLeftOut)));

        public double[] AxisRange =>
            [Span.Low - 0.08 * (Span.High - Span.Low), Span.High + 0.08 * (Span.High - Span.Low)];

        private bool ShowsPrior { get; init; }

        public Unknown ScaledForPrior() => this with { ShowsPrior = true };

        public double Place(double value) => IsLog ? Math.Log10(value) : value;

        public double ValueAt(double place) => IsLog ? Math.Pow(10, place) : place;

        /// <summary>Whether a plain axis would squeeze half of a distribution against 0.</summary>
        private static bool IsLopsided(Func<double, double> quantile) =>
            quantile(0.001) > 0 && quantile(0.975) > 6 * quantile(0.5);

        private double Quantile(double share) => _sorted[(int)(share * (_sorted.Length - 1))];
    }
}
