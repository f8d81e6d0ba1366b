namespace EpiNotebooks;

/// <summary>The distribution of one report that is yet to come, as draws.</summary>
internal sealed class Outlook
{
    /// <summary>The forecast hubs' 23 quantiles: the median, and the ends of 11 central intervals.</summary>
    public static readonly double[] HubShares =
    [
        0.01,
        0.025,
        .. Enumerable.Range(1, 19).Select(twentieths => twentieths / 20.0),
        0.975,
        0.99,
    ];

    private readonly double[] _sorted;

    /// <summary>It keeps the array, and sorts it.</summary>
    public Outlook(double[] draws) => Array.Sort(_sorted = draws);

    /// <summary>One of the draws, so that a quantile of counts is a whole number.</summary>
    public double Quantile(double share) =>
        _sorted[Math.Clamp((int)Math.Ceiling(share * _sorted.Length - 1e-9) - 1, 0, _sorted.Length - 1)];

    /// <summary>Whether the central interval that holds this share of the draws holds a value.</summary>
    public bool Covers(double value, double share) =>
        Quantile((1 - share) / 2) <= value && value <= Quantile((1 + share) / 2);

    /// <summary>The weighted interval score, which is twice the mean quantile loss over the hubs' quantiles.</summary>
    public double Score(double value) =>
        2
        * HubShares.Average(share =>
        {
            var excess = value - Quantile(share);
            return excess > 0 ? share * excess : (share - 1) * excess;
        });
}
