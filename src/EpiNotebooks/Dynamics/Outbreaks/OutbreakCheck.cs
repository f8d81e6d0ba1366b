using System.Collections.Concurrent;

namespace EpiNotebooks;

/// <summary>
/// Holds R0, and verdicts on a disease-free state, to a simulated outbreak. Variants of a model that differ only in the
/// sizes of their slopes are of one kind, and one that passes stands for all, which keeps sweeps quick.
/// </summary>
internal static class OutbreakCheck
{
    private const double Margin = 0.01;

    // What is left of slopes that fade to 0 as a population shrinks.
    private const double NextToNothing = 1e-9;

    private static readonly Memo<ModelDefinition, ConcurrentDictionary<int, bool>> Passed = new(_ => new());

    /// <param name="model">The model.</param>
    /// <param name="state">The disease-free state.</param>
    /// <param name="slopes">Those that R0 was found from.</param>
    /// <param name="r0">The number to check.</param>
    /// <param name="outbreak">Makes the outbreak, if one is needed.</param>
    /// <exception cref="AnalysisException">An outbreak does not turn from growth to decay at that divisor.</exception>
    public static void RequireThreshold(
        Model model,
        double[] state,
        double[] slopes,
        double r0,
        Func<Outbreak> outbreak
    )
    {
        var isZero = r0 < NextToNothing;
        var kind = KindOf(model, state, slopes, isZero ? Claim.NoSpread : Claim.Threshold);
        if (HasPassed(model, kind))
            return;
        if (Jump(model, state) is var (name, rate))
        {
            throw new AnalysisException(
                $"R0 is undefined: however few are infected, {name} changes at the rate {Numbers.Text(rate)}, "
                    + "so a small outbreak does not grow or fade in proportion to its size"
            );
        }

        (double, Fate)[] trials = isZero
            ? [(1, Fate.DiesOut)]
            : [(r0 * (1 - Margin), Fate.Grows), (r0 * (1 + Margin), Fate.DiesOut)];
        if (outbreak().Contradiction(trials) is var (divisor, fate))
        {
            var outcome = fate switch
            {
                Fate.Grows => "grows",
                Fate.DiesOut => "dies out",
                _ => "cannot be followed",
            };
            throw new AnalysisException(
                $"R0 cannot be found: the slopes with nobody infected give {Numbers.Text(r0)}, but a small simulated "
                    + $"outbreak {outcome} when new infections are divided by {Numbers.Text(divisor)}. "
                    + "Look for a switch or an event that the first cases set off"
            );
        }
        Pass(model, kind);
    }

    /// <summary>Whether a small outbreak at a disease-free state does the opposite of what is expected.</summary>
    public static bool Overrules(Model model, double[] state, bool expectsGrowth)
    {
        var expected = expectsGrowth ? Fate.Grows : Fate.DiesOut;
        var kind = expectsGrowth ? null : KindOf(model, state, state, Claim.Stable);
        if (HasPassed(model, kind))
            return false;
        if (Jump(model, state) is (_, > 0))
            return !expectsGrowth;
        if (new Outbreak(model, state, [], cycle: null).Contradiction((1, expected)) is (_, not Fate.Fails))
            return true;
        Pass(model, kind);
        return false;
    }

    /// <summary>
    /// Null for a model that stands for no other: one with events, or that no linear system describes.
    /// </summary>
    private static int? KindOf(Model model, double[] state, double[] values, Claim claim)
    {
        var equations = model.Equations;
        if (
            equations.Events.Length > 0
            || InfectedSide.Of(equations).Sides(state, model.ParameterValues) is not { } sides
        )
        {
            return null;
        }

        var kind = new HashCode();
        kind.Add(claim);
        kind.Add(Forcing.Of(model).IsPeriodic);
        foreach (var side in sides)
            kind.Add(side);
        foreach (var value in values)
            kind.Add(value.CompareTo(0.0));
        return kind.ToHashCode();
    }

    private static bool HasPassed(Model model, int? kind) =>
        kind is { } known && Passed.Of(model.Definition).ContainsKey(known);

    private static void Pass(Model model, int? kind)
    {
        if (kind is { } known)
            Passed.Of(model.Definition)[known] = true;
    }

    /// <summary>The infected state whose rate jumps highest with the first trace of infection, if any does.</summary>
    private static (string Name, double Rate)? Jump(Model model, double[] state)
    {
        var jumps = InfectedSide.Of(model.Equations).Jumps(state, model.ParameterValues);
        var jumping = Array.FindAll(model.Equations.Infected, infected => Math.Abs(jumps[infected]) > 0);
        if (jumping.Length == 0)
            return null;
        var highest = jumping.MaxBy(infected => jumps[infected]);
        return (model.Equations.States[highest], jumps[highest]);
    }

    private enum Claim
    {
        Threshold,
        NoSpread,
        Stable,
    }
}
