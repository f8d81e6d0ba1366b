using System.Reflection;

namespace EpiNotebooks;

/// <summary>The files that ship inside an assembly; unless one is named, this library.</summary>
internal static class Resources
{
    public static string Text(string name) => Text(typeof(Resources).Assembly, name);

    public static string Text(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
