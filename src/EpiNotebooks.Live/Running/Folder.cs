namespace EpiNotebooks.Live;

/// <summary>The notebook's folder, in the worker's memory.</summary>
internal static class Folder
{
    private static Dictionary<string, (DateTime, long)> _known = [];

    public static void Enter(string name)
    {
        Environment.CurrentDirectory = Directory.CreateDirectory($"/notebooks/{name}").FullName;
        // The catalogue's series are not ours to publish, so a reader adds them like any other file.
        Environment.SetEnvironmentVariable("EPI_DATA", Environment.CurrentDirectory);
    }

    public static void Write(string path, byte[] bytes)
    {
        var file = new FileInfo(path);
        file.Directory!.Create();
        File.WriteAllBytes(path, bytes);
        _known[file.FullName] = Stamp(file.FullName);
    }

    public static string[] TakeWritten()
    {
        var (before, here) = (_known, Environment.CurrentDirectory);
        _known = Directory.GetFiles(here, "*", SearchOption.AllDirectories).ToDictionary(path => path, Stamp);
        return [.. _known.Except(before).Select(file => Path.GetRelativePath(here, file.Key))];
    }

    private static (DateTime, long) Stamp(string path) => (File.GetLastWriteTimeUtc(path), new FileInfo(path).Length);
}
