namespace EpiNotebooks.Tests;

public sealed class TotalTests
{
    [Fact]
    public void A_total_among_columns_that_are_added_is_noticed()
    {
        var bytes = "date,north,south,UK\n2022-01-01,10,50,61\n2022-01-02,20,80,100"u8.ToArray();
        var series = SeriesReader.Read(bytes, "f", new());
        Mentions(Assert.Single(series.Sum("all").Notes), "Select(\"UK\")");
        Assert.Empty(series.Select("north", "south").Sum("all").Notes);
    }

    [Theory]
    [InlineData("10 160 50 100 / 20 301 80 200 / 15 227 60 150", 1, true)]
    [InlineData("10 160 50 100 / 20 301 80 200 / 15 227 60 150", 3, true)]
    [InlineData("10 170 50 100 / 20 290 80 200 / 20 230 60 150", 1, true)]
    [InlineData("1 7 2 3 / 0 4 1 3 / 2 9 3 5", 1, true)]
    [InlineData("10 161 50 100 / 20 270 80 200 / 15 250 60 150", 1, false)]
    [InlineData("1 1 1 1 / 2 1 2 1 / 1 2 2 2", 1, false)]
    public void A_total_under_any_label_is_noticed_though_rounded(string days, int regions, bool isNoticed)
    {
        string[] ages = ["00-14", "00+", "15-59", "60+"];
        var rows =
            from day in days.Split(" / ").Index()
            from region in Enumerable.Range(0, regions)
            from cell in ages.Zip(day.Item.Split(' '))
            select $"2022-01-0{day.Index + 1},R{region},{cell.First},{cell.Second}\n";
        var bytes = System.Text.Encoding.UTF8.GetBytes("date,region,age,n\n" + string.Concat(rows));
        var notes = SeriesReader.Read(bytes, "f", new() { Sum = true }).Notes.Where(note => note.Contains("twice"));
        Assert.Equal(isNoticed ? 1 : 0, notes.Count());
        Assert.All(notes, note => Mentions(note, "Where = [(\"age\", \"00+\")]"));
    }
}
