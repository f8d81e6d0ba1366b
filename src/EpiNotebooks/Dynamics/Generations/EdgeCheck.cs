using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// Holds a reproduction number to its definition: with new infections divided by a little more, every root of the
/// infected system must decay, and with a little less one must grow.
/// </summary>
internal sealed class EdgeCheck(Model model, GenerationMatrices matrices)
{
    private const double Margin = 1e-5;
    private const int MostDelayedStates = 30;
    private const int RootsSought = 4;

    private readonly int[] _live = matrices.Live;

    /// <exception cref="AnalysisException">No number puts the infected system on the edge of stability.</exception>
    public double CheckedRadius()
    {
        matrices.Copies.RequireExplained(_live.Contains);
        if (_live.Length == 0)
            return 0;
        var radius = matrices.Radius();
        var isEdge = radius == 0 ? Decays(1) : Decays(radius * (1 + Margin)) && !Decays(radius * (1 - Margin));
        if (isEdge)
            return radius;
        if (!Decays(double.PositiveInfinity))
            throw SelfSustaining(Culprit());
        throw new AnalysisException(
            $"the reproduction number is undefined: FV⁻¹ gives {Numbers.Text(radius)}, but dividing new infections "
                + "by that does not put the roots of the infected system on the edge of stability"
        );
    }

    public static AnalysisException SelfSustaining(string states) =>
        new(
            $"the reproduction number does not exist: {states} can grow with no new infections, "
                + "so the infection always invades"
        );

    private string Culprit()
    {
        var growing = _live.Where(state => matrices.V[state, state] < 0).Select(matrices.Slopes.Name);
        return growing.FirstOrDefault() ?? "the infected states";
    }

    private bool Decays(double divisor) =>
        matrices.Copies.IsPositive
            ? HasPositiveInverse(divisor)
            : Array.TrueForAll(Roots(divisor), Linearization.Decays);

    /// <summary>
    /// The roots of a positive system all decay exactly when a steady inflow to every state is balanced by positive
    /// amounts (Perron and Frobenius). That holds for any delays, and takes one linear solve.
    /// </summary>
    private bool HasPositiveInverse(double divisor)
    {
        var factors = new Lu<double>(_live.Length);
        if (!factors.Factor((i, j) => matrices.V[_live[i], _live[j]] - matrices.F[_live[i], _live[j]] / divisor))
            return false;
        var amounts = Array.ConvertAll(_live, _ => 1.0);
        factors.Solve(amounts);
        return Array.TrueForAll(amounts, amount => amount > 0);
    }

    /// <summary>The rightmost roots, without the spurious one of each fixed duration.</summary>
    private Complex[] Roots(double divisor)
    {
        var system = Divided(divisor);
        if (system.Delayed.Length == 0)
            return Spectra.Eigenvalues(system.Instant);
        if (system.Delayed.DistinctBy(each => each.State).Count() > MostDelayedStates)
        {
            throw new AnalysisException(
                "the reproduction number cannot be checked: a delayed outflow can take more than its state holds, "
                    + $"and over {MostDelayedStates} states are delayed. Give each such flow its chance of survival"
            );
        }

        var spurious = _live.Where(state => matrices.Copies.Durations[state] is not null && !HasExit(state)).ToArray();
        var roots = CharacteristicRoots.Find(system, RootsSought + spurious.Length).ToList();
        foreach (var state in spurious)
            roots.Remove(roots.MinBy(root => (root + matrices.Copies.ExitRates[state]).Magnitude));
        return [.. roots];

        // The spurious root of a state with an exit decays, and so does no harm.
        bool HasExit(int state) => matrices.Copies.ExitRates[state] > 0 && !matrices.IsDelayLine(state);
    }

    private Linearization Divided(double divisor)
    {
        var instant = new double[_live.Length, _live.Length];
        var delayed = new Dictionary<(int State, double Delay), double[]>();
        var places = _live.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (var (entry, row, column, sign) in matrices.Gains())
        {
            var divided = matrices.Copies.Divided[entry];
            var gain = sign * matrices.Values[entry] * (1 - divided + divided / divisor);
            if (gain == 0 || !places.TryGetValue(row, out var place))
                continue;
            var key = (State: places[column], Delay: matrices.Copies.DelayOf(entry));
            if (key.Delay == 0)
            {
                instant[place, key.State] += gain;
                continue;
            }
            delayed.TryAdd(key, new double[_live.Length]);
            delayed[key][place] += gain;
        }
        DelayedSlopes[] columns =
        [
            .. delayed.Select(each => new DelayedSlopes(each.Key.State, each.Key.Delay, each.Value)),
        ];
        return new Linearization(model, instant, columns);
    }
}
