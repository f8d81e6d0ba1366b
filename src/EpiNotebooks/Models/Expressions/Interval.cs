namespace EpiNotebooks;

/// <summary>
/// Interval arithmetic: bounds on an expression over a box of inputs, which show that a switch cannot flip there.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool HoldsZero => Low <= 0 && High >= 0;

    public double Width => High - Low;

    public static Interval Point(double value) => new(value, value);

    public static Interval Between(double a, double b) => new(Math.Min(a, b), Math.Max(a, b));

    /// <summary>Bounds on the routine's first result.</summary>
    public static Interval Of(Routine routine, Interval time, Interval[] states, double[] parameters, double[] extra) =>
        All(routine, time, states, parameters, extra)[routine.Results[0]];

    /// <summary>How much that result varies when each state has this relative error.</summary>
    public static double Spread(
        Routine routine,
        double time,
        double[] states,
        double error,
        double[] parameters,
        double[] extra
    )
    {
        var boxes = Array.ConvertAll(states, value => Between(value * (1 - error), value * (1 + error)));
        var width = Of(routine, Point(time), boxes, parameters, extra).Width;
        return double.IsFinite(width) ? width : 0;
    }

    /// <summary>Bounds on each of its instructions.</summary>
    public static Interval[] All(Routine routine, Interval time, Interval[] states, double[] parameters, double[] extra)
    {
        var values = new Interval[routine.Code.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (op, value, a, b, c) = routine.Code[i];
            var bounds = op switch
            {
                Op.Constant => Point(value),
                Op.Time => time,
                Op.State or Op.Lag => states[(int)value],
                Op.Parameter => Point(parameters[(int)value]),
                Op.Extra => Point(extra[(int)value]),
                Op.Multiply when a == b => Apply(Op.Power, values[a], Point(2), default),
                _ => Apply(op, values[a], b < 0 ? default : values[b], c < 0 ? default : values[c]),
            };
            values[i] = bounds.Low <= bounds.High ? bounds : Everything;
        }
        return values;
    }

    public Interval Join(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    private static Interval Apply(Op op, Interval a, Interval b, Interval c)
    {
        var operation = Operations.Of(op);
        return operation.Bounds.Of(operation, (a, b, c));
    }
}
