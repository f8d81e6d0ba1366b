namespace EpiNotebooks;

/// <summary>
/// The rows of a text file, or of one sheet of a workbook. They can be read more than once, and are not kept.
/// </summary>
/// <param name="Rows">Starts a pass over them.</param>
/// <param name="Separator">Between the cells; for a workbook, none.</param>
internal sealed record Sheet(Func<IEnumerable<string[]>> Rows, char Separator = default)
{
    /// <summary>Unless the options name a sheet, it is the first visible one that suits.</summary>
    public static Sheet Open(byte[] bytes, string name, ReadOptions options, Notes notes, Func<Sheet, bool> suits)
    {
        if (Workbook.Is(bytes))
        {
            if (options.Encoding is not null)
                notes.Add($"a workbook knows its encoding, so {Cures.Given("Encoding")} is not used");
            var workbook = new Workbook(bytes, name);
            if (workbook.HasUncomputedFormulas)
            {
                notes.Add(
                    "the workbook has formulas that were never calculated, which read as missing or as 0. "
                        + "Open it in a spreadsheet program and save it"
                );
            }
            return Choose(workbook, options.Sheet, notes, suits);
        }
        if (options.Sheet is not null)
            notes.Add($"a text file has no sheets, so {Cures.Given("Sheet")} is not used");
        var (format, rewound) = TextFormat.Find(new MemoryStream(bytes), name, options.Encoding, notes);
        rewound.Dispose();
        return new(() => DelimitedText.Rows(new MemoryStream(bytes), format, name), format.Separator);
    }

    private static Sheet Choose(Workbook workbook, string? asked, Notes notes, Func<Sheet, bool> suits)
    {
        var sheets = workbook.Sheets();
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (asked is not null)
        {
            var named = names.FirstOrDefault(each => each == asked)
                ?? names.FirstOrDefault(each => each.Trim().Equals(asked.Trim(), StringComparison.OrdinalIgnoreCase));
            return Of(
                named
                    ?? throw new InputException(
                        $"{Names.Unknown(asked, names, "sheet")} (the sheets are {Notes.Listed(names)})"
                    )
            );
        }
        if (names is [var only])
            return Of(only);
        var visibleFirst = sheets.OrderBy(sheet => sheet.IsHidden).Select(sheet => sheet.Name).ToArray();
        var chosen = visibleFirst.FirstOrDefault(each => Suits(Of(each)))
            ?? visibleFirst.FirstOrDefault(each => Of(each).Rows().Any(Row.HasNumber));
        chosen ??= visibleFirst[0];
        var others = Array.FindAll(visibleFirst, each => each != chosen);
        notes.Add(
            $"this is the sheet '{chosen}', one of {names.Length}. "
                + Advice.Offer(
                    $"{Cures.Sheet(others[0])} chooses another",
                    "To read another, save it as a file of its own"
                )
                + $": {Notes.Listed(others)}"
        );
        return Of(chosen);

        Sheet Of(string sheet) => new(() => workbook.Rows(sheet));

        bool Suits(Sheet sheet)
        {
            try
            {
                return suits(sheet);
            }
            catch (InputException)
            {
                // A cover or a page of notes has no table.
                return false;
            }
        }
    }
}
