using System.CommandLine;

namespace EpiNotebooks.Cli;

internal static class DataVerb
{
    private static readonly Argument<string> File = new("FILE") { Description = "A CSV, TSV or Excel file" };
    private static readonly Option<string[]> Where = new("--where")
    {
        Description = "Keeps the rows with this value; may be repeated",
        HelpName = "column=value",
    };
    private static readonly Option<bool> Sum = new("--sum") { Description = "Adds up the rows of one date" };
    private static readonly Option<bool> Count = new("--count")
    {
        Description = "Counts the rows of each date, for a list of cases",
    };
    private static readonly Option<string> Date = new("--date")
    {
        Description = "The column of dates or weeks; with --start, one that counts time",
        HelpName = "COLUMN",
    };
    private static readonly Option<DateOrder?> Order = new("--order")
    {
        Description = "The order of day, month and year",
        HelpName = "dmy|mdy|ymd",
    };
    private static readonly Option<WeekKind?> Weeks = new("--weeks")
    {
        Description = "The kind of week",
        HelpName = "iso|mmwr",
    };
    private static readonly Option<string> Start = new("--start")
    {
        Description = "For a file with no dates: the date of the first row",
        HelpName = "YYYY-MM-DD",
    };
    private static readonly Option<int?> Every = new("--every")
    {
        Description = "With --start: the days between rows [default: 1]",
        HelpName = "DAYS",
    };
    private static readonly Option<string> From = new("--from")
    {
        Description = "Copies from this folder instead of downloading",
        HelpName = "DIR",
    };

    public static Command Create(Terminal terminal)
    {
        var show = new Command("show", "Reads a data file, and writes it as tidy CSV")
        {
            File,
            Where,
            Sum,
            Count,
            Date,
            Order,
            Weeks,
            Arguments.Mark,
            Arguments.Sheet,
            Arguments.Encoding,
            Start,
            Every,
        };
        show.SetAction(parsed =>
        {
            var series = Series.Read(parsed.GetRequiredValue(File), Options(parsed));
            foreach (var note in series.Notes)
                terminal.Note($"note: {note}");
            series.WriteCsv(terminal.Output);
        });
        var get = new Command("get", "Downloads the series that the notebooks in explore/ need") { From };
        get.SetAction(
            async (parsed, _) =>
            {
                var downloader = new Downloader(Catalogue.Cache, TimeSpan.FromSeconds(60));
                foreach (var entry in Catalogue.Entries)
                {
                    terminal.Output.WriteLine(await downloader.Fetch(entry, parsed.GetValue(From) ?? Catalogue.Mirror));
                    terminal.Note($"{entry.File}: {entry.Credit} ({entry.Licence} licence)");
                }
            }
        );
        return new Command("data", "Reads and downloads data") { show, get };
    }

    private static ReadOptions Options(ParseResult parsed) =>
        parsed.FileOptions() with
        {
            Where =
            [
                .. (parsed.GetValue(Where) ?? []).Select(text =>
                    text.Split('=', 2) is [var column, var value]
                        ? (column, value)
                        : throw new InputException($"--where takes column=value, but got '{Names.Shortened(text)}'")
                ),
            ],
            Sum = parsed.GetValue(Sum),
            Count = parsed.GetValue(Count),
            Date = parsed.GetValue(Date),
            Order = parsed.GetValue(Order),
            Weeks = parsed.GetValue(Weeks),
            Start = parsed.GetValue(Start) is { } start ? Series.Date(start) : null,
            Every = parsed.GetValue(Every) ?? 1,
        };
}
