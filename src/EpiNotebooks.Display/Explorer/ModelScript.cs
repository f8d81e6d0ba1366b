using static EpiNotebooks.JavaScript;

namespace EpiNotebooks;

/// <summary>
/// An explorer's model as a JavaScript object. Its rates, surfaces and conditions are those that the library's own
/// solver uses.
/// </summary>
internal sealed class ModelScript
{
    private readonly Explorer _explorer;
    private readonly SwitchedRates _switched;

    public ModelScript(Explorer explorer)
    {
        _explorer = explorer;
        _switched = SwitchedRates.Of(WithInfections());
    }

    public bool HasBends => _switched.Bends.Length > 0;

    private Model Model => _explorer.Model;
    private ModelDefinition Definition => Model.Definition;
    private Equations Equations => Model.Equations;
    private bool CountsInfections => Definition.Infections.Any();
    private Expr Incidence => CountsInfections ? Definition.Incidence : Equations.Graph.Zero;

    /// <summary>Those that a slider can break, as by a negative duration.</summary>
    private IEnumerable<(Expr Holds, Requirement Source)> Requirements =>
        Definition.Requirements.Where(each => !each.Source.FixesShape);

    /// <summary>A hidden name such as "E (stage 2)" goes by that of its compartment.</summary>
    public static string ShownName(string name) =>
        name.EndsWith(')') ? name[..name.LastIndexOf(" (", StringComparison.Ordinal)] : name;

    public string Write() =>
        Object(
            Facts(),
            ("values", Function(Definition.Values.All)),
            ("requirements", Function([.. Requirements.Select(each => each.Holds)])),
            ("rates", Function(_switched.Rates)),
            ("shown", Function(_switched.Frozen(Definition.Quantity(_explorer.Quantity)))),
            ("histories", List(Definition.Histories.Select(each => each is null ? "null" : Function([each])))),
            ("landmarks", List(_switched.Landmarks.Select(Landmark))),
            ("bends", List(_switched.Bends.Select(Landmark))),
            ("surfaces", List(_switched.Surfaces.Select(Surface))),
            ("conditions", Function(_switched.Conditions)),
            ("events", List(Events())),
            ("roots", Roots())
        );

    /// <summary>With one more rate, that of new infections.</summary>
    private Equations WithInfections()
    {
        var own = Equations;
        Expr[] rates = [.. own.Rates, Incidence];
        return new(own.Graph, own.States, rates, own.Lags, own.NonNegative, own.Infected)
        {
            Events = own.Events,
            Feeds = own.Feeds,
        };
    }

    private object Facts()
    {
        var (given, isGiven) = Model.CopySettings();
        return new
        {
            Settings = new { given, isGiven },
            Parameters = Definition.Parameters.Select(ShownName),
            States = Definition.States.Select(ShownName),
            Failures = Requirements.Select(each => each.Source.Failure),
            Equations.NonNegative,
            Lags = Equations.Lags.Select(lag => lag.State),
            Inputs = Definition.Inputs.Select((_, index) => PointsInReach(index)),
            Feeds = Equations.Feeds.Select(feed => new
            {
                feed.IsInput,
                feed.IsLinear,
                feed.Index,
                feed.Level,
                feed.Slope,
                feed.Origin,
                feed.DelayIndex,
            }),
            Counts = CountsInfections,
            _explorer.End,
            _explorer.Source,
            TimeTitle = Labels.Time(Model),
            Title = Labels.Axis(Model, _explorer.Quantity),
            Notes = Notes(),
            Sliders = _explorer.Sliders.Select(range => new
            {
                range.Slot,
                range.Name,
                range.Low,
                range.High,
                IsLog = range.IsWide,
                Label = Labels.Legend(Model, range.Name),
            }),
        };
    }

    /// <summary>The part of a long series that no run reads would only fill the output.</summary>
    private Track PointsInReach(int input)
    {
        var track = Model.Input(input).Track;
        var isDelayed = Equations.Feeds.Any(feed => feed.IsInput && feed.Index == input && !feed.Delay.Is(0));
        var first = isDelayed ? 0 : Math.Max(0, track.CountUpTo(0, delay: 0) - 1);
        var end = Math.Min(track.Times.Count, track.CountUpTo(_explorer.End, delay: 0) + 1);
        return new(track.Times[first..end], track.Values[first..end]);
    }

    /// <summary>A slider for a delay can move a run past the start of an input, so both its ends are tried.</summary>
    private IEnumerable<string> Notes() =>
        _explorer
            .Sliders.SelectMany(range =>
                new[] { range.Low, range.High }.Select(end => Model.WithSlots((range.Slot, end)))
            )
            .Prepend(Model)
            .SelectMany(model => Caveats.Of(model, _explorer.End))
            .Distinct();

    private static string Landmark(Routine level) => $"{{level:{Function(level)},range:{Range(level)}}}";

    private string Surface(Surface surface) =>
        Object(
            new { ReadsSolution = surface.DependsOnSolution, IsOuter = surface.Level.DependsOn(Uses.Extra) },
            ("level", Function(surface.Routine)),
            ("range", surface.DependsOnSolution ? Range(surface.Routine) : "null"),
            ("slope", surface.CanSlide ? Function(Slope(surface.Level)) : "null")
        );

    /// <summary>The change of a level along the solution. It reads the rates as extras, after the signs.</summary>
    private Expr[] Slope(Expr level) => Derivatives.Along([level], input => input.Op switch
            {
                Op.State => input.Graph.Input(Op.Extra, _switched.Surfaces.Length + input.Index),
                Op.Time => input.Graph.One,
                _ => null,
            });

    private IEnumerable<string> Events()
    {
        var timings = new Queue<Expr[]>(Definition.Values.EventTimes.Chunk(3));
        foreach (var (place, rule) in Equations.Events.Index())
        {
            var facts = new
            {
                Name = rule.ToString(),
                place,
                rule.SetsState,
                rule.SetsParameter,
                Targets = rule.Assignments.Select(each => new
                {
                    Name = ShownName(each.Name.Text),
                    IsState = each.Kind == NameKind.State,
                    each.Index,
                }),
            };
            var timing = rule.Timing is null ? "null" : Function(timings.Dequeue());
            var infected = Definition.Quantities.MovedBy(rule, Incidence);
            var values = Function([.. rule.Assignments.Select(each => each.Value), infected]);
            yield return Object(facts, ("values", values), ("timing", timing));
        }
    }

    private string Roots() =>
        _switched.Roots is var (bases, strictRates)
            ? $"{{bases:{Function(bases)},strictRates:{Function(strictRates)}}}"
            : "null";
}
