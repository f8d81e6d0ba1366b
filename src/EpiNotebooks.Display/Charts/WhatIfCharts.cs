using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Charts of scenarios and of random runs.</summary>
public static class WhatIfCharts
{
    public static GenericChart Plot(this Comparison comparison)
    {
        var runs = comparison.Results.Select(result => (result.Name, result.Run)).ToArray();
        return runs.Plot(comparison.Quantity).Noting(Caveats.Of(runs));
    }

    /// <summary>For each scenario, the median of the quantity and the middle 95% of the draws.</summary>
    public static GenericChart Plot(this UncertainComparison comparison)
    {
        var model = comparison.Bands[0].Model;
        var quantity = Labels.Axis(model, comparison.Quantity);
        var figure = new Figure().Axis("xaxis", Labels.Time(model)).Axis("yaxis", $"{quantity}: median and 95%");
        foreach (var (index, (result, bands)) in comparison.Results.Zip(comparison.Bands).Index())
        {
            var (colour, dash) = Theme.Series(index);
            figure.Line(result.Name, bands.Times, bands.Quantile(0.5), colour, dash);
            figure.Band(result.Name, bands.Times, bands.Quantile(0.025), bands.Quantile(0.975), colour, 0.16);
        }
        return figure.ToChart().Noting(Caveats.Of(comparison.Warnings));
    }

    /// <summary>One state in the first 30 runs, with the deterministic solution on top.</summary>
    public static GenericChart Plot(this Ensemble ensemble, string state)
    {
        var (model, times) = (ensemble.Model, ensemble.Bands(state).Times);
        var (parts, figure) = (
            model.Definition.StatesOf(state),
            new Figure().Axis("xaxis", Labels.Time(model)).Axis("yaxis", Labels.Axis(model, state))
        );
        foreach (var path in ensemble.Paths)
        {
            figure
                .Line(
                    "random runs",
                    times,
                    path.Select(at => parts.Sum(part => at[part])),
                    Theme.ColourOf(model, state),
                    width: 1
                )
                .SetProperty("opacity", 0.45);
        }

        if (model.TrySimulate(times[^1]) is { Failure: null } mean)
            figure.Line("deterministic", times, mean.Values(state, times), Theme.Ink);
        return figure.ToChart().Noting(Caveats.Of(ensemble));
    }

    /// <summary>A histogram of the infections in each run.</summary>
    public static GenericChart PlotFinalSizes(this Ensemble ensemble) =>
        Samples.Of(("infections in a run", ensemble.Infections)).PlotHistograms().Noting(Caveats.Of(ensemble));
}
