using System.Text;

namespace EpiNotebooks;

/// <summary>Looks up what a user has named. A name that is not known is an error.</summary>
internal static class Required
{
    public static string Name(string typed, IEnumerable<string> known, string kind) =>
        Names.Find(typed, known) ?? throw new InputException(Names.Unknown(typed, known, kind));

    public static Encoding Encoding(string name) =>
        Encodings.Find(name)
        ?? throw new InputException(
            $"unknown encoding '{Names.Shortened(name)}'. "
                + "Try utf-8, utf-16, windows-1250, windows-1251, windows-1252, gbk, shift-jis or cp949"
        );
}
