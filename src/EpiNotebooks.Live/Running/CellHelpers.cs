using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Html;

namespace EpiNotebooks.Live;

/// <summary>What the desktop kernel gives every cell, under the same names.</summary>
[SuppressMessage("Naming", "CA1708", Justification = "The desktop kernel has both spellings.")]
public static class CellHelpers
{
    public static Shown display(object? value, params string[] mimeTypes)
    {
        var id = Guid.NewGuid().ToString();
        Screen.Show(value, "display_data", id, mimeTypes);
        return new Shown(id, mimeTypes);
    }

    public static Shown Display(this object? value, params string[] mimeTypes) => display(value, mimeTypes);

    public static IHtmlContent HTML(string content) => new HtmlString(content);
}

/// <summary>An output that can be replaced.</summary>
public sealed class Shown(string id, string[] mimeTypes)
{
    public void Update(object? value) => Screen.Show(value, "update", id, mimeTypes);
}
