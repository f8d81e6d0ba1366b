using System.Text;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

/// <summary>
/// Each verb and each file format as a user meets it: first in its process. In the test host, another test may already
/// have registered code pages or formatters, or set the culture.
/// </summary>
public sealed class FreshProcessTests : IDisposable
{
    private const string Clean = "date,cases\n2021-03-01,4\n2021-03-02,7\n2021-03-03,10\n";
    private const string Decay = "param k = 0.5; state X = 8; infected X; X -> : k*X; -> X : X/4";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("any-workbook.xlsx")]
    [InlineData("strict-workbook.xlsx")]
    public async Task A_workbook_opens(string file) =>
        Assert.Equal(Clean, (await Fresh("data", "show", Repository.DataFile(file))).Output);

    [Fact]
    public async Task An_old_workbook_is_read_past_its_cover_and_notes()
    {
        var run = await Fresh("data", "show", Repository.DataFile("old-workbook.xls"));
        Assert.Equal("date,cases,positive\n2021-03-01,4,4.1\n2021-03-02,7,7.1\n2021-03-03,10,10.1\n", run.Output);
        Mentions(run.Errors, "'Fälle', one of 2", "Weekly report", "Source: none", "per cent");
    }

    [Theory]
    [InlineData("utf-8", ",", "cases")]
    [InlineData("utf-16", "\t", "Fälle")]
    [InlineData("cp1252", ";", "Fälle")]
    [InlineData("cp949", " ", "확진자")]
    public async Task A_text_file_opens(string encoding, string separator, string heading)
    {
        var text = Clean.Replace("cases", heading);
        var file = _scratch.Write("f.txt", Required.Encoding(encoding).GetBytes(text.Replace(",", separator)));
        Assert.Equal(text, (await Fresh("data", "show", file)).Output);
    }

    [Fact]
    public async Task A_giant_line_is_refused_under_a_small_heap()
    {
        var start = FreshEpi(
            "data",
            "show",
            _scratch.Write("giant.txt", new StringBuilder().Insert(0, "1 ", 25_000_000).ToString())
        );
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x20000000";
        (await start.Run()).Failed(2, "longer than 4 MB");
    }

    [Fact]
    public async Task Simulate_analyze_and_sweep_run()
    {
        var model = _scratch.Model(Decay);
        Assert.StartsWith("4,2.943035", (await Fresh("simulate", model, "--until", "4")).Lines[^1]);
        Mentions((await Fresh("analyze", model)).Output, "\"r0\": 0.5");
        var rows = _scratch.Write("rows.csv", Required.Encoding("cp1252").GetBytes("Größe;k\nklein;0,25\n"));
        Assert.Equal(["X,status", "8,ok"], (await Fresh("sweep", model, "--params", rows, "--until", "4")).Lines);
    }

    [Fact]
    public async Task New_run_and_export_work_and_a_notebook_opens_a_workbook_first()
    {
        await Fresh("new", _scratch.PathOf("work"));
        Assert.Equal(12_247, Series.Read(_scratch.PathOf("work/notebooks/explore/influenza-2005.xlsx"))["Cases"].Sum());
        File.Copy(Repository.DataFile("any-workbook.xlsx"), _scratch.PathOf("work/notebooks/mine/cases.xlsx"));
        _scratch.Write(
            "work/notebooks/mine/korean.csv",
            Required.Encoding("cp949").GetBytes(Clean.Replace("cases", "확진자"))
        );
        var notebook = _scratch.Notebook(
            "work/notebooks/mine/first",
            "#load \"../setup.csx\"\nusing EpiNotebooks;",
            "Series.Read(\"cases.xlsx\").Join(Series.Read(\"korean.csv\"))"
        );
        await Fresh("run", notebook, "--out", _scratch.PathOf("out"));
        Mentions(File.ReadAllText(_scratch.PathOf("out/first.html")), "Series of 3 rows", "확진자");
        await Fresh("export", notebook, "--out", _scratch.PathOf("app.cs"));
        Mentions(File.ReadAllText(_scratch.PathOf("app.cs")), "cases.xlsx");
    }

    [Fact]
    public async Task Data_get_names_a_file_that_is_not_there()
    {
        var start = FreshEpi("data", "get", "--from", _scratch.Folder);
        start.Environment["EPI_CACHE"] = _scratch.PathOf("cache");
        (await start.Run()).Failed(2, "does not exist");
    }

    /// <summary>Under a culture with decimal commas, which the output must not follow.</summary>
    private async Task<Finished> Fresh(params string[] arguments)
    {
        var start = FreshEpi(arguments).In(_scratch.Folder);
        (start.Environment["LC_ALL"], start.StandardOutputEncoding, start.StandardErrorEncoding) = (
            "de_DE.UTF-8",
            Encoding.UTF8,
            Encoding.UTF8
        );
        return (await start.Run()).Succeeded();
    }
}
