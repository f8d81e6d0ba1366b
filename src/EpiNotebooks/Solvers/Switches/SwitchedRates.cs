namespace EpiNotebooks;

/// <summary>A quantity whose sign a condition tests.</summary>
internal sealed record Surface(Expr Level, Uses Uses)
{
    public Routine Routine { get; } = new([Level]);
    public bool DependsOnSolution => (Uses & Uses.Solution) != 0;

    /// <summary>
    /// Only the present state reacts to a switch at once, so only such a surface can trap the solution.
    /// </summary>
    public bool CanSlide => (Uses & Uses.Solution) == Uses.State;
}

/// <summary>
/// A model's rates as the solver needs them. Every condition reads a frozen sign, so the rates are smooth within a
/// step, and the base of a fractional power is held at zero or above, so a trial point just below zero gives no NaN.
/// </summary>
internal sealed class SwitchedRates
{
    private readonly Equations _equations;
    private readonly Dictionary<Expr, int> _surfaceOf = [];
    private readonly Expr[] _rates;

    public SwitchedRates(Equations equations)
    {
        _equations = equations;
        var nodes = Expr.Walk(equations.Rates);
        foreach (var test in nodes.Where(node => node.IsTest && node.DependsOn(Uses.Varying)))
            _surfaceOf.TryAdd(test.A!, _surfaceOf.Count);

        var freezer = Freezer(guarded: true);
        _rates = freezer.Rewrite(equations.Rates);
        Rates = new Routine(_rates);
        Surfaces = [.. _surfaceOf.Keys.Select(level => new Surface(freezer.Rewrite(level), level.Uses))];
        Landmarks = Crossings.Landmarks(nodes);
        IsForced = _rates.Any(rate => rate.DependsOn(Uses.Time));
        if (nodes.Where(NeedsGuard).Select(node => freezer.Rewrite(node.A!)).ToArray() is { Length: > 0 } bases)
            Roots = (new Routine(bases), new Routine(Freezer(guarded: false).Rewrite(equations.Rates)));
    }

    public Routine Rates { get; }

    /// <summary>Inner conditions come before those that use them.</summary>
    public Surface[] Surfaces { get; }

    /// <summary>Functions of time at whose zeros a step must end.</summary>
    public Routine[] Landmarks { get; }

    /// <summary>Whether time enters other than through conditions.</summary>
    public bool IsForced { get; }

    /// <summary>
    /// The bases of fractional powers, and the rates with those bases left as they are; null if there are none.
    /// </summary>
    public (Routine Bases, Routine StrictRates)? Roots { get; }

    public JacobianRoutine Jacobian => field ??= new JacobianRoutine(_rates, _equations.Inputs);

    /// <summary>Each surface's level, slope and curvature along the solution.</summary>
    public Routine Motion =>
        field ??= new([
            .. Surfaces.SelectMany(surface =>
                new[] { surface.Level, Slope(surface.Level), Slope(Slope(surface.Level)) }
            ),
        ]);

    /// <summary>Any expression, with the same conditions frozen.</summary>
    public Routine Frozen(Expr quantity) =>
        _equations.Derived(_ => new Routine([Freeze(quantity)]), (nameof(Frozen), quantity));

    public Expr Freeze(Expr quantity) => Freezer(guarded: false).Rewrite(quantity);

    private Expr Slope(Expr level) => Derivatives.Along([level], input => input.Op switch
            {
                Op.State => _rates[input.Index],
                Op.Time => input.Graph.One,
                _ => null,
            })[0];

    private Rewriter Freezer(bool guarded) =>
        new(
            (node, copy) =>
                node.IsTest && _surfaceOf.TryGetValue(node.A!, out var surface)
                    ? node.Graph.Input(Op.Extra, surface).Apply(node.Op)
                : guarded && NeedsGuard(node) && copy.Op == node.Op ? Guarded(copy)
                : copy
        );

    private static bool NeedsGuard(Expr node) =>
        node.Op is Op.Sqrt or Op.Power
        && node.A!.DependsOn(Uses.Varying)
        && !(node.B is { Op: Op.Constant } power && double.IsInteger(power.Value));

    private static Expr Guarded(Expr root)
    {
        var held = root.A!.Apply(Op.Max, root.Graph.Zero);
        return root.B is { } power
            ? (power - power.Apply(Op.Floor)).Apply(Op.Select, held, root.A).Apply(Op.Power, power)
            : held.Apply(Op.Sqrt);
    }
}
