namespace EpiNotebooks;

/// <summary>Keeps users' text as text wherever it is put.</summary>
internal static class Html
{
    /// <summary>
    /// For an attribute, SVG or a chart label. Unlike the framework's encoder it leaves Greek letters readable.
    /// </summary>
    public static string Escape(string text) =>
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    /// <summary>
    /// For the body of an element. Notebook front ends read dollar signs and \( as the start of a formula, unless each
    /// stands alone.
    /// </summary>
    public static string Text(string text) =>
        Escape(text).Replace("$", "<span>$</span>").Replace("\\", "<span>\\</span>").ReplaceLineEndings("<br>");

    /// <summary>JSON that can stand inside a script element.</summary>
    public static string ScriptData(string json) => json.Replace("<", "\\u003c");
}
