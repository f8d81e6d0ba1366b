namespace EpiNotebooks;

/// <summary>
/// One formula where a level is above zero, and another elsewhere. It is settled once the sign is known.
/// </summary>
internal sealed class Choice : Atom
{
    private Choice(Rational level, Rational above, Rational below)
        : base("if", level, above, below) { }

    public override bool IsPositive => Arguments[1].Sign > 0 && Arguments[2].Sign > 0;

    public static Rational Of(Rational level, Rational above, Rational below) =>
        above.Equals(below) || level.Sign > 0 ? above
        : level.Sign < 0 ? below
        : level.IsZero ? throw new AnalysisException("a switch or a corner lies at the equilibrium")
        : new Choice(level, above, below);

    public override Rational With(Rational[] others) => Of(others[0], others[1], others[2]);

    public override double ValueAt(double[] values) => values[0] > 0 ? values[1] : values[2];

    public override Rational Slope(Rational[] changes) => Of(Arguments[0], changes[1], changes[2]);
}
