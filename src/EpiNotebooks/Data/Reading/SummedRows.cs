namespace EpiNotebooks;

/// <summary>Adds up the rows of each date, but for those that are totals of the others.</summary>
internal sealed class SummedRows(ValueColumns values, int[] labels)
{
    private const double RoundingShare = 1e-9;

    // One bit each.
    private const int MostLabels = 64;

    // Under each date, the rows are added up apart by which of their labels say "total".
    private readonly Dictionary<DateOnly, List<Group>> _dates = [];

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
        return sums.Finish(notes);
    }

    private void Add(DateOnly date, string[] cells)
    {
        var totals = 0UL;
        for (var label = 0; label < Math.Min(labels.Length, MostLabels); label++)
        {
            if (Vocabulary.Total.IsMatch(cells[labels[label]]))
                totals |= 1UL << label;
        }
        if (!_dates.TryGetValue(date, out var groups))
            _dates[date] = groups = [];
        var group = groups.Find(each => each.Totals == totals);
        if (group is null)
            groups.Add(group = new Group(totals, cells, values.Places.Length));
        group.Add(cells, values.Read(cells));
    }

    private Dictionary<DateOnly, double[]> Finish(Notes notes)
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
                    + $"but its total says {Numbers.Text(group.Sums[0])}. To use the totals, choose them with --where"
            );
        }
        NoteHiddenTotal([.. finest.Values], notes);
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

    /// <summary>A total may go by the name of a country. It shows by being half of every sum.</summary>
    private void NoteHiddenTotal(Group[] groups, Notes notes)
    {
        const int LeastRows = 3;
        var telling = Array.FindAll(groups, group => group.Count >= LeastRows && group.Sums[0] > 0);
        if (telling.Length == 0 || !telling.All(group => Agree(2 * group.Largest.Value, group.Sums[0])))
            return;
        notes.Add(
            $"on every date, one row such as {Row.Quoted(Labels(telling[0].Largest.Cells))} equals all the others "
                + "together. "
                + "If it is their total, the sums are twice too large: choose it with --where instead"
        );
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

        /// <summary>By the first column.</summary>
        public (double Value, string[] Cells) Largest { get; private set; } = (0, first);

        public bool SkippedMissing { get; private set; }

        public void Add(string[] cells, double[] row)
        {
            for (var column = 0; column < row.Length; column++)
            {
                var (isMissing, wasMissing) = (double.IsNaN(row[column]), double.IsNaN(Sums[column]));
                SkippedMissing |= Count > 0 && isMissing != wasMissing;
                if (!isMissing)
                    Sums[column] = row[column] + (wasMissing ? 0 : Sums[column]);
            }
            if (row[0] > Largest.Value)
                Largest = (row[0], cells);
            Count++;
        }
    }
}
