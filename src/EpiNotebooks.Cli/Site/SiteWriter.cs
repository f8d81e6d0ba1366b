namespace EpiNotebooks.Cli;

/// <summary>
/// The folder that a run writes: executed notebooks, their pages, an index, claims.json, and the scripts that the pages
/// need.
/// </summary>
internal sealed class SiteWriter
{
    private readonly string _folder;
    private readonly NotebookFile[] _notebooks;

    private SiteWriter(string folder, NotebookFile[] notebooks) => (_folder, _notebooks) = (folder, notebooks);

    public static SiteWriter Open(string folder, NotebookFile[] notebooks)
    {
        if (folder.Trim() == "" || File.Exists(folder))
            throw new InputException($"--out must name a folder, but '{folder}' is not one");
        var site = new SiteWriter(folder, notebooks);
        var source = notebooks.FirstOrDefault(notebook =>
            Path.GetRelativePath(site.PathOf(notebook.Name + ".ipynb"), notebook.Path) == "."
        );
        if (source is not null)
        {
            throw new InputException(
                $"--out {folder} would overwrite {source.Path}. "
                    + "Choose another folder; --save stores outputs in the source"
            );
        }

        foreach (var name in Assets.Names)
            AtomicFile.Write(site.PathOf(name), stream => stream.Write(Assets.Read(name)));
        return site;
    }

    /// <summary>Whether an earlier run wrote this folder, so that its notebooks are copies.</summary>
    public static bool IsSite(string folder) => File.Exists(Path.Combine(folder, Assets.Script));

    public void WritePage(NotebookRun run)
    {
        run.Notebook.Write(PathOf(run.Notebook.Name + ".ipynb"));
        AtomicFile.WriteText(PathOf(run.Notebook.Name + ".html"), NotebookPage.Html(run, _notebooks));
    }

    /// <summary>Returns the path of the index.</summary>
    public string WriteIndex(IReadOnlyList<NotebookRun> runs)
    {
        AtomicFile.WriteText(
            PathOf("claims.json"),
            Json.Text(Json.List(runs.SelectMany(run => run.Claims), claim => claim.DeepClone())) + "\n"
        );
        AtomicFile.WriteText(PathOf("claims.html"), ClaimsPage.Html(runs));
        AtomicFile.WriteText(PathOf("index.html"), IndexPage.Html(runs));
        return PathOf("index.html");
    }

    private string PathOf(string name) => Path.Combine(_folder, name);
}
