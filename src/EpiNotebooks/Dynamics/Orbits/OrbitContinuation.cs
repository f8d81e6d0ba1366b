using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// Follows the cycles that are born at a Hopf point, by pseudo-arclength continuation with a new mesh at every step.
/// </summary>
internal sealed class OrbitContinuation
{
    private const double Tolerance = 1e-8;
    private const double FineTolerance = 1e-10;
    private const double FirstStep = 0.01;
    private const double LongestStep = 0.12;
    private const double ShortestStep = 1e-5;
    private const int MostCycles = 600;

    private readonly Cycle _birth;
    private readonly Cycle _firstDirection;

    public OrbitContinuation(HopfPoint hopf, ParameterRange range)
    {
        System = new OrbitSystem(hopf, range);
        var (rest, mode) = (hopf.Equilibrium.Values, hopf.Equilibrium.Linearization.Mode(new Complex(0, hopf.Omega)));
        Collocation = new Collocation(System, hopf, mode);
        if (Collocation.MostIntervals < 4)
        {
            throw new AnalysisException(
                $"periodic orbits are found for models of up to 160 states, and this one has {System.Count}"
            );
        }

        var (mesh, drifts) = (
            Collocation.FirstMesh,
            Array.ConvertAll(System.Replaced, state => System.RatesAtBirth[state])
        );
        _birth = Shape(
            (_, state) => System.Coordinate(state, rest[state]),
            [.. drifts, Math.Log(hopf.Period), hopf.Value]
        );
        _firstDirection = Shape(
            (position, state) =>
                (mode[state] * Complex.FromPolarCoordinates(1, Math.Tau * position)).Real
                / System.Stretch(state, rest[state]),
            new double[drifts.Length + 2]
        );

        Cycle Shape(Func<double, int, double> coordinate, double[] last) =>
            new(
                mesh,
                System.Count,
                [
                    .. Enumerable
                        .Range(0, mesh.Nodes * System.Count)
                        .Select(i => coordinate(mesh.Position(i / System.Count), i % System.Count)),
                    .. last,
                ]
            );
    }

    public OrbitSystem System { get; }

    public Collocation Collocation { get; }

    /// <summary>The first is the equilibrium at the Hopf point.</summary>
    public List<Cycle> Cycles { get; } = [];

    public List<Cycle> Folds { get; } = [];

    /// <summary>
    /// Goes on until the branch leaves the range or shrinks to another Hopf point. Otherwise returns why it stopped.
    /// </summary>
    public string? Run()
    {
        Cycles.Add(_birth);
        var (direction, length, largest) = (_firstDirection, FirstStep, 0.0);
        while (Cycles.Count < MostCycles)
        {
            var from = Cycles.Count == 1 ? _birth : Cycles[^1].On(Collocation.Adapted(Cycles[^1], Tolerance));
            direction = direction.On(from.Mesh);
            direction = direction.Times(1 / Collocation.Length(direction, from));
            var (next, obstacle) = Step(from, direction, length);
            if (next is null)
            {
                if ((length /= 2.5) < ShortestStep)
                    return obstacle;
                continue;
            }
            if (direction.Parameter * next.Tangent.Parameter < 0)
                AddFold(from, direction, next);
            if (!System.Range.Holds(next.Cycle.Parameter))
                return AddEnd(next.Cycle);
            var (before, swing) = (Swing(Cycles[^1]), Swing(next.Cycle));
            Cycles.Add(next.Cycle);
            largest = Math.Max(largest, swing);
            if (swing < Math.Clamp(1e-3, 1e-3 * largest, 0.05 * largest))
                return null;
            if (next.Cycle.Period > 300 * _birth.Period)
                return "the period grows without bound, as near a homoclinic orbit";
            if (swing > 1e3 || next.Cycle.Unknowns.AsSpan(..^1).MaxNorm() > 1e8 * (1 + _birth.Unknowns.MaxNorm()))
                return "the orbit grows without bound";
            length = Math.Min(length * (next.Iterations <= 7 ? 1.5 : 1), LongestStep);
            // A step through zero amplitude would come back along the same branch.
            if (swing < before)
                length = Math.Min(length, 0.6 * swing);
            direction = next.Tangent;
        }
        return $"it has {MostCycles} orbits";
    }

    /// <summary>
    /// The cycle between two neighbours at which the parameter has a value; null if it cannot be found.
    /// </summary>
    public Cycle? Between(Cycle a, Cycle b, double value, bool finely = true)
    {
        for (var round = 0; round < 30; round++)
        {
            a = a.On(b.Mesh);
            var (chord, share) = (b.Plus(-1, a), (value - a.Parameter) / (b.Parameter - a.Parameter));
            var guess = a.Plus(share, chord);
            guess.Unknowns[^1] = value;
            // Near a fold or a Hopf point the parameter hardly moves, and Newton's method may find another solution.
            if (
                Collocation.Solve(guess, null)?.Cycle is { } found
                && Collocation.Normal(chord, a).Dot(found.Plus(-1, a).Unknowns)
                    / Math.Pow(Collocation.Length(chord, a), 2)
                    is >= -1e-6
                        and <= 1 + 1e-6
                && Collocation.Length(found.Plus(-1, guess), a) < 0.2 * Collocation.Length(chord, a)
                && Swing(found) > 0.7 * Swing(guess)
            )
            {
                return finely
                    ? Collocation.Solve(found.On(Collocation.Adapted(found, FineTolerance)), null)?.Cycle ?? found
                    : found;
            }

            if (Collocation.Solve(a.Plus(0.5, chord), chord)?.Cycle is not { } middle)
                return null;
            (a, b) = (middle.Parameter - value) * (a.Parameter - value) > 0 ? (middle, b) : (a, middle);
        }
        return null;
    }

    private double Swing(Cycle cycle) => Collocation.Length(cycle.Swing(), cycle);

    private (Solved? Next, string Obstacle) Step(Cycle from, Cycle direction, double length)
    {
        var guess = from.Plus(length, direction);
        var next = Collocation.Solve(guess, direction);
        if (next is not null && System.CrossesSwitch(next.Cycle) || next is null && System.CrossesSwitch(guess))
            return (null, "the orbit reaches a switch (if)");
        if (next is null || Collocation.Length(next.Cycle.Plus(-1, guess), from) > 0.3 * length)
            return (null, "Newton's method does not converge");
        var error = Collocation.Error(next.Cycle);
        if (error > 1e3 * Tolerance)
            next = Collocation.Solve(next.Cycle.On(Collocation.Adapted(next.Cycle, Tolerance)), direction);
        return next is not null && Collocation.Error(next.Cycle) <= 1e3 * Tolerance
            ? (next, "")
            : (null, "the orbit is too sharp for the largest mesh");
    }

    /// <summary>The parameter is nearly a parabola in the arclength there, so its slope is nearly a line.</summary>
    private void AddFold(Cycle from, Cycle direction, Solved next)
    {
        var scale = Collocation.Scales(from)[^1];
        if (Math.Abs(direction.Parameter) + Math.Abs(next.Tangent.Parameter) < 1e-6 * scale)
            return;
        var chord = next.Cycle.On(from.Mesh).Plus(-1, from);
        var (low, high, fold) = (
            (Share: 0.0, Slope: direction.Parameter),
            (Share: 1.0, Slope: next.Tangent.Parameter),
            (Solved?)null
        );
        for (var round = 0; round < 8 && !(Math.Abs(fold?.Tangent.Parameter ?? scale) < 1e-6 * scale); round++)
        {
            var share = low.Share + (high.Share - low.Share) * low.Slope / (low.Slope - high.Slope);
            if ((fold = Collocation.Solve(from.Plus(share, chord), direction)) is null)
                return;
            if (fold.Tangent.Parameter * low.Slope > 0)
                low = (share, fold.Tangent.Parameter);
            else
                high = (share, fold.Tangent.Parameter);
        }
        if (!System.Range.Holds(fold!.Cycle.Parameter))
            return;
        Cycles.Add(fold.Cycle);
        Folds.Add(fold.Cycle);
    }

    private string? AddEnd(Cycle beyond)
    {
        var end = Math.Clamp(beyond.Parameter, System.Range.Low, System.Range.High);
        if (end == Cycles[^1].Parameter)
            return null;
        if (Between(Cycles[^1], beyond, end, finely: false) is not { } last)
            return "Newton's method does not converge at the end of the range";
        last.Unknowns[^1] = end;
        Cycles.Add(last);
        return null;
    }
}
