namespace EpiNotebooks.Tests;

public class ProgressBoardTests
{
    [Fact]
    public void On_a_screen_each_notebook_has_one_line_that_fits()
    {
        using var screen = new StringWriter { NewLine = "\n" };
        var board = new ProgressBoard(screen, () => 16);
        board.Show("a", "a: cell 1");
        board.Show("b", "b: cell 1");
        board.Show("a", "a: cell 2, and a sweep");
        Assert.Equal(["a: cell 2, and ", "b: cell 1"], Visible(screen.ToString()));
        board.Finish("b", "b: ran");
        Assert.Equal(["b: ran", "a: cell 2, and "], Visible(screen.ToString()));
        board.Finish("a", "a: ran");
        Assert.Equal(["b: ran", "a: ran"], Visible(screen.ToString()));
    }

    [Fact]
    public void A_log_has_the_outcomes_and_long_work_but_not_each_cell()
    {
        using var log = new StringWriter { NewLine = "\n" };
        var board = new ProgressBoard(log, null);
        board.Show("a", "a: cell 1");
        board.Show("a", "a: cell 1, Sweep: 40%");
        board.Show("a", "a: cell 12");
        board.Finish("a", "a: ran");
        Assert.Equal("a: cell 1, Sweep: 40%\na: ran\n", log.ToString());
    }

    /// <summary>The lines that a terminal is left with. ESC[nA goes up n lines, and ESC[J erases from there.</summary>
    private static List<string> Visible(string written)
    {
        List<string> lines = [];
        foreach (var part in written.Replace("\r", "").Split("\e[", StringSplitOptions.RemoveEmptyEntries))
        {
            if (part is [var digit, 'A'])
                lines.RemoveRange(lines.Count - (digit - '0'), digit - '0');
            else
                lines.AddRange(part.TrimStart('J').Split('\n', StringSplitOptions.RemoveEmptyEntries));
        }
        return lines;
    }
}
