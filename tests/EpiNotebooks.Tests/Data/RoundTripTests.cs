using System.Globalization;
using System.Text;

namespace EpiNotebooks.Tests;

/// <summary>Seeded random files, whole and damaged.</summary>
public class RoundTripTests
{
    private static readonly string[] DateFormats =
    [
        "yyyy-MM-dd",
        "dd/MM/yyyy",
        "M/d/yyyy",
        "d.M.yyyy",
        "dd-MMM-yy",
        "MMMM d, yyyy",
        "yyyyMMdd",
        "yyyy/M/d HH:mm",
        "yyyy年M月d日",
        "M/d/yy",
        "yy-MM-dd",
    ];

    private static readonly (string Encoding, string Heading)[] Scripts =
    [
        ("utf-8", "Fälle"),
        ("utf-16", "确诊"),
        ("utf-16be", "cases"),
        ("utf-32", "décès"),
        ("cp1252", "décès"),
        ("cp949", "확진자"),
        ("cp932", "感染者数"),
        ("cp1251", "случаи"),
        ("cp1250", "zakażenia"),
        ("gbk", "新增确诊"),
    ];

    private static readonly string[] Pieces =
    [
        ",",
        "\n",
        "\"",
        ";",
        "-",
        "2020-01-01",
        "99/99/99",
        "W",
        "<",
        "#",
        "1e999",
        " ",
        "\t",
        "week",
        "9999",
        "0000",
        "Total",
        "Jan",
        "年",
        "\r",
        "%",
        "(",
        ")",
        "->",
        ":",
        "=",
        "^",
        "if(",
        "t",
        "'",
        "param ",
        "state ",
        "let ",
        "history ",
        "\0",
        "\uD800",
        "Q4",
        " - ",
        "9999-12-31",
        "0001-01-01",
    ];

    private static readonly string[] Tables =
    [
        "date,cases\n2020-03-02,1234.5\n2020-03-09,\n2020-03-16,7\n",
        "year,week,n\n2014,52,1\n2014,53,2\n",
        "land,3/2/20,3/19/20\nA,1,2\nTotal,4,5\n",
        "Season,W52,W1\n2018/19,5,9\n2019/20,1,2\n",
        "Month;2020;2021\nJan;1,5;3\nFeb;2;4\n",
        "id,onset\n1,19–25 Apr 2009\n2,19–25 Apr 2009\n",
        "day n\n0 3\n\n2 NA\n7 26\n",
        "when,n\n1-Mar,3\n2-Mar,8\n",
    ];

    private static readonly ReadOptions[] Options =
    [
        new(),
        new() { Sum = true, Weeks = WeekKind.Mmwr },
        new() { Count = true, Order = DateOrder.Ymd },
        new() { Start = new DateOnly(2021, 3, 1), Every = 7 },
        new() { Weeks = WeekKind.Iso },
    ];

    [Fact]
    public void A_series_in_any_dialect_reads_back_equal_or_names_its_ambiguity()
    {
        const int Rounds = 600;
        var equal = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var (series, text, bytes) = Written(new Random(seed));
            try
            {
                var read = SeriesReader.Read(bytes, "f", new());
                if (series.ToCsv() == read.ToCsv())
                {
                    equal++;
                }
                else
                {
                    Assert.True(
                        read.Notes.Any(note => note.Contains("is ambiguous")),
                        $"seed {seed}\n{text}\n{read.ToCsv()}"
                    );
                }
            }
            catch (InputException error)
            {
                Assert.True(
                    error.Message.Contains("ambiguous") && error.Message.Contains("Settle it with new ReadOptions"),
                    $"seed {seed}\n{text}\n{error.Message}"
                );
            }
        }
        Assert.InRange(equal, 0.8 * Rounds, Rounds);
    }

    [Fact]
    public void A_damaged_table_gives_a_series_or_an_input_error() =>
        Fuzz(Tables, rounds: 4000, (text, random) =>
            SeriesReader.Read(Encoding.UTF8.GetBytes(text), "f", Options[random.Next(Options.Length)])
        );

    [Fact]
    public void A_damaged_model_gives_a_model_or_an_input_error() =>
        Fuzz([Papers.Song2018.Text, Papers.Qin2023.Text, Papers.Huo2016Depleting.Text], rounds: 3000, (text, _) =>
            Model.Parse(text).ToLatex()
        );

    [Theory]
    [InlineData("any-workbook.xlsx")]
    [InlineData("strict-workbook.xlsx")]
    [InlineData("old-workbook.xls")]
    public void A_damaged_workbook_gives_a_series_or_an_input_error(string file)
    {
        var random = new Random(1);
        for (var round = 0; round < 150; round++)
        {
            var bytes = File.ReadAllBytes(Repository.DataFile(file));
            for (var edits = random.Next(1, 4); edits > 0; edits--)
                bytes[random.Next(4, bytes.Length)] = (byte)random.Next(256);
            Survives($"round {round}", () => SeriesReader.Read(bytes, "f", new()));
        }
    }

    private static void Fuzz(string[] originals, int rounds, Action<string, Random> read)
    {
        var random = new Random(3);
        for (var round = 0; round < rounds; round++)
        {
            var text = originals[round % originals.Length];
            for (var edits = random.Next(1, 5); edits > 0; edits--)
                text = Mutated(text, random);
            Survives(text, () => read(text, random));
        }
    }

    /// <summary>The limit only stops a hang.</summary>
    private static void Survives(string input, Action read)
    {
        Exception error = null;
        var thread = new Thread(() => error = Record.Exception(read)) { IsBackground = true };
        thread.Start();
        Assert.True(thread.Join(TimeSpan.FromMinutes(1)), $"no answer for {input}");
        Assert.True(error is null or InputException, $"{input}\n{error}");
    }

    private static string Mutated(string text, Random random)
    {
        var at = random.Next(text.Length + 1);
        var length = Math.Min(random.Next(1, 12), text.Length - at);
        return random.Next(4) switch
        {
            0 => text.Remove(at, length),
            1 => text.Insert(random.Next(text.Length + 1), text.Substring(at, length)),
            _ => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
        };
    }

    private static (Series Series, string Text, byte[] Bytes) Written(Random random)
    {
        var (encoding, heading) = Pick(Scripts);
        var (start, every, count) = (
            new DateOnly(1995, 1, 1).AddDays(random.Next(10_000)),
            Pick(1, 1, 7),
            random.Next(4, 40)
        );
        var series = Column(heading).Join(Column("other"));
        var (separator, lineEnd, missing) = (
            Pick(",", ";", "\t", "|"),
            Pick("\n", "\r\n", "\r"),
            Pick("", "NA", "-", "n/a")
        );
        var dateFormat = Pick(
            encoding.StartsWith("utf", StringComparison.Ordinal)
                ? DateFormats
                : [.. DateFormats.Where(each => Ascii.IsValid(each))]
        );
        var (mark, group) = Pick((".", ""), (",", ""), (".", ","), (",", "."), (",", " "));
        // No program writes 1.234 for a thousand between commas.
        if (separator == "," && group == ".")
            group = "";
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group };
        var quotesAll = random.Next(4) == 0;

        var body = series.Dates.Select(
            (date, row) =>
                (string[])
                    [
                        date.ToDateTime(default).ToString(dateFormat, CultureInfo.InvariantCulture),
                        .. series.Columns.Select(name => Cell(series[name][row])),
                    ]
        );
        string[][] rows =
        [
            ["date", .. series.Columns],
            .. random.Next(3) == 0 ? body.Reverse() : body,
        ];
        if (random.Next(5) == 0 && dateFormat != "yyyyMMdd")
            rows = [.. rows[0].Select((_, column) => rows.Select(row => row[column]).ToArray())];
        var lines = rows.Select(row =>
            string.Join(separator, row.Select(cell => quotesAll || cell.Contains(separator) ? $"\"{cell}\"" : cell))
        );
        var text = string.Join(
            lineEnd,
            [
                .. Pick<string[]>([], ["Weekly report", ""], ["# exported"]),
                .. lines,
                .. Pick<string[]>([], [""], ["Source: us"]),
            ]
        );
        var bytes = Required.Encoding(encoding);
        return (
            series,
            text,
            [.. encoding == "utf-32" || random.Next(2) == 0 ? bytes.GetPreamble() : [], .. bytes.GetBytes(text)]
        );

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        string Cell(double value) => double.IsNaN(value) ? missing : value.ToString("#,0.##", numbers);

        Series Column(string name)
        {
            var (decimals, size) = (random.Next(3), Math.Pow(10, random.Next(1, 8)));
            var values = Enumerable
                .Range(0, count)
                .Select(row =>
                    row > 0 && random.Next(8) == 0 ? double.NaN : Math.Round(size * random.NextDouble(), decimals)
                );
            return Series.Of(name, values, start, every);
        }
    }
}
