namespace EpiNotebooks;

/// <summary>
/// Under Jupyter a chart is a script, which runs only in a trusted notebook that has loaded plotly.js. Everyone else
/// sees a picture. The browser that draws these starts with the first chart, and ends with the kernel.
/// </summary>
internal static class ChartStandIns
{
    private static readonly Lock Drawing = new();
    private static ChartRenderer? _renderer;
    private static (string Figure, byte[]? Picture, string? Problem) _last;

    static ChartStandIns() => AppDomain.CurrentDomain.ProcessExit += (_, _) => _renderer?.Dispose();

    public static string Html(Plotly.NET.GenericChart chart)
    {
        var (figure, description) = (ChartOutput.Json(chart), ChartOutput.Description(chart));
        var (picture, problem) = Draw(figure);
        var standIn = picture is null
            ? $"<p>{EpiNotebooks.Html.Text($"{description}. Run the first cell and this one to see it.")}<br>"
                + $"<small>{EpiNotebooks.Html.Text($"No picture is stored: {problem}.")}</small></p>"
            : $"<img alt=\"{EpiNotebooks.Html.Escape(description)}\" "
                + $"src=\"data:image/png;base64,{Convert.ToBase64String(picture)}\">";
        return ChartOutput.Html(figure, standIn);
    }

    /// <summary>
    /// In base 64, for readers that take no HTML. A formatter cannot decline, so a failure is one white dot.
    /// </summary>
    public static string Picture(string figure) =>
        Convert.ToBase64String(Draw(figure).Picture ?? Png.WithPalette(new byte[4], width: 1));

    private static (byte[]? Picture, string? Problem) Draw(string figure)
    {
        lock (Drawing)
        {
            // The kernel asks for each form of an output separately.
            if (_last.Figure != figure)
            {
                var (picture, problem) = Render(figure);
                _last = (figure, picture, problem);
            }
            return (_last.Picture, _last.Problem);
        }
    }

    private static (byte[]?, string?) Render(string figure)
    {
        if (InstalledBrowser.Find() is not { } program)
            return (null, InstalledBrowser.Absence);
        byte[]? picture = null;
        try
        {
            picture = (_renderer ??= new ChartRenderer(program)).Preview(figure);
            return (picture, null);
        }
        catch (IOException error)
        {
            return (null, error.Message.TrimEnd('.'));
        }
        finally
        {
            // After a failure, or a Stop, the browser may still owe an answer.
            if (picture is null)
                Interlocked.Exchange(ref _renderer, null)?.Dispose();
        }
    }
}
