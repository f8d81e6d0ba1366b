namespace EpiNotebooks;

/// <summary>The data behind one input: its points in the model's time, and what had to be bridged.</summary>
internal sealed class InputSeries
{
    private readonly string _name;
    private readonly string? _gapNote;

    private InputSeries(string name, double[] times, double[] values, int longGaps, DateOnly? origin)
    {
        if (times.Length != values.Length)
            throw new InputException($"the input '{name}' has {values.Length} values for {times.Length} times");
        if (!times.AllFinite() || values.Any(double.IsInfinity))
            throw new InputException($"a time or a value of the input '{name}' is not a finite number");
        var rows = Enumerable.Range(0, times.Length).OrderBy(row => times[row]).ToArray();
        var known = Array.FindAll(rows, row => !double.IsNaN(values[row]));
        if (known.Length == 0)
            throw new InputException($"the series for the input '{name}' has no values");
        Track = new([.. known.Select(row => times[row])], [.. known.Select(row => values[row])]);
        foreach (var (time, _) in Track.Times.Zip(Track.Times.Skip(1)).Where(pair => pair.First == pair.Second))
            throw new InputException($"the input '{name}' has two values at t = {Numbers.Text(time)}");

        var blankRuns = rows.Zip(rows.Skip(1))
            .Count(pair =>
                double.IsNaN(values[pair.Second])
                && !double.IsNaN(values[pair.First])
                && times[pair.Second] < Track.Times[^1]
            );
        var gaps = blankRuns + longGaps;
        _gapNote =
            gaps == 0
                ? null
                : $"the input '{name}' has {Numbers.Count(gaps, "gap")}, bridged from the values on either side";
        (_name, Origin) = (name, origin);
    }

    public Track Track { get; }

    /// <summary>The date of time 0, if the series has dates.</summary>
    public DateOnly? Origin { get; }

    public static InputSeries Of(string name, IEnumerable<double> times, IEnumerable<double> values) =>
        new(name, [.. times], [.. values], 0, null);

    public static InputSeries Of(string name, Series series, DateOnly? origin)
    {
        if (series.Count == 0)
            throw new InputException($"the series for the input '{name}' has no values");
        if (series.Columns.Count > 1 && Names.Find(name, series.Columns) is null)
        {
            throw new InputException(
                $"the series for the input '{name}' has the columns {Notes.Listed(series.Columns)}. "
                    + $"Choose one with Select({Advice.Quoted(series.Columns[0])})"
            );
        }

        var column = (series.Columns.Count > 1 ? series.Select(name) : series).Only;
        // A joined series has empty rows on the other's dates, which are no gaps.
        var own = Enumerable
            .Range(0, series.Count)
            .Where(row => column.Periods[row] != Coverage.Unknown || !double.IsNaN(column.Values[row]))
            .ToArray();
        var dates = Array.ConvertAll(own, row => series.Dates[row]);
        var zero = origin ?? series.Dates[0];
        var steps = Coverage.Implied(dates);
        var longGaps = Enumerable
            .Range(1, Math.Max(0, dates.Length - 1))
            .Count(row => dates[row].DayNumber - dates[row - 1].DayNumber > steps[row].Before);
        return new(
            name,
            Array.ConvertAll(dates, date => (double)(date.DayNumber - zero.DayNumber)),
            column.At(own).Values,
            longGaps,
            zero
        );
    }

    /// <summary>What to say of a run that reads it between two times.</summary>
    public IEnumerable<string> Warnings(double from, double to)
    {
        var (first, last) = (Track.Times[0], Track.Times[^1]);
        if (_gapNote is not null)
            yield return _gapNote;
        if (from < first)
        {
            yield return $"the input '{_name}' starts at t = {Numbers.Text(first)}, "
                + "and has its first value before that";
        }

        if (to > last)
            yield return $"the input '{_name}' ends at t = {Numbers.Text(last)}, and keeps its last value after that";
    }
}
