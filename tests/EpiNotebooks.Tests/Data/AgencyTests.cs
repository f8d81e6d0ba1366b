using System.Text;

namespace EpiNotebooks.Tests;

public class AgencyTests
{
    private static readonly (string File, ReadOptions Options)[] Files =
    [
        ("cdc-ilinet.csv", new()),
        ("google-trends.csv", new()),
        ("who-flunet.csv", new()),
        ("brazil-dengue.csv", new()),
        ("ecdc.csv", new() { Where = [("geoId", "IT")] }),
        ("thepaper-gbk.csv", new() { Sum = true }),
        (
            "rki-grippeweb.tsv",
            new() { Where = [("Erkrankung", "ILI"), ("Altersgruppe", "00+"), ("Region", "Bundesweit")] }
        ),
    ];

    [AgencyFact]
    public void Each_file_gives_its_known_result()
    {
        var all = Array.ConvertAll(Files, each => Read(each.File, each.Options));
        Assert.Equal([7.7151], all[0].Between("2009-10-18", "2009-10-18")["% WEIGHTED ILI"]);
        Assert.Contains(0.5, all[1].Values);
        Assert.True(all[2].Dates.All(date => date.DayOfWeek == DayOfWeek.Monday) && double.IsNaN(all[2]["ALL_INF"][0]));
        Assert.Equal(1.9, all[3]["DenInc"][0]);
        Assert.Equal(all[4].Dates.Order(), all[4].Dates);
        Assert.Contains("新增确诊", all[5].Columns);
        Assert.Equal(new DateOnly(2011, 5, 30), all[6].Dates[0]);
        Rejected(() => Read("ecdc.csv", new()), "Where = [(\"countriesAndTerritories\"");
        Rejected(() => Read("thepaper-gbk.csv", new()), "Sum = true");
    }

    [AgencyFact]
    public void Each_file_reads_the_same_when_it_is_saved_another_way()
    {
        foreach (var (file, options) in Files)
        {
            var original = Sheet.Open(
                File.ReadAllBytes(Path.Combine(AgencyFactAttribute.Folder, file)),
                file,
                new(),
                new Notes(),
                _ => true
            );
            var (rows, expected) = (original.Rows().ToArray(), Read(file, options).ToCsv());
            foreach (
                var (separator, encoding, lineEnd) in new[]
                {
                    (";", Encoding.Unicode, "\r\n"),
                    ("\t", Encoding.BigEndianUnicode, "\n"),
                    (",", Encoding.UTF8, "\r"),
                    ("|", Required.Encoding("gb18030"), "\n"),
                }
            )
            {
                foreach (var title in new[] { "", $"Exported table{lineEnd}# by hand, with care{lineEnd}{lineEnd}" })
                {
                    var text =
                        title
                        + string.Join(
                            lineEnd,
                            rows.Select(row =>
                                string.Join(separator, row.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\""))
                            )
                        );
                    Assert.Equal(
                        expected,
                        SeriesReader.Read([.. encoding.Preamble, .. encoding.GetBytes(text)], file, options).ToCsv()
                    );
                }
            }
        }
    }

    [AgencyFact]
    public void Weeks_across_the_columns_and_a_strict_workbook_are_read()
    {
        var illness = Read("rki-survstat.csv", new() { Where = [("Krankheit", "Adenovirus-K(eratok)onjunktivitis")] });
        Assert.Equal([double.NaN, double.NaN, 1], illness.Values.Take(3));
        Assert.DoesNotContain(double.NaN, Read("rki-survstat.csv", new() { Sum = true }).Values.Take(500));
        var deaths = Read("ukhsa-influenza.xlsx", new() { Sheet = "Figure_54__Daily_excess_deaths" });
        Assert.Equal(new DateOnly(2020, 1, 1), deaths.Dates[0]);
        var weekly = Read(
            "ukhsa-influenza.xlsx",
            new() { Sheet = "figure_10__datamart_-_flu", Start = new DateOnly(2022, 7, 4) }
        );
        Assert.Equal((new DateOnly(2022, 7, 11), 13), (weekly.Dates[1], weekly["Influenza A(H3N2) (n)"][1]));
    }

    private static Series Read(string file, ReadOptions options) =>
        Series.Read(Path.Combine(AgencyFactAttribute.Folder, file), options);
}
