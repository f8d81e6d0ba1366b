namespace EpiNotebooks;

/// <summary>
/// Interval arithmetic: bounds on an expression over a box of inputs, which show that a switch cannot flip there.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    private static readonly Interval Everything = new(double.NegativeInfinity, double.PositiveInfinity);

    private bool HoldsZero => Low <= 0 && High >= 0;

    public static Interval Point(double value) => new(value, value);

    public static Interval Between(double a, double b) => new(Math.Min(a, b), Math.Max(a, b));

    /// <summary>Bounds on the routine's first result.</summary>
    public static Interval Of(Routine routine, Interval time, Interval[] states, double[] parameters, double[] extra)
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
                Op.Multiply when a == b => Power(values[a], Point(2)),
                _ => Apply(op, values[a], b < 0 ? default : values[b], c < 0 ? default : values[c]),
            };
            values[i] = bounds.Low <= bounds.High ? bounds : Everything;
        }
        return values[routine.Results[0]];
    }

    private static Interval Apply(Op op, Interval a, Interval b, Interval c) =>
        op switch
        {
            Op.Abs when a.HoldsZero => new(0, Math.Max(-a.Low, a.High)),
            Op.Sin => Sine(a),
            Op.Cos => Sine(new(a.Low + Math.PI / 2, a.High + Math.PI / 2)),
            Op.Divide when b.HoldsZero => Everything,
            Op.Power => Power(a, b),
            Op.Select => a == Point(0) ? c
            : a.HoldsZero ? b.Join(c)
            : b,
            _ => Corners(op, a, b),
        };

    /// <summary>Right for an operation that is monotone in each operand.</summary>
    private static Interval Corners(Op op, Interval a, Interval b) =>
        Between(Arithmetic.Apply(op, a.Low, b.Low, 0), Arithmetic.Apply(op, a.Low, b.High, 0))
            .Join(Between(Arithmetic.Apply(op, a.High, b.Low, 0), Arithmetic.Apply(op, a.High, b.High, 0)));

    private static Interval Power(Interval a, Interval b) =>
        !a.HoldsZero ? Corners(Op.Power, a, b)
        : b.Low > 0 ? Corners(Op.Power, a, b).Join(Point(0))
        : Everything;

    private static Interval Sine(Interval angle)
    {
        var ends = Between(Math.Sin(angle.Low), Math.Sin(angle.High));
        return new(Reaches(-Math.PI / 2) ? -1 : ends.Low, Reaches(Math.PI / 2) ? 1 : ends.High);

        bool Reaches(double phase) => Math.Ceiling((angle.Low - phase) / Math.Tau) <= (angle.High - phase) / Math.Tau;
    }

    private Interval Join(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
