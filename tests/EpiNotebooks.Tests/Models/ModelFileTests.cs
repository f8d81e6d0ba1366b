using System.Text;

namespace EpiNotebooks.Tests;

public sealed class ModelFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\r")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    public void Any_usual_encoding_and_line_end_reads_the_same(string name, bool marked, string lineEnd)
    {
        var bytes = Encoding
            .GetEncoding(name)
            .GetBytes((marked ? "\uFEFF" : "") + Papers.Pawelek2014.Text.ReplaceLineEndings(lineEnd));
        Close(8, Model.Load(_scratch.Write("m.epi", bytes)).R0(), 1e-14);
    }

    [Fact]
    public void A_file_that_cannot_be_a_model_is_named()
    {
        Rejected(() => Model.Load(_scratch.PathOf("gone.epi")), "gone.epi", "does not exist");
        Rejected(() => Model.Load(_scratch.Folder), "is a folder");
        Rejected(
            () => Model.Load(_scratch.Write("latin.epi", [.. "state x = 1\nparam "u8, 0xB5])),
            "latin.epi",
            "line 2",
            "UTF-8"
        );
        Rejected(() => Model.Load(_scratch.Write("big.epi", new string(' ', 5_000_000))), "1 MB");
        Rejected(() => Model.Load(_scratch.Write("bad.epi", "state x = ?")), "bad.epi, line 1, column 11");
    }

    [Fact]
    public void A_failed_write_keeps_the_old_file()
    {
        var path = _scratch.Write("run.csv", "old");
        Assert.Throws<InputException>(() => M("state x = 1").Simulate(1).SaveCsv(path, every: 0));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder))));
    }
}
