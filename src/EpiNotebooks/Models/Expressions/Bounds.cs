namespace EpiNotebooks;

/// <summary>The range of an operation, from the ranges of its operands.</summary>
/// <param name="Of">For the library.</param>
/// <param name="Script">The same for the sliders, with the helpers of arithmetic.js.</param>
internal sealed record Bounds(
    Func<Operation, (Interval A, Interval B, Interval C), Interval> Of,
    Func<Operation, string[], string> Script
)
{
    /// <summary>Right for an operation that is monotone in each operand.</summary>
    public static Bounds Monotone { get; } =
        new(
            (operation, x) => Corners(operation, x.A, x.B),
            (operation, x) => $"corners((a,b)=>{operation.Script(["a", "b"])},{string.Join(',', x)})"
        );

    public static Bounds Corner { get; } =
        new(
            (abs, x) => x.A.HoldsZero ? new(0, Math.Max(-x.A.Low, x.A.High)) : Corners(abs, x.A, default),
            Calling("absRange")
        );

    public static Bounds Quotient { get; } =
        new((divide, x) => x.B.HoldsZero ? Interval.Everything : Corners(divide, x.A, x.B), Calling("quotientRange"));

    public static Bounds Power { get; } =
        new(
            (power, x) =>
                !x.A.HoldsZero ? Corners(power, x.A, x.B)
                : x.B.Low > 0 ? Corners(power, x.A, x.B).Join(Interval.Point(0))
                : Interval.Everything,
            Calling("powerRange")
        );

    public static Bounds Choice { get; } =
        new(
            (_, x) =>
                x.A == Interval.Point(0) ? x.C
                : x.A.HoldsZero ? x.B.Join(x.C)
                : x.B,
            Calling("choiceRange")
        );

    /// <summary>That of sin(x + shift).</summary>
    public static Bounds Sine(double shift) =>
        new(
            (_, x) => SineOf(new(x.A.Low + shift, x.A.High + shift)),
            (_, x) => $"sineRange({x[0]},{Numbers.Exact(shift)})"
        );

    /// <summary>Monotone between poles, which lie where another function is zero.</summary>
    public static Bounds BetweenPoles(Op zeroAtPoles) =>
        new(
            (operation, x) =>
                Operations.Of(zeroAtPoles) is var other && other.Bounds.Of(other, x).HoldsZero
                    ? Interval.Everything
                    : Monotone.Of(operation, x),
            (operation, x) =>
            {
                var other = Operations.Of(zeroAtPoles);
                return $"holdsZero({other.Bounds.Script(other, x)})?EVERYTHING:{Monotone.Script(operation, x)}";
            }
        );

    private static Func<Operation, string[], string> Calling(string helper) =>
        (_, x) => $"{helper}({string.Join(',', x)})";

    private static Interval Corners(Operation operation, Interval a, Interval b)
    {
        var atLow = Along(b.Low);
        return b.Low == b.High ? atLow : atLow.Join(Along(b.High));

        Interval Along(double second) =>
            Interval.Between(operation.Apply(a.Low, second, 0), operation.Apply(a.High, second, 0));
    }

    private static Interval SineOf(Interval angle)
    {
        var ends = Interval.Between(Math.Sin(angle.Low), Math.Sin(angle.High));
        return new(Reaches(-Math.PI / 2) ? -1 : ends.Low, Reaches(Math.PI / 2) ? 1 : ends.High);

        bool Reaches(double phase) => Math.Ceiling((angle.Low - phase) / Math.Tau) <= (angle.High - phase) / Math.Tau;
    }
}
