using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Words what a message advises for whoever reads it: as C#, unless a verb of the command has said which flags it
/// takes.
/// </summary>
internal static partial class Advice
{
    private static readonly AsyncLocal<string[]?> FlagsAtHand = new();

    /// <summary>Does some work, whose messages may advise these flags and no others.</summary>
    public static T ForFlags<T>(IEnumerable<string> flags, Func<T> work)
    {
        var outer = FlagsAtHand.Value;
        FlagsAtHand.Value = [.. flags];
        try
        {
            return work();
        }
        finally
        {
            FlagsAtHand.Value = outer;
        }
    }

    public static string Worded(string command, string csharp) => FlagsAtHand.Value is null ? csharp : command;

    /// <summary>The advice, unless it names a flag that is not at hand.</summary>
    public static string Offer(string advice, string otherwise) =>
        FlagsAtHand.Value is { } flags && Flag().Matches(advice).Any(flag => !flags.Contains(flag.Value))
            ? otherwise
            : advice;

    /// <summary>Text as a C# string, or as one word of a command.</summary>
    public static string Quoted(string text) =>
        $"\"{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    [GeneratedRegex("(?<=^| )--[a-z]+")]
    private static partial Regex Flag();
}
