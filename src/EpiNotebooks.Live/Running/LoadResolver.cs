using Microsoft.CodeAnalysis;

namespace EpiNotebooks.Live;

/// <summary>Finds the file of a #load. The library is loaded already, so setup.csx has nothing left to do.</summary>
internal sealed class LoadResolver() : SourceFileResolver([], Environment.CurrentDirectory)
{
    protected override bool FileExists(string? resolvedPath) => IsSetup(resolvedPath) || File.Exists(resolvedPath);

    public override Stream OpenRead(string resolvedPath) =>
        IsSetup(resolvedPath) ? new MemoryStream() : base.OpenRead(resolvedPath);

    private static bool IsSetup(string? path) => Path.GetFileName(path) == "setup.csx" && !File.Exists(path);
}
