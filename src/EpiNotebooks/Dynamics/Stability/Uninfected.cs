using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// Whether the uninfected stay at a disease-free state. A delay or a predator can make them circle it for ever, and an
/// outbreak then meets the cycle and not the state.
/// </summary>
internal static class Uninfected
{
    private const int MostDelayedStates = 30;
    private const int RootsSought = 4;

    // Shares of the largest slope. The zero roots of conserved sums are found less exactly where they are multiple.
    private const double Rounding = 1e-12;
    private const double ZeroRoot = 1e-6;

    /// <exception cref="AnalysisException">
    /// Some of these states do not stay at the model's disease-free state.
    /// </exception>
    public static void RequireAtRest(Model model, int[] among)
    {
        var free = DiseaseFree.Of(model);
        if (Restless(model, free.Require(), among, free.System.Start) is not { } restless)
            return;
        throw new AnalysisException(
            $"R0 is undefined: without infection {restless} never settles, but circles or leaves its equilibrium"
        );
    }

    /// <summary>A state that leaves or circles its value, or null.</summary>
    /// <param name="model">The model.</param>
    /// <param name="state">The disease-free state.</param>
    /// <param name="among">The states that matter, with all that they depend on.</param>
    /// <param name="start">Where the population comes from. Only which states are empty there counts.</param>
    public static string? Restless(Model model, double[] state, int[] among, double[] start)
    {
        var equations = DiseaseFree.EquationsOf(model);
        var slopes = equations.Jacobian.Evaluate(0, equations.AtRest(state), model.ParameterValues, []);
        if (OnlyExchanges(slopes, among, equations.Count) || !slopes.AllFinite())
            return null;

        var moving = Stirred(slopes, equations, among, each => state[each] != 0 || start[each] != 0);
        var part = new Linearization(model, state, slopes).Among(moving);
        if (moving.Length == 0 || part.Delayed.Length > 0 && OnlyWaits(model))
            return null;
        var zero = ZeroRoot * part.Instant.Cast<double>().Max(Math.Abs);
        var lasting = Array.FindAll(Roots(part), root => root.Magnitude > zero && !Linearization.Decays(root));
        return lasting is [var leading, ..]
            ? equations.States[moving[part.Mode(leading).Select(Complex.Abs).IndexOfMax()]]
            : null;
    }

    /// <summary>
    /// No root can grow if no state gives others more than it loses (Gershgorin). Most models end here.
    /// </summary>
    private static bool OnlyExchanges(double[,] slopes, int[] among, int states)
    {
        foreach (var column in among.Concat(Enumerable.Range(states, slopes.GetLength(1) - states)))
        {
            var loss = column < states ? -slopes[column, column] : 0;
            var given = 0.0;
            foreach (var row in among)
                given += row == column ? 0 : Math.Abs(slopes[row, column]);
            if (given > loss * (1 + Rounding))
                return false;
        }
        return true;
    }

    /// <summary>Nor can one where people move at fixed rates per head, and every delay is a fixed duration.</summary>
    private static bool OnlyWaits(Model model)
    {
        var definition = model.Definition;
        var delayed = definition.Terms.Where(term => term.Rate.DependsOn(Uses.Lag) && !definition.IsInfected(term.To));
        return DiseaseFree.IsLinear(model)
            && definition.Terms.All(term => term is { IsFlow: true, Syntax.IsSigned: false })
            && delayed.All(term => definition.Holdings.Any(holding => holding.State == term.From));
    }

    /// <summary>None where the delays are too many or too long for them to be found.</summary>
    private static Complex[] Roots(Linearization part)
    {
        if (part.Delayed.Length == 0)
            return Spectra.Eigenvalues(part.Instant);
        try
        {
            var isAffordable = part.Delayed.DistinctBy(each => each.State).Count() <= MostDelayedStates;
            return isAffordable ? CharacteristicRoots.Find(part, RootsSought) : [];
        }
        catch (AnalysisException)
        {
            return [];
        }
    }

    /// <summary>Leaves out what is empty and has nothing to fill it, such as a species that is absent.</summary>
    private static int[] Stirred(double[,] slopes, Equations equations, int[] among, Func<int, bool> isPresent)
    {
        List<int> stirred = [.. among.Where(isPresent)];
        for (var next = 0; next < stirred.Count; next++)
        {
            var inputs = Array.FindAll(equations.Inputs, input => equations.StateOf(input.Index) == stirred[next]);
            stirred.AddRange([
                .. among.Except(stirred).Where(row => inputs.Any(input => slopes[row, input.Index] != 0)),
            ]);
        }
        return [.. stirred];
    }
}
