namespace EpiNotebooks;

/// <summary>Adds up the rows of each date, but for those that are totals of the others.</summary>
internal sealed class SummedRows(ValueColumns values, int[] labels)
{
    private const double RoundingShare = 1e-9;

    // One bit each.
    private const int MostLabels = 64;

    // Under each date, the rows are added up apart by which of their labels say "total".
    private readonly Dictionary<DateOnly, List<Group>> _dates = [];

    private readonly Dictionary<ulong, HiddenTotals> _hidden = [];

    public static Dictionary<DateOnly, double[]> Collect(
        IEnumerable<(DateOnly Date, string[] Cells)> rows,
        ValueColumns values,
        int[] labels,
        Notes notes
    )
    {
        var sums = new SummedRows(values, labels);
        foreach (var (date, cells) in rows)
            sums.Add(date, cells);
        return sums.Finish(rows, notes);
    }

    private ulong TotalsAmong(string[] cells)
    {
        var totals = 0UL;
        for (var label = 0; label < Math.Min(labels.Length, MostLabels); label++)
        {
            if (Vocabulary.Total.IsMatch(cells[labels[label]]))
                totals |= 1UL << label;
        }
        return totals;
    }

    private void Add(DateOnly date, string[] cells)
    {
        var (totals, row) = (TotalsAmong(cells), values.Read(cells));
        if (!_dates.TryGetValue(date, out var groups))
            _dates[date] = groups = [];
        var group = groups.Find(each => each.Totals == totals);
        if (group is null)
            groups.Add(group = new Group(totals, cells, values.Places.Length));
        if (!_hidden.TryGetValue(totals, out var hidden))
            _hidden[totals] = hidden = new();
        hidden.Add(LabelsOf(cells, group.Count), row[0]);
        group.Add(row);
    }

    private Dictionary<DateOnly, double[]> Finish(IEnumerable<(DateOnly Date, string[] Cells)> allRows, Notes notes)
    {
        var finest = _dates.ToDictionary(
            each => each.Key,
            each => each.Value.MinBy(group => ulong.PopCount(group.Totals))!
        );
        var totals = _dates
            .SelectMany(each =>
                each.Value.Where(group => group != finest[each.Key]).Select(group => (Date: each.Key, Group: group))
            )
            .ToArray();
        if (totals.Length > 0)
        {
            var rows = totals.Sum(each => each.Group.Count);
            notes.Add(
                $"{Numbers.Count(rows, "row")} of totals, such as {Row.Quoted(Labels(totals[0].Group.First))}, "
                    + $"{(rows == 1 ? "is" : "are")} not added in"
            );
        }
        var misfits = totals.Where(each => !Agree(each.Group.Sums[0], finest[each.Date].Sums[0])).ToArray();
        if (misfits is [var (date, group), ..])
        {
            notes.Add(
                $"on {Series.Iso(date)} the parts of '{values.Table.Header[values.Places[0]]}' add up to "
                    + $"{Numbers.Text(finest[date].Sums[0])}, "
                    + $"but its total says {Numbers.Text(group.Sums[0])}. "
                    + $"To use the totals, choose them with {ChoiceOf(group)}"
            );
        }
        NoteHiddenTotals(allRows, finest, notes);
        NoteAbsentRows(finest, notes);
        if (finest.Values.Any(each => each.SkippedMissing))
            notes.Add("missing values are skipped in the sums");
        return finest.ToDictionary(each => each.Key, each => each.Value.Sums);
    }

    /// <summary>A region that did not report makes a sum look like a fall in cases.</summary>
    private static void NoteAbsentRows(Dictionary<DateOnly, Group> sums, Notes notes)
    {
        var most = sums.Values.Select(group => group.Count).DefaultIfEmpty().Max();
        var fewer = sums.Where(each => each.Value.Count < most).Select(each => each.Key).ToArray();
        if (fewer.Length == 0)
            return;
        var first = fewer.Min();
        notes.Add(
            $"the sums have up to {most} rows, but fewer on {Numbers.Count(fewer.Length, "date")}: "
                + $"{Series.Iso(first)} has {sums[first].Count}"
        );
    }

    /// <summary>Only a file with a suspect label pays for this second pass.</summary>
    private void NoteHiddenTotals(
        IEnumerable<(DateOnly Date, string[] Cells)> rows,
        Dictionary<DateOnly, Group> sums,
        Notes notes
    )
    {
        if (sums.Count == 0)
            return;
        var hidden = _hidden[sums.Values.CountBy(group => group.Totals).MaxBy(each => each.Value).Key];
        var parts = hidden.Suspects().ToDictionary(label => label, _ => new Dictionary<DateOnly, double>());
        if (parts.Count == 0)
            return;
        var seen = new Dictionary<DateOnly, int>();
        foreach (var (date, cells) in rows.Where(row => TotalsAmong(row.Cells) == sums[row.Date].Totals))
        {
            var place = seen.GetValueOrDefault(date);
            seen[date] = place + 1;
            foreach (var label in LabelsOf(cells, place).Where(parts.ContainsKey))
            {
                if (values.Read(cells)[0] is var value and not double.NaN)
                    parts[label][date] = parts[label].GetValueOrDefault(date) + value;
            }
        }
        foreach (var ((column, label), part) in parts)
        {
            if (
                !hidden.IsTotal(
                    sums.Select(each => (part.GetValueOrDefault(each.Key), each.Value.Sums[0], each.Value.Count))
                )
            )
            {
                continue;
            }

            var cure = column < 0 ? "delete it" : $"choose it with {Cures.Where(values.Table.Header[column], label)}";
            notes.Add(HiddenTotals.Note(label, cure));
        }
    }

    /// <summary>A row with no label goes by its place among those of its date.</summary>
    private IEnumerable<(int Column, string Label)> LabelsOf(string[] cells, int place) =>
        labels.Length == 0 ? [(-1, $"row {place + 1} of each date")] : labels.Select(column => (column, cells[column]));

    private string ChoiceOf(Group totals)
    {
        var column = labels.FirstOrDefault(label => Vocabulary.Total.IsMatch(totals.First[label]), labels[0]);
        return Cures.Where(values.Table.Header[column], totals.First[column]);
    }

    private string[] Labels(string[] cells) =>
        labels.Length == 0 ? cells : Array.ConvertAll(labels, label => cells[label]);

    private static bool Agree(double first, double second) =>
        !(Math.Abs(first - second) > RoundingShare * Math.Abs(second));

    private sealed class Group(ulong totals, string[] first, int width)
    {
        public ulong Totals { get; } = totals;
        public string[] First { get; } = first;
        public double[] Sums { get; } = [.. Enumerable.Repeat(double.NaN, width)];
        public int Count { get; private set; }

        public bool SkippedMissing { get; private set; }

        public void Add(double[] row)
        {
            for (var column = 0; column < row.Length; column++)
            {
                var (isMissing, wasMissing) = (double.IsNaN(row[column]), double.IsNaN(Sums[column]));
                SkippedMissing |= Count > 0 && isMissing != wasMissing;
                if (!isMissing)
                    Sums[column] = row[column] + (wasMissing ? 0 : Sums[column]);
            }
            Count++;
        }
    }
}
