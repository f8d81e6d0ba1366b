namespace EpiNotebooks;

/// <summary>
/// The values that a table has for the elements of a name. Rows and columns are matched by their labels, wherever
/// those stand. Only where there are none does position count.
/// </summary>
internal sealed class TableValues(ModelDefinition model, Family family)
{
    public double[] From(TableColumn[] table) =>
        family.Indices switch
        {
            [var index] => Vector(index, RunsAcross(index, table) ? Transposed(table) : table),
            _ when Listed(table) is { } listed => listed,
            [var down, var across] => Matrix(down, across, WithHeadings(table, down.Count)),
            _ => throw new InputException($"{family.Shape} takes a column of labels for each index, and one of values"),
        };

    /// <summary>From one column that was chosen already.</summary>
    public double[] From(TableColumn[] table, TableColumn values) =>
        family.Indices is [var index]
            ? Vector(index, table, values)
            : Listed(table, values) ?? throw family.WrongSize(values.Cells.Length);

    private static TableColumn[] Numeric(IEnumerable<TableColumn> table) =>
        [.. table.Where(column => column.Values is not null && !Row.IsBlank(column.Cells))];

    private static TableColumn Headings(IEnumerable<TableColumn> columns) =>
        new("", [.. columns.Select(column => column.Heading)], null);

    private static bool HeadingsCover(GroupIndex index, TableColumn[] table) =>
        new LabelMatch(index, Headings(Numeric(table)).Cells).Found == index.Count;

    private static bool RunsAcross(GroupIndex index, TableColumn[] table)
    {
        var (rows, columns) = (table[0].Cells.Length, Numeric(table).Length);
        var isLabelledDown = table.Any(column => column.Values is null && new LabelMatch(index, column.Cells).Covers);
        return !isLabelledDown
            && (
                HeadingsCover(index, table)
                || rows < index.Count && (columns >= index.Count || rows == 1 && columns > 1)
            );
    }

    private static TableColumn[] Transposed(TableColumn[] table)
    {
        var (numeric, names) = (Numeric(table), table.FirstOrDefault(column => column.Values is null));
        var rows = Enumerable
            .Range(0, table[0].Cells.Length)
            .Select(row => new TableColumn(
                names?.Cells[row] ?? "",
                Array.ConvertAll(numeric, column => column.Cells[row]),
                Array.ConvertAll(numeric, column => column.Values![row])
            ));
        return [Headings(numeric), .. rows];
    }

    /// <summary>Headings that are all numbers look like one row too many.</summary>
    private static TableColumn[] WithHeadings(TableColumn[] table, int rows) =>
        table[0].Cells.Length == rows + 1 && table.All(column => column is { Heading: "", Values: not null })
            ? Array.ConvertAll(table, column => new TableColumn(
                column.Cells[0],
                column.Cells[1..],
                column.Values![1..]
            ))
            : table;

    private static bool IsNamedAs(GroupIndex index, TableColumn column) =>
        column.Heading.Equals(index.Name.Text, StringComparison.OrdinalIgnoreCase);

    private static bool OnlyCounts(GroupIndex index, TableColumn column) =>
        LabelMatch.AreCounted(column.Cells)
        && (column.Heading == "" || Vocabulary.Identifier.IsMatch(column.Heading))
        && !IsNamedAs(index, column);

    private double[] Vector(GroupIndex index, TableColumn[] table, TableColumn? values = null)
    {
        values ??= NamedOrOnly(Numeric(table));
        var labels = Labels(index, table.Where(column => column != values));
        values ??= ValuesAmong(table.Where(column => column != labels?.Column && !OnlyCounts(index, column)));
        if (labels is var (_, order))
            return Array.ConvertAll(order, row => values.Values![row]);
        RequireNoLabels(
            index,
            table.Where(column => column != values),
            before: table.TakeWhile(column => column != values)
        );
        return values.Cells.Length == index.Count ? values.Values! : throw family.WrongSize(values.Cells.Length);
    }

    private double[] Matrix(GroupIndex down, GroupIndex across, TableColumn[] table)
    {
        if (down == across || HeadingsCover(across, table) || !HeadingsCover(down, table))
            return [.. Grid(down, across, table).SelectMany(row => row)];
        var turned = Grid(across, down, table);
        return [.. Enumerable.Range(0, down.Count).SelectMany(column => turned.Select(row => row[column]))];
    }

    private double[][] Grid(GroupIndex down, GroupIndex across, TableColumn[] table)
    {
        // Numbers can be labels only in a column that is left over.
        var numeric = Numeric(table);
        var places = new LabelMatch(across, Headings(numeric).Cells).Places;
        var spare =
            numeric.Length <= across.Count ? []
            : HeadingsCover(across, table) ? numeric.Where((_, column) => places[column] < 0).ToArray()
            : numeric[..1];
        TableColumn[] others = [.. table.Except(numeric), .. spare];
        var labels = Labels(down, others);
        if (labels is null)
            RequireNoLabels(down, others, before: spare.Intersect(table.Take(1)));

        numeric =
        [
            .. numeric.Where(each => each != labels?.Column && !(spare.Contains(each) && OnlyCounts(down, each))),
        ];
        var (rows, columns) = (labels?.Order, Labels(across, [Headings(numeric)])?.Order);
        if (columns is null)
            RequireNoLabels(across, [Headings(numeric)], before: []);
        var (height, width) = (rows?.Length ?? table[0].Cells.Length, columns?.Length ?? numeric.Length);
        if (height != down.Count || width != across.Count)
            throw family.WrongSize(height, width);

        // A square that is labelled on one side has the same order on the other.
        if (down == across && (rows ?? columns) is { } shared && shared.Max() < down.Count)
            (rows, columns) = (rows ?? shared, columns ?? shared);
        var ordered = columns is null ? numeric : Array.ConvertAll(columns, column => numeric[column]);
        return
        [
            .. (rows ?? Enumerable.Range(0, height)).Select(row =>
                Array.ConvertAll(ordered, column => column.Values![row])
            ),
        ];
    }

    /// <summary>One row for each element, with a column of labels for each index. Null for any other table.</summary>
    private double[]? Listed(TableColumn[] table, TableColumn? values = null)
    {
        if (table[0].Cells.Length <= family.Indices.Max(index => index.Count))
            return null;
        values ??= NamedOrOnly(Numeric(table));
        var left = table.Where(column => column != values).ToList();
        var matches = new List<int[]>();
        foreach (var index in family.Indices)
        {
            var labels = left.Where(column =>
                    !family.Indices.Any(other => other.Name.Text != index.Name.Text && IsNamedAs(other, column))
                )
                .FirstOrDefault(column => new LabelMatch(index, column.Cells).Covers);
            if (labels is null)
                return null;
            left.Remove(labels);
            matches.Add(new LabelMatch(index, labels.Cells).Places);
        }
        values ??= ValuesAmong(left);
        var byElement = Enumerable
            .Range(0, values.Cells.Length)
            .ToLookup(row => string.Join(',', matches.Select(places => places[row])), row => values.Values![row]);
        return [.. Family.Places(family.Indices).Zip(family.Elements, Only)];

        double Only(int[] places, string element) =>
            byElement[string.Join(',', places)].ToArray() switch
            {
                [var only] => only,
                var rows => throw new InputException(
                    $"the table has {rows.Length} rows for {element}, but must have one"
                ),
            };
    }

    private TableColumn? NamedOrOnly(TableColumn[] numeric) =>
        numeric is [var only]
            ? only
            : Array.Find(numeric, column => column.Heading == Names.Find(family.Name, Headings(numeric).Cells));

    private TableColumn ValuesAmong(IEnumerable<TableColumn> columns) =>
        NamedOrOnly(Numeric(columns))
        ?? throw new InputException(
            $"{family.Shape} takes one column or row of values, but the table has {Numeric(columns).Length}. "
                + $"Keep one, or name one '{family.Name}'"
        );

    /// <summary>
    /// The column that has each value of an index once, and the row of each value. Null if there is none.
    /// </summary>
    private (TableColumn Column, int[] Order)? Labels(GroupIndex index, IEnumerable<TableColumn> columns)
    {
        var best = columns
            .Where(column => IsNamedAs(index, column) || column.Values is null || model.Find(column.Heading) is null)
            .Where(column => !OnlyCounts(index, column) || column.Cells.All(cell => index.PlaceOf(cell) >= 0))
            .Select(column => (Column: column, Match: new LabelMatch(index, column.Cells)))
            .Where(each => each.Match.IsOneToOne)
            .GroupBy(each =>
                (!IsNamedAs(index, each.Column), OnlyCounts(index, each.Column), each.Column.Values is not null)
            )
            .MinBy(rank => rank.Key)
            ?.Select(each => (each.Column, each.Match.Order))
            .ToArray();
        return best is null ? null
            : best.All(each => each.Order.SequenceEqual(best[0].Order)) ? best[0]
            : throw new InputException(
                $"more than one column could hold the labels of '{index.Name.Text}'. "
                    + $"Name the right one '{index.Name.Text}'"
            );
    }

    /// <param name="index">What the labels would have had to match.</param>
    /// <param name="columns">Those that do not hold the values.</param>
    /// <param name="before">Those that stand before the values, where distinct whole numbers are labels too.</param>
    private void RequireNoLabels(GroupIndex index, IEnumerable<TableColumn> columns, IEnumerable<TableColumn> before)
    {
        var nearest = columns
            .Where(column => !OnlyCounts(index, column) && (IsNamedAs(index, column) || LooksLikeLabels(column)))
            .Select(column => new LabelMatch(index, column.Cells))
            .MaxBy(match => match.Found);
        if (nearest is not null)
            throw nearest.Mismatch();

        bool LooksLikeLabels(TableColumn column) =>
            column.Values is not { } numbers
                ? column.Cells.Distinct().Count() > 1
                : model.Find(column.Heading) is null
                    && (before.Contains(column) || Vocabulary.Age.IsMatch(column.Heading))
                    && numbers.All(number => double.IsInteger(number) || double.IsNaN(number))
                    && column.Cells.Distinct().Count() == numbers.Length;
    }
}
