namespace EpiNotebooks;

/// <summary>The symbolic Jacobian of some expressions, evaluated into a dense matrix.</summary>
internal sealed class JacobianRoutine
{
    private readonly (int Row, int Column)[] _places;
    private readonly Routine _entries;
    private readonly int _rows;
    private readonly int _columns;

    public JacobianRoutine(IReadOnlyList<Expr> results, IReadOnlyList<Expr> inputs)
    {
        var entries = Derivatives.Jacobian(results, inputs);
        _places = [.. entries.Select(entry => (entry.Row, entry.Column))];
        _entries = new Routine([.. entries.Select(entry => entry.Value)]);
        (_rows, _columns) = (results.Count, inputs.Count);
    }

    public double[,] Evaluate(double time, double[] states, double[] parameters, double[] extra)
    {
        var values = _entries.Evaluate(time, states, parameters, extra);
        var matrix = new double[_rows, _columns];
        for (var i = 0; i < values.Length; i++)
            matrix[_places[i].Row, _places[i].Column] = values[i];
        return matrix;
    }
}
