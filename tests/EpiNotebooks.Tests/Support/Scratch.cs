using System.Text.Json.Nodes;

namespace EpiNotebooks.Tests;

/// <summary>A folder for one test's files.</summary>
public sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("epi-test-").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>A model whose statements are separated by semicolons.</summary>
    public string Model(string statements) => Write("model.epi", statements.Replace(';', '\n'));

    /// <summary>A notebook in nbformat 4.2, which has no cell ids. A cell that starts with "md:" is Markdown.</summary>
    public string Notebook(string name, params string[] cells) =>
        Write(
            name + ".ipynb",
            new JsonObject
            {
                ["nbformat"] = 4,
                ["nbformat_minor"] = 2,
                ["metadata"] = new JsonObject(),
                ["cells"] = Json.List(cells, cell => cell.StartsWith("md:", StringComparison.Ordinal)
                        ? new JsonObject
                        {
                            ["cell_type"] = "markdown",
                            ["metadata"] = new JsonObject(),
                            ["source"] = cell[3..],
                        }
                        : new JsonObject
                        {
                            ["cell_type"] = "code",
                            ["metadata"] = new JsonObject(),
                            ["source"] = cell,
                            ["outputs"] = new JsonArray(),
                            ["execution_count"] = null,
                        }),
            }.ToJsonString()
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
