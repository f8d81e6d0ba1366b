namespace EpiNotebooks;

/// <summary>The rows that <see cref="ReadOptions.Where"/> keeps. Case does not matter.</summary>
internal sealed class RowFilter(RawTable table, IReadOnlyList<(string Column, string Value)> conditions)
{
    private readonly (int Column, HashSet<string> Values)[] _tests =
    [
        .. conditions
            .GroupBy(each => table.Column(each.Column), each => each.Value.Trim())
            .Select(group => (group.Key, group.ToHashSet(StringComparer.OrdinalIgnoreCase))),
    ];

    public bool Keeps(string[] row)
    {
        foreach (var (column, values) in _tests)
        {
            if (!values.Contains(row[column]))
                return false;
        }

        return true;
    }

    /// <summary>A table made for print gives a label once, and leaves it blank in the rows below.</summary>
    public void NoteUnlabelled(Notes notes)
    {
        foreach (var (column, values) in _tests.Where(test => !test.Values.Contains("")))
        {
            // Only a table that shows the habit early pays for another pass.
            if (table.Sample.All(row => row[column] != ""))
                continue;
            var (unlabelled, isUnderKept) = (new RowTally(), false);
            foreach (var row in table.Rows())
            {
                if (row[column] != "")
                    isUnderKept = values.Contains(row[column]);
                else if (isUnderKept && Row.HasNumber(row))
                    unlabelled.Add(row);
            }
            notes.LeftOut(
                unlabelled,
                $"with a blank '{table.Header[column]}', under one that {Cures.Given("Where")} keeps,"
            );
        }
    }

    public InputException NothingKept()
    {
        foreach (var (column, values) in _tests)
        {
            var present = table.Rows().Select(row => row[column]).Distinct().Take(5000).ToArray();
            if (!present.Any(values.Contains))
            {
                return new InputException(
                    $"no row has this {table.Header[column]}: {Names.Unknown(values.First(), present, "value")}"
                );
            }
        }
        return new InputException(
            _tests.Length == 0 ? "no row has a date" : "no dated row meets all the conditions together"
        );
    }
}
