namespace EpiNotebooks.Tests;

public sealed class CourseTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Lessons => [.. Repository.Notebooks("learn").Select(Path.GetFileName)];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Lessons))]
    public async Task An_exercise_waits_then_rejects_a_wrong_answer_and_accepts_the_worked_one(string lesson)
    {
        var cells = NotebookFile.Read(Repository.PathOf($"notebooks/learn/{lesson}")).Cells;
        var folder = Repository.PathOf("notebooks/learn/").Replace('\\', '/');
        var solutions = cells
            .SelectMany(cell => cell.IsCode ? [] : Repository.Snippets(cell.Source, "csharp"))
            .ToArray();
        var code = cells.SelectMany(cell =>
            !cell.IsCode ? Repository.Snippets(cell.Source, "csharp")
            : cell.Source.Contains("= null;") ? [cell.Source, cell.Source.Replace("= null;", "= 0.7;")]
            : new[] { cell.Source.Replace("#load \"", $"#load \"{folder}") }
        );
        (
            await Commands.Epi("run", _scratch.Notebook("solved", [.. code]), "--out", _scratch.PathOf("out"))
        ).Succeeded();

        var replies = NotebookFile
            .Read(_scratch.PathOf("out/solved.ipynb"))
            .Cells.Where(cell => cell.Source.Contains("Check("))
            .Select(cell => (string)cell.Outputs.Single().Form("text/plain"));
        Assert.InRange(solutions.Length, 2, 5);
        Assert.Equal(string.Concat(solutions.Select(_ => "E✗✓")), string.Concat(replies.Select(reply => reply[0])));
    }
}
