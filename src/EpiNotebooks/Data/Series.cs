using System.Globalization;

namespace EpiNotebooks;

/// <summary>Named columns of numbers by date, in ascending order. A missing value is NaN. It is immutable.</summary>
public sealed class Series
{
    private readonly DateOnly[] _dates;
    private readonly string[] _names;
    private readonly double[][] _columns;

    internal Series(DateOnly[] dates, string[] names, double[][] columns, IEnumerable<string> notes) =>
        (_dates, _names, _columns, Notes) = (dates, names, columns, [.. notes]);

    public IReadOnlyList<DateOnly> Dates => _dates.AsReadOnly();

    public IReadOnlyList<string> Columns => _names.AsReadOnly();

    /// <summary>How the file was read, where that was not plain.</summary>
    public IReadOnlyList<string> Notes { get; }

    public int Count => _dates.Length;

    /// <summary>The only column.</summary>
    public IReadOnlyList<double> Values => _names.Length == 1 ? _columns[0].AsReadOnly()
        : throw new InputException($"the series has {_names.Length} columns. Choose one, as in Select(\"{_names[0]}\")");

    public IReadOnlyList<double> this[string column] => _columns[Place(column)].AsReadOnly();

    /// <summary>Reads a CSV, TSV or Excel file, as an agency or a spreadsheet saved it.</summary>
    /// <exception cref="InputException">It cannot be read, or could be read in two ways. The message names the option that settles it.</exception>
    public static Series Read(string path, ReadOptions? options = null) => SeriesReader.Read(InputFile.ReadData(path), path, options ?? new());

    /// <summary>From values that are this many days apart.</summary>
    public static Series Of(string name, IEnumerable<double> values, DateOnly start, int every = 1)
    {
        double[] column = [.. values];
        return every >= 1 ? new([.. column.Select((_, row) => start.AddDays(row * every))], [name], [column], [])
            : throw new InputException($"every is {every}, but must be 1 or more");
    }

    public Series Select(params string[] columns) =>
        columns.Length > 0
            ? new(_dates, [.. columns.Select(column => _names[Place(column)])], [.. columns.Select(column => _columns[Place(column)])], Notes) : this;

    public Series Where(Func<DateOnly, bool> keep)
    {
        var rows = Enumerable.Range(0, Count).Where(row => keep(_dates[row])).ToArray();
        return new(Array.ConvertAll(rows, row => _dates[row]), _names,
            Array.ConvertAll(_columns, column => Array.ConvertAll(rows, row => column[row])), Notes);
    }

    /// <summary>The rows from one date to another, both included, as in <c>Between("2009-06-01", "2009-12-31")</c>.</summary>
    public Series Between(string from, string to) =>
        (Date(from), Date(to)) is var (first, last) && Where(date => date >= first && date <= last) is { Count: > 0 } window
        ? window : throw new InputException($"there is no row from {from} to {to} in the {ToString().ToLowerInvariant()}");

    /// <summary>The columns of both, on every date of either.</summary>
    public Series Join(Series other)
    {
        if (_names.Intersect(other._names).FirstOrDefault() is { } shared)
            throw new InputException($"both series have a column '{shared}'. Rename one with Named");
        DateOnly[] dates = [.. _dates.Union(other._dates).Order()];
        return new(dates, [.. _names, .. other._names], [.. On(dates), .. other.On(dates)], Notes.Union(other.Notes));
    }

    public Series Named(params string[] names) => names.Distinct().Count() == _names.Length && names.Length == _names.Length
        ? new(_dates, [.. names], _columns, Notes) : throw new InputException($"the series needs {_names.Length} different names");

    /// <summary>One column that adds up all columns. It is missing where any of them is.</summary>
    public Series Sum(string name) => new(_dates, [name], [[.. _dates.Select((_, row) => _columns.Sum(column => column[row]))]], Notes);

    public Series Map(Func<double, double> change) => Changed(column => [.. column.Select(value => double.IsNaN(value) ? value : change(value))]);

    /// <summary>From cumulative counts to new ones. The first is missing, as is any next to a gap. A fall gives a negative count.</summary>
    public Series NewCounts() => Changed(column =>
        [.. column.Select((value, row) => row == 0 || _dates[row].DayNumber - _dates[row - 1].DayNumber > 1.2 * Spacing ? double.NaN
            : value - column[row - 1])]);

    /// <summary>A value for every day, from a natural cubic spline through those that are not missing.</summary>
    public Series Interpolated()
    {
        DateOnly[] days = Count == 0 ? [] : [.. Enumerable.Range(0, _dates[^1].DayNumber - _dates[0].DayNumber + 1).Select(_dates[0].AddDays)];
        return new(days, _names, Array.ConvertAll(_columns, column =>
        {
            var known = _dates.Zip(column, (date, value) => (Day: (double)date.DayNumber, Value: value))
                .Where(each => !double.IsNaN(each.Value)).ToArray();
            if (known.Length < 2) throw new InputException("a spline needs at least 2 values");
            var spline = MathNet.Numerics.Interpolation.CubicSpline.InterpolateNatural(known.Select(each => each.Day),
                known.Select(each => each.Value));
            return Array.ConvertAll(days,
                day => day.DayNumber < known[0].Day || day.DayNumber > known[^1].Day ? double.NaN : spline.Interpolate(day.DayNumber));
        }), Notes);
    }

    /// <summary>The column date, in ISO form, and then the others. A missing value is empty.</summary>
    public string ToCsv()
    {
        using var writer = new StringWriter { NewLine = "\n" };
        WriteCsv(writer);
        return writer.ToString();
    }

    public override string ToString() =>
        $"Series of {Numbers.Count(Count, "row")}" + (Count == 0 ? "" : $" from {Iso(_dates[0])} to {Iso(_dates[^1])}");

    /// <summary>The usual number of days from one row to the next.</summary>
    internal int Spacing => field > 0 ? field
        : field = _dates.Zip(_dates.Skip(1), (a, b) => b.DayNumber - a.DayNumber).DefaultIfEmpty(1).CountBy(gap => gap).MaxBy(gap => gap.Value).Key;

    internal static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    internal static DateOnly Date(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var date)
        ? date : throw new InputException($"'{Names.Shortened(text)}' is not a date such as 2009-06-01");

    internal void WriteCsv(TextWriter writer)
    {
        writer.WriteLine(string.Join(',', _names.Select(Csv.Cell).Prepend("date")));
        for (var row = 0; row < Count; row++)
            writer.WriteLine(string.Join(',',
                _columns.Select(column => double.IsNaN(column[row]) ? "" : Numbers.Exact(column[row])).Prepend(Iso(_dates[row]))));
    }

    private int Place(string column) => Array.IndexOf(_names, _names.Contains(column) ? column : Names.Require(column, _names, "column"));

    private Series Changed(Converter<double[], double[]> change) => new(_dates, _names, Array.ConvertAll(_columns, change), Notes);

    private IEnumerable<double[]> On(DateOnly[] dates) =>
        _columns.Select(column => Array.ConvertAll(dates, date => Array.BinarySearch(_dates, date) is >= 0 and var row ? column[row] : double.NaN));
}
