namespace EpiNotebooks.Cli;

/// <summary>Reads the files that arguments name. An --input is a dated series, or a table with times.</summary>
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
            var (withInput, notes) = Timed(path) is var (table, times)
                ? FromTable(model, name, table, times, origin)
                : FromSeries(model, name, path, origin);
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
        var table = NumberTable.Read(path);
        foreach (var note in table.Notes)
            terminal.Note($"note: {path}: {note}");
        return model.With(name, table);
    }

    /// <summary>Null for a file with no column of numbers named t or time.</summary>
    private static (NumberTable Table, string Times)? Timed(string path)
    {
        try
        {
            var table = NumberTable.Read(path);
            var times = table.Columns.FirstOrDefault(heading =>
                Vocabulary.Time.IsMatch(heading) || Vocabulary.Day.IsMatch(heading)
            );
            var hasDates =
                table.Labels.Any(label => DateSpellings.Read(label).IsDate)
                || table.Columns.Any(Vocabulary.Year.IsMatch);
            return times is not null && (times == "t" || !hasDates) ? (table, times) : null;
        }
        catch (InputException)
        {
            // The reader of series names the cause as well.
            return null;
        }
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
