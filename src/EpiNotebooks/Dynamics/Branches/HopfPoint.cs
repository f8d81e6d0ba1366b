namespace EpiNotebooks;

/// <summary>
/// A parameter value at which a pair of roots ±iω crosses the imaginary axis, and a limit cycle is born.
/// </summary>
public sealed class HopfPoint
{
    private readonly Lazy<double> _l1;

    internal HopfPoint(ParameterRange range, BranchPoint point, double omega)
    {
        (Range, Value, Equilibrium, Omega) = (range, point.Value, point.Equilibrium, omega);
        _l1 = new(() =>
            NormalForm.FirstLyapunovCoefficient(
                Equilibrium.Linearization,
                omega,
                SteadySystem.Of(Equilibrium.Model).Conservation.Count > 0 || !Equilibrium.IsIsolated
            )
        );
    }

    public string Parameter => Range.Name;
    public double Value { get; }
    public Equilibrium Equilibrium { get; }

    /// <summary>The angular frequency of the oscillation at its birth.</summary>
    public double Omega { get; }
    public double Period => Math.Tau / Omega;

    /// <summary>
    /// The first Lyapunov coefficient: Re(c1)/ω with an eigenvector of unit length. Its size depends on the units of
    /// the states.
    /// </summary>
    public double L1 => _l1.Value;

    /// <summary>
    /// Whether l1 is negative: the cycle grows gently on the side where this pair of roots is unstable.
    /// </summary>
    public bool IsSupercritical => L1 < 0;

    internal ParameterRange Range { get; }

    /// <summary>
    /// False if the oscillation would swing an empty compartment below zero, as at a disease-free state with delayed
    /// infection.
    /// </summary>
    internal bool IsFeasible =>
        !Equilibrium
            .Linearization.Mode(new(0, Omega))
            .Where(
                (swing, state) =>
                    swing.Magnitude > 1e-9
                    && Equilibrium.Values[state] == 0
                    && (
                        Equilibrium.Model.Equations.NonNegative[state]
                        || Equilibrium.Model.Equations.Infected.Contains(state)
                    )
            )
            .Any();

    internal string Kind =>
        L1 < 0 ? "supercritical"
        : L1 > 0 ? "subcritical"
        : "degenerate";

    /// <summary>
    /// The branch of periodic orbits that is born here, over the range in which this point was found.
    /// </summary>
    public OrbitBranch Orbits() => new(this, Range);

    public override string ToString() =>
        $"Hopf point at {Parameter} = {Numbers.Text(Value, 8)}, {Kind}, with period {Numbers.Text(Period)}";
}
