namespace EpiNotebooks;

/// <summary>
/// Looks for all equilibria in several independent ways. The search is seeded, so it always gives the same list.
/// </summary>
internal sealed class EquilibriumSearch(SteadySystem system)
{
    private const int MostEquilibria = 100;
    private const int Decades = 14;

    private readonly List<(double[] State, bool IsIsolated)> _found = [];
    private readonly Random _random = new(1);

    // Each Newton step costs the cube of the size, so a large model gets fewer tries.
    private readonly double _effort = Math.Clamp(Math.Pow(25.0 / system.Count, 2), 0.03, 1);

    private Equations Equations => system.Equations;

    public List<(double[] State, bool IsIsolated)> Run(double[]? diseaseFree)
    {
        if (diseaseFree is not null)
            Add(diseaseFree);
        foreach (var visited in Relaxation.Path(system).Prepend(system.Start))
            TryFrom(visited);
        Add(SteadyNewton.Solve(system, new double[system.Count]));

        var anchor = diseaseFree ?? system.Start;
        var size = Math.Max(anchor.MaxNorm(), system.Start.MaxNorm()) is > 0 and var largest ? largest : 1;
        var free = Enumerable.Range(0, system.Count).Where(state => !system.Conservation.Replaces(state));
        foreach (
            var state in free.OrderBy(state => !Equations.Infected.Contains(state))
                .Take(Equations.Infected.Length > 0 ? 2 : 3)
                .Take((int)(20 * _effort))
        )
        {
            Scan(state, anchor, size);
            if (!Equations.NonNegative[state])
                Scan(state, anchor, -size);
        }

        // A model that keeps giving new solutions earns more tries.
        for (var tries = 0; tries < _effort * (10 + 8 * Math.Min(_found.Count, 40)) + 2; tries++)
            TryFrom(RandomGuess(anchor, size));
        for (var i = 1; i < Math.Min(_found.Count, 12 * _effort + 2); i++)
        {
            for (var j = 0; j < i; j++)
                TryFrom(_found[i].State.Plus(0.5, _found[j].State.Plus(-1, _found[i].State)));
        }

        return _found;
    }

    private void TryFrom(double[] guess)
    {
        Add(SteadyNewton.Solve(system, guess));
        if (SteadyNewton.ApproachInterior(system, guess) is { } near)
            Add(SteadyNewton.Solve(system, near));
    }

    /// <summary>
    /// Holds one state at values from tiny to huge, solves for the rest, and looks for zeros of that state's own rate.
    /// </summary>
    private void Scan(int held, double[] anchor, double size)
    {
        var points = new List<(double Value, double[] State, double Rate)>();
        for (var power = -(double)Decades; power <= Decades; power += power is >= -6 and < 3 ? 0.25 : 1)
        {
            var value = size * Math.Pow(10, power);
            if (
                (Held(value, points.Count > 0 ? points[^1].State : anchor) ?? Held(value, anchor))
                is not var (state, rate)
            )
            {
                continue;
            }

            points.Add((value, state, rate));
            if (points is [.., var before, _] && before.Rate * rate <= 0)
            {
                Locate(before.Value, value, before.State);
            }
            else if (
                points is [.., var first, var middle, _]
                && first.Rate * rate > 0
                && Math.Abs(middle.Rate) < 0.99 * Math.Min(Math.Abs(first.Rate), Math.Abs(rate))
            )
            {
                // Two zeros close together, as near a fold, show only as a dip.
                var bottom = Search.Maximum(
                    each => -Math.Sign(rate) * Rate(each, middle.State),
                    Math.Min(first.Value, value),
                    Math.Max(first.Value, value),
                    30
                );
                if (!(Rate(bottom, middle.State) * rate < 0))
                    continue;
                Locate(first.Value, bottom, middle.State);
                Locate(bottom, value, middle.State);
            }
        }

        (double[] State, double Rate)? Held(double value, double[] near)
        {
            double[] guess = [.. near];
            guess[held] = value;
            return
                SteadyNewton.Solve(system, guess, held, iterations: 12) is { } state
                && system.At(state) is var residual
                && residual.Values[held] / residual.Sizes[held] is var rate
                && Math.Abs(rate) > 1e-15
                ? (state, rate)
                : null;
        }

        double Rate(double value, double[] near) => Held(value, near)?.Rate ?? 0;

        void Locate(double from, double to, double[] near)
        {
            if (Search.Root(value => Rate(value, near), from, to) is not { } root)
                return;
            double[] guess = [.. near];
            guess[held] = root;
            Add(SteadyNewton.Solve(system, SteadyNewton.Solve(system, guess, held) ?? guess));
        }
    }

    private double[] RandomGuess(double[] anchor, double size)
    {
        var (common, anchored, sparse) = (size * Power(-4, 2), _random.Next(2) == 0, _random.Next(3) == 0);
        return
        [
            .. anchor.Select(
                (value, i) =>
                    sparse && _random.Next(3) == 0
                        ? 0
                        : (anchored && value != 0 ? value * Power(-1.5, 0.7) : common * Power(-1.5, 1.5))
                            * (Equations.NonNegative[i] || _random.Next(3) > 0 ? 1 : -1)
            ),
        ];

        double Power(double low, double high) => Math.Pow(10, low + (high - low) * _random.NextDouble());
    }

    private void Add(double[]? state)
    {
        if (state is null || _found.Count == MostEquilibria)
            return;
        state = system.WithoutRounding(state);
        if (state.Where((value, i) => value < 0 && Equations.NonNegative[i]).Any())
            return;
        if (_found.Exists(known => system.Same(known.State, state)))
            return;

        // One point stands for a whole family, and a family is told from another by which infected states it holds.
        var isolated = SteadyNewton.IsIsolated(system, state);
        if (
            isolated
            || !_found.Exists(known =>
                !known.IsIsolated && Equations.Infected.All(i => known.State[i] == 0 == (state[i] == 0))
            )
        )
        {
            _found.Add((state, isolated));
        }
    }
}
