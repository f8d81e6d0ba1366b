using System.Globalization;
using System.Text;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class SweepVerbTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("beta,X\n0.25,1\n-0.5,2\n", "utf-8")]
    [InlineData("\uFEFFβ;X\r\n0,25;1\r\n-0,5;2\r\n\r\n", "utf-8")]
    [InlineData("\uFEFFMy study\t\r\n# a note\r\nβ\tX\r\n2.5E-01\t1\r\n−0.5\t2", "utf-16")]
    [InlineData("\"\",\"beta\",\"X\"\n\"1\",0.25,1\n\"2\",-0.5,2\n", "utf-8")]
    [InlineData("beta,X\n０．２５,１\n－０．５,2\n", "utf-8")]
    [InlineData("beta  X\n0.25  1\n-0.5  2\n", "utf-8")]
    [InlineData("beta,X\r0.25,1\r-0.5,2\r", "utf-8")]
    public async Task A_table_reads_the_same_however_it_was_saved(string text, string encoding)
    {
        var lines = (await Sweep(Encoding.GetEncoding(encoding).GetBytes(text))).Succeeded().Lines;
        Assert.Equal("X,status", lines[0]);
        Close(
            [2, 2 / 3.0],
            lines[1..].Select(line => double.Parse(line.Replace(",ok", ""), CultureInfo.InvariantCulture))
        );
    }

    [Theory]
    [InlineData("beta;X\n0,0;250.000\n0;1.250.000\n", "250000,ok", "")]
    [InlineData("beta,X\n0,\"250,000\"\n", "250000,ok", "")]
    [InlineData(
        "beta;X\n0;250.000\n",
        ",\"failed: X is '250.000', which is not clearly a number: it is ambiguous",
        "1 row failed"
    )]
    [InlineData("beta,X\n0,25%\n", "0.25,ok", "hundredths")]
    [InlineData("scenario,beta,X\nbase line,0,3\n", "3,ok", "'scenario'")]
    [InlineData("\"beta\" \"X\"\n\"1\" 0 3\n", "3,ok", "no heading")]
    public async Task Numbers_and_labels_are_read_as_in_any_other_file(string text, string first, string note)
    {
        var run = (await Sweep(Encoding.UTF8.GetBytes(text))).Succeeded();
        Assert.StartsWith(first, run.Lines[1]);
        Mentions(run.Errors, note);
    }

    [Fact]
    public async Task A_bad_row_keeps_its_place_with_its_reason()
    {
        var run = (await Sweep("beta,X\n0,7\n1,1\n=cmd(),1\n0\n,\n0,8\n"u8.ToArray())).Succeeded();
        Assert.Equal(["7,ok", "8,ok"], new[] { run.Lines[1], run.Lines[6] });
        foreach (
            var (line, reason) in run.Lines[2..6].Zip(["blows up", "not clearly a number", "1 cell", "beta is ''"])
        )
        {
            Mentions(line, "failed: ", reason);
        }

        Mentions(run.Errors, "4 rows failed");
    }

    [Fact]
    public async Task A_spreadsheet_error_is_a_failed_row_and_no_comment()
    {
        var lines = (await Sweep("beta,X\n#DIV/0!,1\n# a note\n#N/A,1\n0,8\n"u8.ToArray())).Succeeded().Lines;
        Assert.Equal([true, true, false], lines[1..].Select(line => line.Contains("failed")));
    }

    [Fact]
    public async Task Parts_joined_are_the_whole_on_any_number_of_threads()
    {
        var table = Encoding.UTF8.GetBytes(
            "beta\n" + string.Join('\n', Enumerable.Range(0, 9000).Select(i => $"-{i}e-3"))
        );
        var whole = (await Sweep(table, "--threads", "1")).Lines;
        Assert.Equal(9001, whole.Length);
        Assert.Equal(
            whole,
            (await Sweep(table, "--rows", "1..4999", "--threads", "3")).Lines.Concat(
                (await Sweep(table, "--rows", "5000..99999")).Lines[1..]
            )
        );
    }

    [Theory]
    [InlineData("", "no header")]
    [InlineData("1,2\n", "no header")]
    [InlineData("betta\n1\n", "Did you mean 'β'")]
    [InlineData("beta,gamma\n1,2\n", "unknown parameter 'gamma'")]
    public async Task A_bad_header_exits_2(string text, string cause) =>
        (await Sweep(Encoding.UTF8.GetBytes(text))).Failed(2, cause);

    private Task<Finished> Sweep(byte[] table, params string[] more) =>
        Epi([
            "sweep",
            _scratch.Model("param β = 1; state X = 1; X' = β*X^2"),
            "--params",
            _scratch.Write("rows.csv", table),
            "--until",
            "2",
            .. more,
        ]);
}
