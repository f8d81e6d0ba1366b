namespace EpiNotebooks;

/// <summary>
/// A total may go by any label, such as "00+" or the name of a country. It shows by being half of the sum on most
/// dates, as nearly as rounding allows.
/// </summary>
internal sealed class HiddenTotals
{
    private const int LeastRows = 3;
    private const int MostLabelsTracked = 50_000;
    private const double ShareOfDates = 0.75;

    // What a total may be off by: at most over all dates, and at least on each, as for cases of unknown age.
    private const double MostShareOff = 0.2;
    private const double ShareOffAnyway = 0.01;

    private static readonly double[] RoundingUnits = [1000, 100, 10, 5, 1, 0.1, 0.01];

    private readonly Dictionary<(int Column, string Label), double> _sums = [];
    private int _coarsestUnit;
    private double _whole;

    public static string Note(string label, string cure) =>
        $"'{Names.Shortened(label)}' equals all the others together, or nearly. "
        + $"If it is their total, the sums are twice too large: {cure}";

    /// <summary>For columns that are added up.</summary>
    public static IEnumerable<string> NotesOnSum(SeriesColumn[] columns)
    {
        var hidden = new HiddenTotals();
        foreach (var column in columns)
        {
            foreach (var value in column.Values)
                hidden.Add([(0, column.Name)], value);
        }
        double[] sums = [.. columns[0].Values.Select((_, row) => columns.Sum(column => column.Values[row]))];
        var suspects = hidden.Suspects();
        return columns
            .Where(column => suspects.Contains((0, column.Name)))
            .Where(column => hidden.IsTotal(column.Values.Zip(sums, (part, sum) => (part, sum, columns.Length))))
            .Select(column => Note(column.Name, $"choose it with Select({Advice.Quoted(column.Name)})"));
    }

    public void Add(IEnumerable<(int Column, string Label)> labels, double value)
    {
        if (double.IsNaN(value))
            return;
        _whole += value;
        while (_coarsestUnit < RoundingUnits.Length - 1 && !IsMultiple(value, RoundingUnits[_coarsestUnit]))
            _coarsestUnit++;
        foreach (var label in labels)
        {
            if (_sums.TryGetValue(label, out var sum) || _sums.Count < MostLabelsTracked)
                _sums[label] = sum + value;
        }
    }

    /// <summary>The labels that hold about half of everything. Only these are worth a look at each date.</summary>
    public (int Column, string Label)[] Suspects()
    {
        var labelsOfColumn = _sums.Keys.CountBy(each => each.Column).ToDictionary();
        return
        [
            .. _sums
                .Where(each => labelsOfColumn[each.Key.Column] >= LeastRows)
                .Where(each => Math.Abs(2 * each.Value - _whole) < MostShareOff * each.Value)
                .Select(each => each.Key),
        ];
    }

    /// <param name="dates">For each date: the sum under a suspect label, that of all rows, and their number.</param>
    public bool IsTotal(IEnumerable<(double Part, double Sum, int Rows)> dates)
    {
        var telling = dates.Where(date => date.Rows >= LeastRows && date.Sum > 0).ToArray();
        var agreeing = telling.Count(date =>
            Math.Abs(2 * date.Part - date.Sum)
            <= Math.Max(date.Rows * RoundingUnits[_coarsestUnit] / 2, ShareOffAnyway * date.Part)
        );
        return agreeing > 0 && agreeing >= ShareOfDates * telling.Length;
    }

    private static bool IsMultiple(double value, double unit) =>
        Math.Abs(value / unit - Math.Round(value / unit)) < 1e-6;
}
