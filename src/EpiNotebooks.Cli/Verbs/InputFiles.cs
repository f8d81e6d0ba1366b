namespace EpiNotebooks.Cli;

/// <summary>
/// Reads the files that arguments name. An --input is a dated series, or a table with times. No flag of a verb applies
/// to these files, so none is advised.
/// </summary>
internal static class InputFiles
{
    public static Model Attach(Model model, string argument, DateOnly? origin, Terminal terminal)
    {
        if (argument.Split('=', 2) is not [{ Length: > 0 } name, { Length: > 0 } path])
        {
            throw new InputException(
                $"--input takes name=FILE, as in --input news=tweets.csv, but got '{Names.Shortened(argument)}'"
            );
        }

        try
        {
            var (withInput, notes) = Advice.ForFlags([], () => WithInput(model, name, path, origin));
            foreach (var note in notes)
                terminal.Note($"note: {path}: {note}");
            return withInput;
        }
        catch (InputException error)
        {
            throw new InputException($"--input {name}: {error.Message}");
        }
    }

    /// <summary>For --set with a name that has indices.</summary>
    public static Model WithTable(Model model, string name, string path, Terminal terminal)
    {
        var table = Advice.ForFlags([], () => NumberTable.Read(path));
        foreach (var note in table.Notes)
            terminal.Note($"note: {path}: {note}");
        return InputFile.Naming(path, () => model.With(name, table));
    }

    private static (Model, IEnumerable<string>) WithInput(Model model, string name, string path, DateOnly? origin)
    {
        NumberTable table;
        try
        {
            table = NumberTable.Read(path);
        }
        catch (InputException) when (IsSeries(path))
        {
            return FromSeries(model, name, path, origin);
        }
        return Times(table) is { } times
            ? FromTable(model, name, table, times, origin)
            : FromSeries(model, name, path, origin);
    }

    private static bool IsSeries(string path)
    {
        try
        {
            return Series.Read(path).Count > 0;
        }
        catch (InputException)
        {
            // What is wrong with it as a table is then the cause to name, whether it has dates or times.
            return false;
        }
    }

    /// <summary>The column of numbers named t or time. Null if there is none, or the table has dates instead.</summary>
    private static string? Times(NumberTable table)
    {
        var times = table.Columns.FirstOrDefault(heading =>
            Vocabulary.Time.IsMatch(heading) || Vocabulary.Day.IsMatch(heading)
        );
        var hasDates =
            table.Labels.Any(label => DateSpellings.Read(label).IsDate) || table.Columns.Any(Vocabulary.Year.IsMatch);
        return times == "t" || !hasDates ? times : null;
    }

    private static (Model, IEnumerable<string>) FromTable(
        Model model,
        string name,
        NumberTable table,
        string times,
        DateOnly? origin
    )
    {
        var values = table[Column(name, [.. table.Columns.Except([times])])];
        string[] unused = origin is null ? [] : [$"'{times}' gives the times, so --origin is not used"];
        return (model.With(name, table[times], values), [.. table.Notes, .. unused]);
    }

    private static (Model, IEnumerable<string>) FromSeries(Model model, string name, string path, DateOnly? origin)
    {
        var series = Series.Read(path);
        return (model.With(name, series.Select(Column(name, [.. series.Columns])), origin), series.Notes);
    }

    private static string Column(string name, string[] columns) =>
        columns switch
        {
            [] => throw new InputException("the file has times but no values"),
            [var only] => only,
            _ => Names.Find(name, columns)
                ?? throw new InputException(
                    $"the file has the columns {Notes.Listed(columns)}. Keep one, or name one '{name}'"
                ),
        };
}
