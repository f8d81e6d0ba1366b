namespace EpiNotebooks.Cli;

/// <summary>
/// One line for each notebook. On a screen, those that are running stand below those that are done, and are redrawn.
/// A log gets the outcomes, and the progress of long work inside a cell. Thread-safe.
/// </summary>
/// <param name="writer">Where the lines go.</param>
/// <param name="screenWidth">Null for a log.</param>
internal sealed class ProgressBoard(TextWriter writer, Func<int>? screenWidth)
{
    private const int AssumedWidth = 80;
    private const string EraseBelow = "\e[J";

    private readonly OrderedDictionary<string, string> _running = [];
    private readonly Lock _writing = new();
    private int _drawn;

    public void Show(string notebook, string progress)
    {
        lock (_writing)
        {
            if (screenWidth is not null)
            {
                _running[notebook] = progress;
                Redraw("");
            }
            else if (
                _running.TryGetValue(notebook, out var cell)
                && progress.StartsWith(cell + ",", StringComparison.Ordinal)
            )
            {
                writer.WriteLine(progress);
            }
            else
            {
                _running[notebook] = progress;
            }
        }
    }

    /// <summary>Writes a line that stays, in place of the notebook's progress.</summary>
    public void Finish(string notebook, string line)
    {
        lock (_writing)
        {
            _running.Remove(notebook);
            if (screenWidth is null)
                writer.WriteLine(line);
            else
                Redraw(line + writer.NewLine);
        }
    }

    private void Redraw(string finished)
    {
        // A line that wrapped would throw out the count of lines to go back over.
        var room = (screenWidth!() is > 1 and var width ? width : AssumedWidth) - 1;
        var lines = _running.Values.Select(line => line[..Math.Min(line.Length, room)] + writer.NewLine);
        var back = _drawn == 0 ? "" : $"\e[{_drawn}A";
        writer.Write($"{back}\r{EraseBelow}{finished}{string.Concat(lines)}");
        _drawn = _running.Count;
    }
}
