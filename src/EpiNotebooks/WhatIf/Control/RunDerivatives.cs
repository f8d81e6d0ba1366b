namespace EpiNotebooks;

/// <summary>
/// Puts a whole run on a tape: its steps, and between them its switches and events. A switch on the solution comes
/// earlier or later as the plan changes, and so the rates before it act for longer or shorter than those after it.
/// </summary>
internal sealed class RunDerivatives
{
    // Shares of a step: how far past its end a condition has surely turned, and a difference for a slope in time.
    private const double JustPast = 1e-9;
    private const double Difference = 1e-6;

    private readonly ControlledRun _run;
    private readonly ControlledSystem _system;
    private readonly Equations _equations;
    private readonly Timeline _timeline;
    private readonly Settings _settings;
    private readonly int[] _settingNodes;
    private readonly int[] _pieceNodes;
    private readonly List<(double Time, int[] Nodes)> _pastParameters = [];
    private readonly Dictionary<double, int> _shifts = [];
    private readonly Variations _variations;
    private int[] _state;
    private int[] _parameters;

    public RunDerivatives(ControlledRun run)
    {
        (_run, _system, _equations) = (run, run.System, run.System.Equations);
        var pieces = run.Plan.Pieces;
        Tape = new ChainTape(pieces.Length);
        _pieceNodes = [.. pieces.Select((piece, index) => Tape.Variable(index, Width(piece.Control)))];
        _variations = new Variations(run, Tape);
        _timeline = new Timeline(run.Model, _equations.Events, _system.Problem.Until);
        _settings = run.Model.CopySettings();
        _settingNodes = new int[_settings.Count];
        _state = new int[_equations.Count];
        _parameters = new int[run.Model.ParameterValues.Length];

        Step? before = null;
        foreach (var step in run.Steps)
        {
            if (step.Regime.Slides.Length > 0)
                throw Unsupported(step.Start, "the solution slides along a switch. Use a steep smooth function there");
            Pass(before, step);
            _state = _variations.Follow(step, _state, _parameters);
            before = step;
        }
        if (run.AfterLastEvents is { } end)
            Pass(before, end);

        double Width(int control) => _system.Problem.Controls[control].High - _system.Problem.Controls[control].Low;
    }

    public ChainTape Tape { get; }

    /// <summary>The node of a state at the end.</summary>
    public int Final(int state) => _state[state];

    /// <summary>The node of a quantity at a time in a step. At an end of the step that moves, it moves along.</summary>
    public int Read(SmoothMap quantity, Step step, double time)
    {
        var node = quantity.Record(Tape, _run.At(step, time), _variations.At(step, time))[0];
        return _shifts.TryGetValue(time, out var shift)
            ? Tape.Sum(new Link(node, 1), new Link(shift, Speeds(quantity.Values, step, time)[0]))
            : node;
    }

    private static AnalysisException Unsupported(double time, string reason) =>
        new($"no best plan can be found for this model: near t = {Numbers.Text(time)}, {reason}");

    /// <summary>All that happens between two steps, or before the first.</summary>
    private void Pass(Step? before, Step after)
    {
        var time = after.Start;
        var shift = before is null ? ChainTape.Fixed : ShiftOfEnd(before);
        _timeline.MoveTo(time);
        FeedParameters(after);

        // The events are fired again, since a run does not keep which did. Conditions are read just past the time.
        var inputs = before is null ? InputsAtStart(after) : _run.At(before, time).Inputs;
        var probeTime = time + Math.Max(JustPast * (before ?? after).Length, 1e-13 * time);
        double[] probe = shift == ChainTape.Fixed ? [.. inputs] : _run.At(before!, probeTime).Inputs;
        var nodes = before is null ? new int[inputs.Length] : MovedInputs(before, shift);
        while (NextDue(probeTime, probe) is { } rule)
            Fire(rule, new Arguments(time, inputs, _timeline.Values.Parameters, []), nodes, shift, probe);
        CheckArrival(inputs, after);

        _state = nodes[.._equations.Count];
        if (shift == ChainTape.Fixed)
            return;
        _shifts[time] = shift;
        var rates = _system.Rates.Values(_run.At(after, time));
        _state = [.. _state.Select((node, state) => Tape.Sum(new Link(node, 1), new Link(shift, -rates[state])))];
    }

    private double[] InputsAtStart(Step first) => [.. _run.Initial, .. _run.At(first, 0).Inputs[_equations.Count..]];

    private int? NextDue(double time, double[] inputs)
    {
        _timeline.See(_system.Conditions.Evaluate(time, inputs, _timeline.Values.Parameters, []));
        return _timeline.TakeDue();
    }

    /// <summary>The node of the time at which a step ends, which varies if it ends on a switching surface.</summary>
    private int ShiftOfEnd(Step step)
    {
        foreach (var (index, surface) in _system.Surfaces.Index())
        {
            if (surface is null)
                continue;
            var side = step.Regime.Signs[index];
            var level = surface.Values(_run.At(step, step.End))[0];
            var speed = Speeds(surface.Values, step, step.End)[0];
            if (side * speed >= 0 || Math.Abs(level) > Math.Abs(speed) * (JustPast * step.Length + 1e-13 * step.End))
                continue;
            var node = surface.Record(Tape, _run.At(step, step.End), _variations.At(step, step.End))[0];
            return Tape.Sum(new Link(node, -1 / speed));
        }
        return ChainTape.Fixed;
    }

    /// <summary>The slopes in time of some values at an end of a step, from inside it.</summary>
    private double[] Speeds(Func<Arguments, double[]> values, Step step, double time)
    {
        var inwards = (time == step.End ? -Difference : Difference) * step.Length;
        var (here, there) = (values(_run.At(step, time)), values(_run.At(step, time + inwards)));
        return [.. here.Zip(there, (first, second) => (second - first) / inwards)];
    }

    /// <summary>The nodes of the states and lags at the end of a step, wherever that moves.</summary>
    private int[] MovedInputs(Step step, int shift)
    {
        int[] nodes = _equations.Lags.Length == 0 ? [.. _state] : _variations.At(step, step.End).Inputs;
        if (shift == ChainTape.Fixed)
            return nodes;
        var speeds = Speeds(at => at.Inputs, step, step.End);
        return [.. nodes.Select((node, input) => Tape.Sum(new Link(node, 1), new Link(shift, speeds[input])))];
    }

    private void Fire(int index, Arguments at, int[] nodes, int shift, double[] probe)
    {
        var (rule, map) = (_equations.Events[index], _system.NewValues[index]);
        var before = at with { Inputs = [.. at.Inputs] };
        var values = map.Values(before);
        var outputs = map.Record(Tape, before, new ArgumentNodes(shift, [.. nodes], _parameters));
        _timeline.Fire(rule, before.Inputs, at.Inputs);
        foreach (var (i, assignment) in rule.Assignments.Index())
        {
            if (assignment.Kind == NameKind.State)
                (nodes[assignment.Index], probe[assignment.Index]) = (outputs[i], values[i]);
            else
            {
                _settings.Set(assignment.Index, values[i]);
                _settingNodes[assignment.Index] = outputs[i];
            }
        }
        if (shift != ChainTape.Fixed && SetsDelayed(rule, at.Parameters))
            throw Unsupported(at.Time, $"the event {rule} sets a delay, or a value that is read at a delay");
        if (rule.SetsParameter)
            FollowSettings(at.Time);
    }

    /// <summary>The echo of such a jump would move with the plan too.</summary>
    private bool SetsDelayed(EventRule rule, double[] earlierParameters) =>
        rule.Assignments.Any(each => each.Kind == NameKind.State && _equations.Lags.Any(lag => lag.State == each.Index))
        || rule.SetsParameter && _system.Definition.DelaysChange
        || _equations.Feeds.Any(feed =>
            !feed.IsInput && earlierParameters[feed.Index] != _timeline.Values.Parameters[feed.Index]
        );

    private void FollowSettings(double time)
    {
        var settings = _settings.Copy();
        var outputs = _system.ChangingValues.Record(
            Tape,
            new Arguments(0, [], settings.Given, settings.IsGiven),
            new ArgumentNodes(ChainTape.Fixed, [], [.. _settingNodes])
        );
        _parameters = [.. _parameters];
        foreach (var (parameter, node) in _system.Changing.Zip(outputs))
            _parameters[parameter] = node;
        _pastParameters.Add((time, _parameters));
    }

    /// <summary>Sets the nodes of the planned values, and of the parameters that are read at a delay.</summary>
    private void FeedParameters(Step step)
    {
        var middle = (step.Start + step.End) / 2;
        _parameters = [.. _parameters];
        foreach (var (control, level) in _system.PlanLevels.Index())
            _parameters[level] = _pieceNodes[_run.Plan.PieceAt(control, middle)];
        foreach (var feed in _equations.Feeds.Where(feed => !feed.IsInput))
        {
            var earlier = middle - step.Values.Parameters[feed.DelayIndex];
            var nodes = _pastParameters.FindLast(each => each.Time <= earlier).Nodes;
            _parameters[feed.Level] = nodes?[feed.Index] ?? ChainTape.Fixed;
        }
    }

    /// <summary>The events that were fired again must lead to where the run went on from.</summary>
    private void CheckArrival(double[] inputs, Step after)
    {
        var state = after.State(after.Start);
        var floor = 1e-12 * state.MaxNorm();
        var agrees = true;
        for (var i = 0; i < state.Length; i++)
            agrees &= AreClose(state[i], inputs[i], floor);
        foreach (var parameter in _system.Changing)
            agrees &= AreClose(after.Values.Parameters[parameter], _timeline.Values.Parameters[parameter], 0);
        if (!agrees)
            throw Unsupported(after.Start, "a condition is only just met, so the plan decides whether its event fires");

        static bool AreClose(double a, double b, double floor) => Math.Abs(a - b) <= 1e-6 * Math.Abs(a) + floor;
    }
}
