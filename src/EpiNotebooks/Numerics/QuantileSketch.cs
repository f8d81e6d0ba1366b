using MathNet.Numerics.Statistics;

namespace EpiNotebooks;

/// <summary>
/// Quantiles of a stream in little memory. When a level is full it is sorted, and every other value moves up to count
/// double.
/// </summary>
internal sealed class QuantileSketch
{
    private const int Capacity = 8192;

    private readonly List<List<double>> _levels =
    [
        [],
    ];
    private int _halvings;
    private (double Value, long Weight)[]? _sorted;

    /// <summary>NaN is left out.</summary>
    public void Add(IEnumerable<double> values)
    {
        _levels[0].AddRange(values.Where(value => !double.IsNaN(value)));
        for (var level = 0; _levels[level].Count > Capacity; level++)
        {
            if (level + 1 == _levels.Count)
                _levels.Add([]);
            _levels[level].Sort();
            // Taking odd and even places in turn keeps the errors from adding up.
            var parity = int.PopCount(_halvings++) % 2;
            _levels[level + 1].AddRange(_levels[level].Where((_, index) => index % 2 == parity));
            _levels[level] = [];
        }
        _sorted = null;
    }

    public double Quantile(double share)
    {
        if (_levels.Count == 1)
            return _levels[0].QuantileCustom(share, QuantileDefinition.R7);
        _sorted ??=
        [
            .. _levels
                .SelectMany((values, level) => values.Select(value => (Value: value, Weight: 1L << level)))
                .OrderBy(each => each.Value),
        ];
        var left = share * _sorted.Sum(each => each.Weight);
        foreach (var (value, weight) in _sorted)
        {
            left -= weight;
            if (left <= 0)
                return value;
        }
        throw new InvalidOperationException($"no value lies at the share {share}");
    }
}
