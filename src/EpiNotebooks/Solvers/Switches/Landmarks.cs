namespace EpiNotebooks;

/// <summary>
/// The next zero of each function of time at which a step must end. Each is found once, and kept until it is passed.
/// </summary>
internal sealed class Landmarks(Routine[] levels)
{
    private readonly double[] _zeros = new double[levels.Length];

    /// <summary>
    /// The functions of time that mark a jump, a corner or the centre of a smooth pulse such as exp(−(t − 50)²).
    /// </summary>
    public static Expr[] Levels(IEnumerable<Expr> nodes) =>
        [
            .. nodes
                .Where(node => node.DependsOn(Uses.Time))
                .Select(node => node.Shape.Landmark(node))
                .OfType<Expr>()
                .Where(level => (level.Uses & Uses.Varying) == Uses.Time)
                .Distinct(),
        ];

    public static Routine[] Routines(IEnumerable<Expr> nodes) =>
        Array.ConvertAll(Levels(nodes), level => new Routine([level]));

    /// <summary>For when the parameters have changed.</summary>
    public void Forget() => Array.Clear(_zeros);

    public bool AnyBefore(double time) => _zeros.AsSpan().ContainsAnyInRange(0, time);

    /// <summary>
    /// The first zero after a time. Where there is none up to the horizon, past which the parameters may change, that.
    /// </summary>
    public double Next(double after, double horizon, double[] parameters)
    {
        var next = horizon;
        for (var i = 0; i < _zeros.Length; i++)
        {
            if (_zeros[i] <= after)
                _zeros[i] = Crossings.NextZero(levels[i], parameters, after, Math.Max(after, horizon)) ?? horizon;
            next = Math.Min(next, _zeros[i]);
        }
        return next;
    }
}
