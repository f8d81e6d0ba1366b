using System.Globalization;

namespace EpiNotebooks.Tests;

/// <summary>Models of version 1, each beside the output of that version's <c>epi simulate</c>.</summary>
public class ReleasedTests
{
    private static readonly string Folder = Repository.PathOf("tests/EpiNotebooks.Tests/Models/Released");

    public static TheoryData<string> Models => [.. Directory.GetFiles(Folder, "*.epi").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_released_model_keeps_its_columns_and_its_trajectory(string file)
    {
        var path = Path.Combine(Folder, file);
        var rows = File.ReadAllLines(Path.ChangeExtension(path, "csv")).Select(line => line.Split(',')).ToArray();
        var run = Model.Load(path).Simulate(30, tolerance: 1e-11);
        Assert.Equal(rows[0][1..], run.Model.States);
        Assert.Empty(run.Model.Warnings);
        Assert.Equal(5, rows.Length);
        foreach (var row in rows[1..])
        {
            var numbers = Array.ConvertAll(row, cell => double.Parse(cell, CultureInfo.InvariantCulture));
            Close(numbers[1..], run.At(numbers[0]).Values, 1e-8);
        }
    }
}
