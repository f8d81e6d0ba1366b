namespace EpiNotebooks;

/// <summary>Small charts in rows of up to three, in one figure.</summary>
internal sealed class Panels
{
    private readonly int _columns;
    private readonly int _rows;
    private int _count;

    public Panels(int count, int columns = 3)
    {
        _columns = Math.Min(count == 4 && columns == 3 ? 2 : columns, count);
        _rows = (count + _columns - 1) / _columns;
        Figure = new Figure(height: _rows == 1 ? 380 : 100 + 210 * _rows);
    }

    public Figure Figure { get; }

    /// <summary>
    /// Adds the next panel's axes, and returns what puts a trace into it. The vertical title is left out where a row
    /// shares it.
    /// </summary>
    public Action<Plotly.NET.Trace> Next(string across, string up, bool isLogAcross = false)
    {
        var (column, row, suffix) = (_count % _columns, _count / _columns, ++_count == 1 ? "" : Numbers.Text(_count));
        var (gapX, gapY) = (0.09, _rows == 1 ? 0 : 0.34 / _rows);
        double[] x = [column * (1 + gapX) / _columns, Math.Min(1, (column + 1) * (1 + gapX) / _columns - gapX)];
        double[] y = [Math.Max(0, 1 + gapY - (row + 1) * (1 + gapY) / _rows), 1 - row * (1 + gapY) / _rows];
        Figure
            .Axis($"xaxis{suffix}", across, isLogAcross, ("domain", Figure.Data(x)), ("anchor", $"y{suffix}"))
            .Axis($"yaxis{suffix}", column == 0 ? up : "", false, ("domain", Figure.Data(y)), ("anchor", $"x{suffix}"));
        return trace => Figure.Set(trace, ("xaxis", $"x{suffix}"), ("yaxis", $"y{suffix}"));
    }
}
