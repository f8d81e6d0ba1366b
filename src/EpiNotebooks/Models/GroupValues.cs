namespace EpiNotebooks;

/// <summary>Fits a vector or a matrix to the elements of a name that has indices.</summary>
internal static class GroupValues
{
    public static (int Slot, double Value)[] FromVector(ModelDefinition model, string name, IEnumerable<double> values)
    {
        var family = Find(model, name);
        if (values is ColumnValues column)
            return Slots(model, family, new TableValues(model, family).From(column.Table.Written, column.Column));
        double[] given = [.. values];
        return Slots(model, Sized(family, given.Length), given);
    }

    public static (int Slot, double Value)[] FromMatrix(ModelDefinition model, string name, double[,] values) =>
        Slots(model, Sized(Find(model, name), values.GetLength(0), values.GetLength(1)), values.Cast<double>());

    public static (int Slot, double Value)[] FromTable(ModelDefinition model, string name, NumberTable table)
    {
        var family = Find(model, name);
        return Slots(model, family, new TableValues(model, family).From(table.Written));
    }

    private static Family Find(ModelDefinition model, string name) =>
        model.Lowered.Families.Find(name)
        ?? throw new InputException(
            model.Find(name) is null
                ? Names.Unknown(name, model.Lowered.Families.All.Select(family => family.Name), "vector or matrix")
                : $"'{Names.Shortened(name)}' has no index, so it takes no list of values"
        );

    private static Family Sized(Family family, params int[] given) =>
        family.Indices.Select(index => index.Count).SequenceEqual(given) ? family : throw family.WrongSize(given);

    private static (int, double)[] Slots(ModelDefinition model, Family family, IEnumerable<double> values) =>
        [.. family.Elements.Select(model.Slot).Zip(values)];
}
