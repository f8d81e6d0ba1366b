namespace EpiNotebooks;

/// <summary>Writes a file whole or not at all, so a failure never costs its old content.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        var target = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        var draft = $"{target}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = File.Create(draft))
                write(stream);
            File.Move(draft, target, overwrite);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
