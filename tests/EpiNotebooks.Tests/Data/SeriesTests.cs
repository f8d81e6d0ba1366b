using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace EpiNotebooks.Tests;

public sealed class SeriesTests : IDisposable
{
    private static readonly DateOnly Day = new(2020, 1, 1);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Series_are_cut_joined_and_differenced()
    {
        var (total, other) = (
            Series.Of("total", [1, 3, 6, 10, 15], Day),
            Series.Of("other", [7, 8], Day.AddDays(3), every: 2)
        );
        Assert.Equal(
            "date,total,other\n2020-01-04,4,7\n2020-01-05,5,\n2020-01-06,,8\n",
            total.NewCounts().Join(other).Between("2020-01-04", "2020-02-01").ToCsv()
        );
        Assert.Equal([double.NaN, 2, 7, 5], total.Where(date => date.Day != 3).NewCounts().Values);
        Assert.Equal([7, 7.5, 8], other.Interpolated().Values);
        Rejected(() => total.Join(total), "both series have a column 'total'");
        Rejected(() => total.Between("2021-01-01", "2021-02-01"), "no row");
    }

    [Fact]
    public void The_bundled_series_are_whole()
    {
        Assert.Equal(188, Datasets.Hagelloch["rash_onsets"].Sum());
        Assert.Equal(
            (312, new DateOnly(2001, 1, 1)),
            (Datasets.GermanyInfluenza.Count, Datasets.GermanyInfluenza.Dates[0])
        );
    }

    [Theory]
    [InlineData("200 OK\r\nContent-Length: 4\r\n\r\ngood", null)]
    [InlineData("200 OK\r\nContent-Length: 4\r\n\r\nevil", "wrong checksum")]
    [InlineData("200 OK\r\nContent-Length: 9\r\n\r\ngood", "cannot download")]
    [InlineData("404 Not Found\r\nContent-Length: 0\r\n\r\n", "404")]
    [InlineData(null, "time limit")]
    public async Task A_download_is_kept_only_if_it_is_whole_and_right(string? reply, string? cause)
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var path = _scratch.Write("f.csv", "old");
        var entry = new CatalogueEntry(
            "f.csv",
            $"http://{server.LocalEndpoint}/f",
            Convert.ToHexStringLower(SHA256.HashData("good"u8)),
            "",
            ""
        );
        var fetching = new Downloader(_scratch.Folder, TimeSpan.FromSeconds(reply is null ? 0.5 : 60)).Fetch(
            entry,
            null
        );
        if (reply is not null)
        {
            using var client = await server.AcceptTcpClientAsync().WaitAsync(TimeSpan.FromSeconds(60));
            using var request = new StreamReader(client.GetStream());
            while (await request.ReadLineAsync() != "")
                continue;
            await client.GetStream().WriteAsync(System.Text.Encoding.ASCII.GetBytes("HTTP/1.1 " + reply));
        }
        Mentions((await Record.ExceptionAsync(() => fetching))?.Message ?? "fine", cause ?? "fine");
        Assert.Equal(
            cause is null ? "good" : "old",
            File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder)))
        );
    }

    [DownloadedFact]
    public void The_italian_series_are_dated_by_the_mondays_of_iso_weeks()
    {
        var (illness, views) = (Datasets.ItalyInfluNet, Datasets.ItalyWikipedia);
        Assert.Equal((615, Monday(2003, 42), Monday(2025, 17)), (illness.Count, illness.Dates[0], illness.Dates[^1]));
        Assert.Contains(Monday(2009, 53), illness.Dates);
        Assert.Contains("incidence", illness.Columns);
        Assert.Equal(Enumerable.Range(1, 53).Select(week => Monday(2009, week)), views.Dates);
        Assert.Contains("Influenza_suina", views.Columns);

        static DateOnly Monday(int year, int week) =>
            System.Globalization.ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday);
    }

    [DownloadedFact]
    public async Task Data_get_copies_from_a_folder()
    {
        var start = Commands.Start(
            "dotnet",
            typeof(Program).Assembly.Location,
            "data",
            "get",
            "--from",
            Catalogue.Mirror ?? Catalogue.Cache
        );
        start.Environment["EPI_CACHE"] = _scratch.Folder;
        Assert.Equal(6, (await start.Run()).Succeeded().Lines.Count(File.Exists));
    }

    [Fact]
    public async Task Without_its_data_a_notebook_is_listed_and_neither_passes_nor_fails()
    {
        var start = Commands.Start(
            "dotnet",
            typeof(Program).Assembly.Location,
            "run",
            _scratch.Notebook("needy", Repository.Setup, "Datasets.UsIli"),
            "--out",
            _scratch.PathOf("out")
        );
        start.Environment["EPI_DATA"] = _scratch.Folder;
        Mentions((await start.Run()).Succeeded().Errors, "needy: not run", "epi data get");
        Mentions(File.ReadAllText(_scratch.PathOf("out/index.html")), "epi data get");
    }
}
