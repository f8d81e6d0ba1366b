namespace EpiNotebooks.Tests;

public static class Repository
{
    public static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static readonly string Configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;

    /// <summary>The first cell of a notebook that lies outside the repository.</summary>
    public static readonly string Setup = $"""
        #load "{PathOf("notebooks/setup.csx").Replace('\\', '/')}"
        using EpiNotebooks;
        using static EpiNotebooks.Notebook;
        using static EpiNotebooks.Verdict;
        """;

    /// <summary>
    /// A folder of data that is not ours to commit, if a variable names it or it lies beside the repository; otherwise
    /// null.
    /// </summary>
    public static string Shared(string variable, string folder) =>
        new[] { Environment.GetEnvironmentVariable(variable), PathOf($"../shared/data/{folder}") }.FirstOrDefault(
            Directory.Exists
        );

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    public static string DataFile(string name) => PathOf($"tests/EpiNotebooks.Tests/Data/Files/{name}");

    public static string[] Notebooks(string folder = "") =>
        [
            .. Directory
                .GetFiles(PathOf("notebooks/" + folder), "*.ipynb", SearchOption.AllDirectories)
                .Where(path => !path.Contains(".ipynb_checkpoints"))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The code in a Markdown text's fenced blocks of one language.</summary>
    public static string[] Snippets(string markdown, string language) =>
        [
            .. markdown
                .ReplaceLineEndings("\n")
                .Split("```")
                .Where(block => block.StartsWith(language + "\n", StringComparison.Ordinal))
                .Select(block => block[language.Length..].Trim()),
        ];

    public static string OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            .FirstOrDefault(File.Exists);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "EpiNotebooks.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
