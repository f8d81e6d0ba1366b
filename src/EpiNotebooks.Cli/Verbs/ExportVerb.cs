using System.CommandLine;

namespace EpiNotebooks.Cli;

internal static class ExportVerb
{
    private static readonly Argument<string> Source = new("NOTEBOOK") { Description = "An .ipynb file" };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The .cs file to write, or replace [default: the notebook's name]",
        HelpName = "FILE",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Writes a notebook as a file-based C# app, which needs no kernel")
        {
            Source,
            Out,
        };
        command.SetAction(parsed =>
        {
            var source = parsed.GetRequiredValue(Source);
            var notebook = File.Exists(source)
                ? NotebookFile.Read(source)
                : throw new InputException($"the notebook {source} does not exist");
            var path = parsed.GetValue(Out) ?? notebook.Name + ".cs";
            if (!path.EndsWith(".cs", StringComparison.Ordinal))
            {
                path = File.Exists(path)
                    ? throw new InputException($"--out must name a .cs file or a folder, but is {path}")
                    : Path.Combine(path, notebook.Name + ".cs");
            }

            if (File.Exists(path) && path != parsed.GetValue(Out))
                throw new InputException($"{path} exists. To replace it, name it with --out");
            AtomicFile.WriteText(path, new AppWriter(notebook).Text(Path.GetDirectoryName(Path.GetFullPath(path))!));
            terminal.Output.WriteLine(path);
            terminal.Note($"Run it with: dotnet run {path}");
        });
        return command;
    }
}
