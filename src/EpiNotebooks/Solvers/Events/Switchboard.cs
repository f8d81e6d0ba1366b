namespace EpiNotebooks;

/// <summary>
/// Keeps the regime true to the solution: finds where a step leaves it, and decides which one follows.
/// </summary>
internal sealed class Switchboard(RightHandSide system, double tolerance)
{
    private const int Pieces = 4;
    private const int MostReturns = 6;

    private readonly Surface[] _surfaces = system.Rates.Surfaces;

    // How far the solution may be on the wrong side without switching. It is above zero only just after a switch.
    private readonly double[] _margins = new double[system.Rates.Surfaces.Length];
    private readonly double[] _lastCrossed = [.. system.Rates.Surfaces.Select(_ => double.NegativeInfinity)];

    // How many times in a row the solution has crossed back without getting measurably clear of the surface.
    private readonly int[] _returns = new int[system.Rates.Surfaces.Length];

    private readonly List<int> _onSurface = [];
    private readonly StepInputs _inputs = StepInputs.Of(system);

    /// <summary>Whether the solution keeps crossing a surface that it never really leaves.</summary>
    public bool IsStuck => _returns.Max() > MostReturns;

    private Regime Regime
    {
        get => system.Regime;
        set => system.Regime = value;
    }

    /// <summary>
    /// Gives each surface the sign of its level. <see cref="ChooseSides"/> must follow, for those that the solution is
    /// on.
    /// </summary>
    /// <param name="time">The present.</param>
    /// <param name="state">The state then.</param>
    /// <param name="nextStop">No condition on time alone changes before this.</param>
    /// <param name="hasJumped">Whether an event or an input has just changed a state or a parameter.</param>
    public void Cross(double time, double[] state, double nextStop, bool hasJumped)
    {
        var isStart = Regime == Regime.None;
        if (isStart)
            Regime = new Regime(new double[_surfaces.Length], []);
        double[] inputs = [.. system.Inputs(time, state)];
        _onSurface.AddRange([.. Regime.Slides.Select(slide => slide.Surface).Except(_onSurface)]);

        for (var k = 0; k < _surfaces.Length; k++)
        {
            var level = Level(k, _surfaces[k].DependsOnSolution ? time : (time + nextStop) / 2, inputs);
            if (hasJumped && (level == 0 || _onSurface.Contains(k) && Jumped(k, time, inputs)))
            {
                _onSurface.Remove(k);
                TakeSign(k, level);
            }
            else if (!Regime.SlidesOn(k) && HasLeft(k, level))
            {
                TakeSign(k, level);
                if (!isStart && _surfaces[k].CanSlide && !_onSurface.Contains(k) && !Jumped(k, time, inputs))
                    _onSurface.Insert(0, k);
            }
        }
    }

    /// <summary>
    /// The signs at the very moment that <see cref="Cross"/> has just passed: 0 for each surface that it lies on.
    /// </summary>
    public double[] SignsOfInstant(double time, double[] state, Regime before)
    {
        const double Rounding = 1e-12;
        double[] inputs = [.. system.Inputs(time, state)];
        double[] signs = [.. Regime.Signs];
        var isOnAny = false;
        foreach (var (k, surface) in _surfaces.Index())
        {
            if (!surface.DependsOnSolution)
                signs[k] = surface.SideAt(time, system.Parameters, signs);
            else if (HasCrossed(k))
                signs[k] = 0;
            else if (isOnAny && surface.Level.DependsOn(Uses.Extra) && !Regime.SlidesOn(k))
                signs[k] = SideOfOuter(k);
            isOnAny |= signs[k] != Regime.Signs[k];
        }
        return signs;

        bool HasCrossed(int k) =>
            before != Regime.None && before.Signs[k] * signs[k] < 0 && !before.SlidesOn(k) && !Jumped(k, time, inputs);

        // A level such as mod(x, 7) holds another switch, and is zero only as that one jumps.
        int SideOfOuter(int k) =>
            _surfaces[k].Routine.Evaluate(time, inputs, system.Parameters, signs)[0] is var level
            && Math.Abs(level) > Spread(k, time, inputs, Rounding)
                ? Math.Sign(level)
                : 0;
    }

    /// <summary>Decides where the solution goes from each surface that it is on. False if it is on none.</summary>
    public bool ChooseSides(double time, double[] state)
    {
        if (_onSurface.Count == 0)
            return false;
        double[] inputs = [.. system.Inputs(time, state)];
        foreach (var k in _onSurface)
            ChooseSide(k, time, inputs);
        _onSurface.Clear();
        return true;
    }

    /// <summary>The first time in the step at which the regime no longer holds, or null.</summary>
    public double? FindSwitch(Step step)
    {
        double? first = null;
        for (var k = 0; k < _surfaces.Length; k++)
        {
            if (_surfaces[k].DependsOnSolution && !Regime.SlidesOn(k))
                first = FindCrossing(k, step, first ?? step.End) ?? first;
        }
        return Regime.Slides.Length == 0 ? first : FindSlideEnd(step, first ?? step.End) ?? first;
    }

    private void TakeSign(int k, double level)
    {
        Regime = Regime.With(k, Crossings.SideOf(level));
        _margins[k] = 0;
    }

    private double? FindCrossing(int k, Step step, double until)
    {
        var found = Crossings.First(Left, Stays, step.Start, until, budget: 60);
        if (found is { } crossing)
            _returns[k] = _margins[k] > 0 && !IsClear((step.Start + crossing) / 2) ? _returns[k] + 1 : 0;
        else if (IsClear(until))
            (_margins[k], _returns[k]) = (0, 0);
        return found;

        bool IsClear(double time) => Regime.Signs[k] * Level(k, time, _inputs.At(step, time)) > _margins[k];

        bool Left(double time) => HasLeft(k, Level(k, time, _inputs.At(step, time)));

        bool Stays(double from, double to)
        {
            if (to - from > 1.01 * step.Length / Pieces)
                return false;
            var boxes = _inputs.Boxes(step, from, to);
            var bounds = Interval.Of(_surfaces[k].Routine, new(from, to), boxes, system.Parameters, Regime.Signs);
            return !HasLeft(k, bounds.Low) && !HasLeft(k, bounds.High);
        }
    }

    private double? FindSlideEnd(Step step, double until) =>
        Crossings.First(
            time =>
                Sliding
                    .Shares(system.Rates, Regime, time, _inputs.At(step, time), system.Parameters)
                    .Any(share => share is not (>= -1e-9 and <= 1 + 1e-9)),
            (_, _) => false,
            step.Start,
            until,
            budget: 4
        );

    /// <summary>Takes a side whose own rates lead away from the surface, and slides if there is none.</summary>
    private void ChooseSide(int k, double time, double[] inputs)
    {
        var slide = Regime.Slides.FirstOrDefault(
            slide => slide.Surface == k,
            new Slide(k, SpiralDamping(k, time, inputs))
        );
        var preferred = Regime.Signs[k] == 0 ? 1 : Regime.Signs[k];
        _lastCrossed[k] = time;
        foreach (var side in new[] { preferred, -preferred })
        {
            if (side * Sliding.Drift(Motion(Regime.With(k, side), time, inputs), slide) < 0)
                continue;
            Regime = Regime.With(k, side);
            _margins[k] = 2 * Math.Max(0, -side * Level(k, time, inputs)) + Spread(k, time, inputs, 1e-15);
            return;
        }
        Regime = Regime.With(slide);
    }

    /// <summary>
    /// A switch that acts through another state, as on I through E, makes the solution spiral into the surface and
    /// cross it ever faster. Once its swings are below the tolerance it is taken to slide, with this damping. Otherwise
    /// 0.
    /// </summary>
    private double SpiralDamping(int k, double time, double[] inputs)
    {
        var (above, below) = (Motion(Regime.With(k, 1), time, inputs), Motion(Regime.With(k, -1), time, inputs));
        var (upper, lower) = (SurfaceMotion.Of(above, k), SurfaceMotion.Of(below, k));
        var hasSameSlope = Math.Abs(upper.Slope - lower.Slope) <= 1e-6 * Math.Abs(upper.Slope);
        var bendsBack = upper.Curvature < 0 && lower.Curvature > 0;
        var sinceLast = time - _lastCrossed[k];
        if (!hasSameSlope || !bendsBack || sinceLast <= 0)
            return 0;
        var swing = Math.Abs(upper.Slope) * sinceLast;
        return swing < Spread(k, time, inputs, Math.Max(tolerance, 1e-9)) ? 1 / (1000 * sinceLast) : 0;
    }

    /// <summary>
    /// Whether the level got to the other side by a jump, such as that of a threshold, and so is not on the surface.
    /// </summary>
    private bool Jumped(int k, double time, double[] inputs)
    {
        var slope = Math.Abs(SurfaceMotion.Of(Motion(Regime.With(k, -Regime.Signs[k]), time, inputs), k).Slope);
        return Math.Abs(Level(k, time, inputs))
            > Spread(k, time, inputs, 100 * tolerance) + 1e-9 * (1 + Math.Abs(time)) * slope + 1e-100;
    }

    /// <summary>How much the level varies when each input has this relative error.</summary>
    private double Spread(int k, double time, double[] inputs, double error) =>
        Interval.Spread(_surfaces[k].Routine, time, inputs, error, system.Parameters, Regime.Signs);

    private bool HasLeft(int k, double level) =>
        Regime.Signs[k] == 0
            ? Crossings.SideOf(level) != 0
            : Regime.Signs[k] * level < -_margins[k] || level == 0 && !_surfaces[k].CanSlide;

    private double Level(int k, double time, double[] inputs) =>
        _surfaces[k].Routine.Evaluate(time, inputs, system.Parameters, Regime.Signs)[0];

    private double[] Motion(Regime regime, double time, double[] inputs) =>
        Sliding.Mix(system.Rates.Motion, system.Rates, regime, time, inputs, system.Parameters);
}
