namespace EpiNotebooks;

/// <summary>
/// The statements for one "after τ". What leaves is what arrived τ ago, times the share that no other flow took. Those
/// who arrive all at once, at time 0 or by an event, are a cohort, which an event moves on.
/// </summary>
internal sealed class FixedStay
{
    // The period of the renewal when the duration is 0, which leaves nothing to renew.
    private const double Never = 1e300;

    private readonly Stay _stay;
    private readonly Syntax _hazard;
    private readonly bool _hazardVaries;

    // Lets: the rate of all flows in, and of the other flows out per head; and the cohorts so far.
    private readonly Token _inflow;
    private readonly Token _losses;
    private readonly Token _cohorts;

    // States: the integral of the losses over the last τ; those who flowed in since the last renewal; those in cohorts.
    private readonly Token _exposure;
    private readonly Token _recent;
    private readonly Token _inCohorts;

    // Parameters: all who have arrived in cohorts, and all of them whose time is up.
    private readonly Token _arrived;
    private readonly Token _released;

    public FixedStay(Stay stay, IEnumerable<TermSyntax> otherFlowsOut, Variability variability)
    {
        if (variability.Varies(stay.Duration))
        {
            throw stay.Duration.At.Error(
                $"the fixed duration of {stay.State.Quoted} must be constant, but this one changes during a run. "
                    + "A mean can change: add 'in 10 stages'"
            );
        }
        _stay = stay;
        _hazard = Compose.Sum(State, otherFlowsOut.Select(stay.Hazard));
        _hazardVaries = variability.Varies(_hazard);
        (_inflow, _losses, _cohorts) = (stay.Hidden("inflow"), stay.Hidden("losses"), stay.Hidden("cohorts"));
        (_exposure, _recent) = (stay.Hidden("exposure"), stay.Hidden("recent"));
        (_inCohorts, _arrived, _released) = (
            stay.Hidden("in cohorts"),
            stay.Hidden("arrived"),
            stay.Hidden("released")
        );
        (Moved, Marker) = (stay.Hidden("moved"), stay.Hidden("marker"));
    }

    public Token State => _stay.State;

    public TermSyntax Exit => _stay.Exit;

    /// <summary>The parameter that counts all whom cohorts have taken to the next state.</summary>
    public Token Moved { get; }

    /// <summary>
    /// A parameter of value 0 in the rate of the flow, by which a quantity shows how it counts cohorts.
    /// </summary>
    public Token Marker { get; }

    private Syntax Duration => _stay.Duration;

    private Syntax Survival => _hazardVaries ? Of($"exp(-{_exposure})") : Of($"exp(-{_losses}*{Duration})");

    private Syntax Due => Of($"{_cohorts}(t - {Duration})");

    /// <summary>The rate at which the stay ends.</summary>
    public Syntax Outflow(bool withStart)
    {
        var steady = Of($"{_inflow}(t - {Duration})*{Survival}");
        return withStart ? OnceStarted(steady) : steady;
    }

    /// <summary>The next stay takes its inflow unmarked, or its outflow would count these cohorts too.</summary>
    public TermSyntax MarkedExit() => TermSyntax.Flow(Exit.From, Exit.To, Of($"{Outflow(withStart: true)} + {Marker}"));

    public IEnumerable<Declaration> Declarations(IEnumerable<Syntax> inflows) =>
        [
            _stay.Declare(NameKind.Let, _inflow, Compose.Sum(State, inflows)),
            _stay.Declare(NameKind.Let, _losses, _hazard),
            _stay.Declare(NameKind.Let, _cohorts, new NameSyntax(_arrived)),
            .. new[] { _arrived, _released, Moved, Marker }.Select(name => _stay.Declare(NameKind.Parameter, name)),
            .. _hazardVaries ? [_stay.Declare(NameKind.State, _exposure)] : Array.Empty<Declaration>(),
        ];

    public IEnumerable<TermSyntax> Exposure(bool withStart)
    {
        var forgotten = Of($"{_losses}(t - {Duration})");
        if (_hazardVaries)
            yield return Derivative(_exposure, Of($"{_losses} - {(withStart ? OnceStarted(forgotten) : forgotten)}"));
    }

    public IEnumerable<Holding> Holdings()
    {
        if (_hazardVaries)
            yield return new Holding(_exposure, null, Of($"{Duration}*{_losses}"), Compose.Number(State, 1));
        yield return new Holding(State, Exit.To, Of($"{Duration}*{_inflow}"), Survival);
    }

    public IEnumerable<Declaration> Tallies() =>
        [_stay.Declare(NameKind.State, _recent), _stay.Declare(NameKind.State, _inCohorts)];

    public IEnumerable<TermSyntax> TallyTerms() =>
        [
            Derivative(_recent, Of($"{_inflow} - {_losses}*{_recent}")),
            Derivative(_inCohorts, Of($"-{_losses}*{_inCohorts}")),
        ];

    /// <summary>Whoever is there at time 0 has just arrived.</summary>
    public EventSyntax Start() =>
        new(State, Cohort(new NameSyntax(State))) { Time = Compose.Number(State, 0), PartOf = Exit };

    /// <summary>What else an event must set when it adds to the state.</summary>
    public IEnumerable<(Token, Syntax)> Added(Syntax value) =>
        _stay.Change(value) switch
        {
            (null, var arrivals) => arrivals is null ? [] : Cohort(arrivals),
            _ => throw value.At.Error(
                $"{State.Quoted} has a fixed duration, so an event can only add to it, "
                    + $"as in {State.Text} = {State.Text} + 10. "
                    + "To take from it, give it stages"
            ),
        };

    /// <summary>Moves on a cohort whose time is up.</summary>
    public EventSyntax Release()
    {
        var leaving = Of($"({Due} - {_released})*{Survival}");
        var staying = Of($"if({Due} < {_arrived}, max(0, {_inCohorts} - {leaving}), 0)");
        List<(Token, Syntax)> effects =
        [
            (State, Of($"max(0, {State} - {leaving})")),
            (_inCohorts, staying),
            (_released, Due),
            (Moved, Of($"{Moved} + {leaving}")),
        ];
        if (Exit.To is { } next)
            effects.Add((next, Of($"{next} + {leaving}")));
        return new(State, effects) { Condition = Of($"{Due} > {_released}"), PartOf = Exit };
    }

    /// <summary>
    /// Inflow less delayed inflow never forgets an error, which would soon outnumber a dying epidemic. So after each τ
    /// the state is set to those who arrived within it, who are all that it can hold.
    /// </summary>
    public EventSyntax Renewal() =>
        new(State, [(State, Of($"max(0, {_recent} + {_inCohorts})")), (_recent, Compose.Number(State, 0))])
        {
            Time = Duration,
            Every = Of($"if({Duration} > 0, {Duration}, {Never})"),
            PartOf = Exit,
        };

    public Requirement ValidDuration() =>
        new(Of($"{Duration} >= 0"), $"the duration of {State.Quoted} must not be negative", FixesShape: false);

    private (Token, Syntax)[] Cohort(Syntax size) =>
        [(_arrived, Of($"{_arrived} + {size}")), (_inCohorts, Of($"{_inCohorts} + {size}"))];

    private Syntax OnceStarted(Syntax rate) => Of($"if(t >= {Duration}, {rate}, 0)");

    private static TermSyntax Derivative(Token state, Syntax rate) => new(null, state, rate, IsFlow: false);

    private Syntax Of(FormattableString formula) => Compose.Of(State, formula);
}
