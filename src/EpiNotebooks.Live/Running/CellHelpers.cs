using Microsoft.AspNetCore.Html;
using Microsoft.DotNet.Interactive.Formatting;

namespace EpiNotebooks.Live;

/// <summary>What the desktop kernel gives every cell, under the same names.</summary>
public static class CellHelpers
{
    public static DisplayedValue display(object? value, params string[] mimeTypes) => value.Display(mimeTypes);

    public static IHtmlContent HTML(string content) => new HtmlString(content);
}
