namespace EpiNotebooks;

/// <summary>Fits a vector or a matrix to the elements of a name that has indices.</summary>
internal static class GroupValues
{
    public static (int Slot, double Value)[] FromVector(ModelDefinition model, string name, double[] values) =>
        Slots(model, FamilyOf(model, name, values.Length), values);

    public static (int Slot, double Value)[] FromMatrix(ModelDefinition model, string name, double[,] values) =>
        Slots(model, FamilyOf(model, name, values.GetLength(0), values.GetLength(1)), values.Cast<double>());

    public static (int Slot, double Value)[] FromTable(ModelDefinition model, string name, NumberTable table)
    {
        var family = Find(model, name);
        if (family.Indices.Length == 1)
            return FromVector(model, name, Vector(family, table));
        var matrix = table.ToMatrix();
        FamilyOf(model, name, matrix.RowCount, matrix.ColumnCount);
        var (rows, columns) = (Order(family.Indices[0], table.Labels), Order(family.Indices[1], table.Columns));
        var isSameIndex = family.Indices[0] == family.Indices[1];
        if (isSameIndex && columns is null && table.Labels.Order().SequenceEqual(table.Columns.Order()))
            columns = [.. table.Labels.Select(label => table.Columns.ToList().IndexOf(label))];
        rows ??= isSameIndex && table.Labels.Count == 0 ? columns : null;
        var values =
            from row in rows ?? Enumerable.Range(0, matrix.RowCount)
            from column in columns ?? Enumerable.Range(0, matrix.ColumnCount)
            select matrix[row, column];
        return Slots(model, family, values);
    }

    /// <summary>The only column, the column with the family's name, or the only row.</summary>
    private static double[] Vector(Family family, NumberTable table)
    {
        var matrix = table.ToMatrix();
        var column = table.Columns is [var only] ? only : Names.Find(family.Name, table.Columns);
        if (column is null && matrix.RowCount > 1)
        {
            throw new InputException(
                $"{family.Shape} takes one column, but the table has {Notes.Listed(table.Columns)}. "
                    + $"Keep one, or name one '{family.Name}'"
            );
        }
        double[] values = column is null ? [.. matrix.Row(0)] : [.. table[column]];
        var order = Order(family.Indices[0], column is null ? table.Columns : table.Labels);
        return order is null ? values : Array.ConvertAll(order, place => values[place]);
    }

    /// <summary>Where each value of an index is among some labels. Null if they are other words, or none.</summary>
    private static int[]? Order(GroupIndex index, IReadOnlyList<string> labels)
    {
        var places = Array.ConvertAll(index.Values, value =>
            labels.ToList().FindIndex(label => label.Equals(value, StringComparison.OrdinalIgnoreCase))
        );
        if (labels.Count != index.Count || places.Index().All(each => each.Item < 0 || each.Item == each.Index))
            return null;
        return !places.Contains(-1) ? places
            : index.IsNumeric ? null
            : throw new InputException(
                $"the table's labels, {Notes.Listed(labels)}, are only in part the values of '{index.Name.Text}', "
                    + "and in another order"
            );
    }

    private static Family Find(ModelDefinition model, string name) =>
        model.Lowered.Families.Find(name)
        ?? throw new InputException(
            model.Find(name) is null
                ? Names.Unknown(name, model.Lowered.Families.All.Select(family => family.Name), "vector or matrix")
                : $"'{Names.Shortened(name)}' has no index, so it takes no list of values"
        );

    private static Family FamilyOf(ModelDefinition model, string name, params int[] given)
    {
        var family = Find(model, name);
        int[] wanted = [.. family.Indices.Select(index => index.Count)];
        return wanted.SequenceEqual(given)
            ? family
            : throw new InputException(
                $"{family.Shape} takes {string.Join(" by ", wanted)} values, but got {string.Join(" by ", given)}"
            );
    }

    private static (int, double)[] Slots(ModelDefinition model, Family family, IEnumerable<double> values) =>
        [.. family.Elements.Select(model.Slot).Zip(values)];
}
