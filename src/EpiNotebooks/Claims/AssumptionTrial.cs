namespace EpiNotebooks;

/// <summary>
/// A claim tried across the plausible ranges of what was assumed: along each range, then all of them together.
/// </summary>
internal sealed class AssumptionTrial
{
    private const int PointsPerRange = 17;
    private const int JointCasesPerRange = 12;
    private const int Bisections = 9;
    private const int ShownDigits = 3;

    private readonly Model _ours;
    private readonly Func<Model, bool> _holds;
    private readonly ParameterRange[] _ranges;
    private readonly Outcome[][] _lines;
    private readonly Outcome[] _joint;

    public AssumptionTrial(Model model, Assumption[] assumptions, Func<Model, bool> holds)
    {
        if (assumptions.Length == 0)
            throw new InputException("there is no assumption to try the claim across");
        (_ours, _holds) = (model.Assuming(assumptions), holds);
        _ranges = Cases.Ranges(_ours, [.. assumptions.Select(assumption => assumption.Range)]);
        _lines = [.. _ranges.Select(Along)];
        _joint = _ranges.Length == 1 ? [] : Try(Together());
    }

    public IReadOnlyList<Model> Models => [.. All.Select(outcome => outcome.Model)];

    public Verdict Verdict =>
        All.All(outcome => outcome.Holds) ? Verdict.Reproduced
        : All.Any(outcome => outcome.Holds) ? Verdict.NotCheckable
        : Verdict.Differs;

    public Model? FirstFailure => All.FirstOrDefault(outcome => !outcome.Holds)?.Model;

    private IEnumerable<Outcome> All => _lines.SelectMany(line => line).Concat(_joint);

    /// <summary>Where it holds and where it fails, in words.</summary>
    public string Describe()
    {
        if (Verdict != Verdict.NotCheckable)
        {
            var box = string.Join(
                " and ",
                _ranges.Select(range => $"{Label(range)} from {Numbers.Text(range.Low)} to {Numbers.Text(range.High)}")
            );
            return $"it {Word(Verdict == Verdict.Reproduced)} in all {All.Count()} cases with {box}";
        }
        var flips = _ranges
            .Zip(_lines)
            .Where(each => each.Second.DistinctBy(outcome => outcome.Holds).Count() > 1)
            .ToArray();
        return flips.Length > 0
            ? string.Join("; ", flips.Select(each => Stretches(each.First, each.Second)))
            : JointFlip();
    }

    private Outcome[] Along(ParameterRange range) =>
        Try(
            _ours.Vary(range.Name, [.. range.Grid(PointsPerRange).Append(_ours.ValueOf(range.Slot)).Distinct().Order()])
        );

    private Hypotheses Together() => new(_ours, JointCasesPerRange * _ranges.Length, seed: 1, _ranges, []);

    private Outcome[] Try(IReadOnlyList<Model> models) =>
        Parallelism.Map(models, model => new Outcome(model, _holds(model)));

    /// <summary>"it fails for τ from 0 to 5.1, holds from 5.1 to 7.3, fails from 7.3 to 20".</summary>
    private string Stretches(ParameterRange range, Outcome[] line)
    {
        var stretches = new List<string>();
        var start = range.Low;
        foreach (var (index, outcome) in line.Index())
        {
            var isLast = index == line.Length - 1;
            if (!isLast && line[index + 1].Holds == outcome.Holds)
                continue;
            var end = isLast ? range.High : Edge(range, outcome, line[index + 1]);
            var subject = stretches.Count == 0 ? $" for {Label(range)}" : "";
            stretches.Add($"{Word(outcome.Holds)}{subject} from {Numbers.Text(start)} to {Numbers.Text(end)}");
            start = end;
        }
        return "it " + string.Join(", ", stretches);
    }

    private double Edge(ParameterRange range, Outcome below, Outcome above)
    {
        var (low, high) = (below.Model.ValueOf(range.Slot), above.Model.ValueOf(range.Slot));
        for (var round = 0; round < Bisections; round++)
        {
            var middle = (low + high) / 2;
            if (_holds(_ours.With((range.Name, middle))) == below.Holds)
                low = middle;
            else
                high = middle;
        }
        return Numbers.Round((low + high) / 2, ShownDigits);
    }

    private string JointFlip()
    {
        var atOurs = _lines[0][0].Holds;
        var other = _joint.First(outcome => outcome.Holds != atOurs).Model;
        var values = _ranges.Select(range => $"{Label(range)} = {Numbers.Text(other.ValueOf(range.Slot))}");
        return $"it {Word(atOurs)} while one assumption changes, "
            + $"but {Word(!atOurs)} with {string.Join(" and ", values)}";
    }

    private static string Word(bool holds) => holds ? "holds" : "fails";

    private string Label(ParameterRange range) => _ours.States.Contains(range.Name) ? $"{range.Name}(0)" : range.Name;

    private sealed record Outcome(Model Model, bool Holds);
}
