namespace EpiNotebooks;

/// <summary>
/// Reads the fixed durations in a linearised infected system. A delayed outflow is a copy of an earlier inflow when
/// their slopes are proportional, and what copies new infections is divided along with them.
/// </summary>
internal sealed class Copies
{
    private const double Proportional = 1e-6;
    private const double Whole = 1e-9;

    private readonly InfectionSlopes _slopes;
    private readonly double[] _values;
    private readonly double[] _delays;
    private readonly Piece[] _pieces = [];
    private readonly ILookup<int?, Piece>? _inflows;

    public Copies(InfectionSlopes slopes, double[] values, double[] delays)
    {
        _slopes = slopes;
        _values = values;
        _delays = delays;
        Divided = [.. values.Select((_, entry) => TermOf(entry).IsInfection && !IsNetLoss(entry) ? 1.0 : 0)];
        Durations = new double?[slopes.Equations.Infected.Length];
        ExitRates = FindExitRates();
        var isCopy = new bool[values.Length];
        if (Enumerable.Range(0, values.Length).Any(MayBeCopy))
        {
            _pieces = Pieces();
            _inflows = _pieces.ToLookup(piece => piece.To);
            foreach (var piece in _pieces)
                Resolve(piece);
            foreach (var entry in _pieces.Where(piece => piece.Shift is not null).SelectMany(piece => piece.Entries))
                isCopy[entry] = true;
            FindDurations();
        }

        var isOverdrawn = _pieces.Any(piece => piece.Copied > 1 + Whole);
        IsPositive = !isOverdrawn && Enumerable.Range(0, values.Length).All(each => isCopy[each] || IsOrdinary(each));
    }

    /// <summary>For each entry, the share of it that is new infections or a copy of them.</summary>
    public double[] Divided { get; }

    /// <summary>For each infected state, the rate per head of its outflows that have no delay.</summary>
    public double[] ExitRates { get; }

    /// <summary>For each state whose copies take out all who survive that long, the longest stay.</summary>
    public double?[] Durations { get; }

    /// <summary>Whether no infected state can be driven below zero, so that the rightmost root is real.</summary>
    public bool IsPositive { get; }

    /// <summary>The states that a copy flows out of.</summary>
    public IEnumerable<int> Sources =>
        _pieces.Where(piece => piece.Shift is not null).Select(piece => piece.From).OfType<int>();

    public double DelayOf(int entry) => _slopes.Entries[entry].Lag is { } lag ? _delays[lag] : 0;

    /// <summary>
    /// Refuses a delayed outflow that follows other states, copies nothing, and touches a live state.
    /// </summary>
    public void RequireExplained(Func<int, bool> isLive)
    {
        foreach (var piece in _pieces)
        {
            if (piece is not { IsLagged: true, Shift: null, From: { } from } || piece.ReadsOnly(from))
                continue;
            if (!isLive(from) && !(piece.To is { } to && isLive(to)))
                continue;
            throw new AnalysisException(
                $"the reproduction number is undefined: the delayed outflow {piece.Term} from {_slopes.Name(from)} "
                    + "is not proportional to an earlier inflow, so it is unclear whom it moves"
            );
        }
    }

    private InfectedTerm TermOf(int entry) => _slopes.Terms[_slopes.Entries[entry].Term];

    /// <summary>Whether an entry is a state's own growth at a negative rate, as in -> B : n*B.</summary>
    private bool IsNetLoss(int entry) =>
        _values[entry] < 0
        && TermOf(entry).Term.From is null
        && _slopes.Entries[entry] is { Lag: null } own
        && own.Column == TermOf(entry).To;

    private bool MayBeCopy(int entry) =>
        _values[entry] != 0 && _slopes.Entries[entry].Lag is not null && !TermOf(entry).IsInfection;

    /// <summary>Whether an entry only adds to states, or takes from the one that it reads at present.</summary>
    private bool IsOrdinary(int entry)
    {
        var term = TermOf(entry);
        var loser = _values[entry] > 0 ? term.From : term.To;
        return _values[entry] == 0 || loser is null || loser == _slopes.Entries[entry].Column && DelayOf(entry) == 0;
    }

    /// <summary>Whether an entry is a state's own growth or decay, in a term such as B′ = −δB.</summary>
    private bool IsOwnRate(int entry) =>
        !TermOf(entry).Term.IsFlow && _slopes.Entries[entry] is { Lag: null } own && own.Column == TermOf(entry).To;

    private double[] FindExitRates()
    {
        var rates = new double[Durations.Length];
        foreach (var (entry, (_, column, lag)) in _slopes.Entries.Index())
        {
            if (lag is null && TermOf(entry).From == column)
                rates[column] += _values[entry];
            else if (IsOwnRate(entry))
                rates[column] -= _values[entry];
        }
        return rates;
    }

    private Piece[] Pieces() =>
        [
            .. Enumerable
                .Range(0, _values.Length)
                .Where(entry => _values[entry] != 0 && !IsOwnRate(entry))
                .GroupBy(entry =>
                    (
                        _slopes.Entries[entry].Term,
                        Delay: DelayOf(entry),
                        IsLagged: _slopes.Entries[entry].Lag is not null,
                        IsLoss: !TermOf(entry).Term.IsFlow && _values[entry] < 0
                    )
                )
                .Select(group => new Piece(_slopes.Terms[group.Key.Term], [.. group], group.Key.IsLoss)
                {
                    Delay = group.Key.Delay,
                    IsLagged = group.Key.IsLagged,
                    Slopes = ByColumn(group, entry => group.Key.IsLoss ? -_values[entry] : _values[entry]),
                }),
        ];

    private Dictionary<int, double> ByColumn(IEnumerable<int> entries, Func<int, double> amount)
    {
        var sums = new Dictionary<int, double>();
        foreach (var entry in entries)
        {
            var column = _slopes.Entries[entry].Column;
            sums[column] = sums.GetValueOrDefault(column) + amount(entry);
        }
        return sums;
    }

    /// <summary>Originals are resolved before their copies, which takes care of a chain of durations.</summary>
    private void Resolve(Piece piece)
    {
        if (piece.IsVisited || !piece.IsLagged || piece.Term.IsInfection)
            return;
        piece.IsVisited = true;
        var match = piece.From is { } from ? OutflowMatch(piece, from) : GainMatch(piece);
        if (match is null)
            return;

        piece.Shift = piece.Delay - match.Originals[0].Delay;
        var entries = match.Originals.SelectMany(original => original.Entries).ToArray();
        var whole = ByColumn(entries, entry => _values[entry]);
        var divided = ByColumn(entries, entry => _values[entry] * Divided[entry]);
        foreach (var entry in piece.Entries)
            Divided[entry] = divided[_slopes.Entries[entry].Column] / whole[_slopes.Entries[entry].Column];
        foreach (var original in piece.From is null ? [] : match.Originals)
            original.Copied += match.ShareOfSurvivors;
    }

    /// <summary>Of several inflows that fit, the original is that whose survivors the outflow is nearest to.</summary>
    private Match? OutflowMatch(Piece piece, int from)
    {
        var earlier = _inflows![from].Where(inflow => inflow.Delay <= piece.Delay).ToArray();
        foreach (var inflow in earlier)
            Resolve(inflow);
        var together = earlier.GroupBy(inflow => inflow.Delay).Select(group => group.ToArray());
        var byKind = earlier
            .GroupBy(inflow => (inflow.Delay, Divided[inflow.Entries[0]]))
            .Select(group => group.ToArray());
        var alone = earlier.Select(inflow => new[] { inflow });
        return together
            .Concat(byKind)
            .Concat(alone)
            .Select(originals => Matched(piece, originals, ExitRates[from]))
            .OfType<Match>()
            .Where(match => !piece.ReadsOnly(from) || IsMoreThanChance(match))
            .MinBy(match => Math.Abs(Math.Log(match.ShareOfSurvivors)));

        // Any two multiples of one state are proportional: γI(t − τ) is a late recovery, and no copy of βSI.
        bool IsMoreThanChance(Match match)
        {
            var takesAllSurvivors = ExitRates[from] != 0 && Math.Abs(match.ShareOfSurvivors - 1) < Whole;
            return takesAllSurvivors || Array.Exists(match.Originals, original => MovesWith(piece, original));
        }
    }

    /// <summary>A delayed gain that is written as a term of a derivative has no source to say what it copies.</summary>
    private Match? GainMatch(Piece piece) =>
        _pieces
            .Where(other => other.Term.IsInfection && other.Delay <= piece.Delay)
            .Select(other => Matched(piece, [other], exitRate: 0))
            .FirstOrDefault(match => match is not null && MovesWith(piece, match.Originals[0]));

    private static Match? Matched(Piece piece, Piece[] originals, double exitRate)
    {
        var columns = piece.Slopes.Keys;
        if (!originals.All(original => original.Slopes.Keys.All(columns.Contains)))
            return null;
        var ratios = columns
            .Select(column => piece.Slopes[column] / originals.Sum(each => each.Slopes.GetValueOrDefault(column)))
            .ToArray();
        var ratio = ratios[0];
        if (!(ratio > 0) || !ratios.All(other => Math.Abs(other - ratio) <= Proportional * ratio))
            return null;
        var survival = Math.Exp(-exitRate * (piece.Delay - originals[0].Delay));
        return new Match(originals, ratio / survival);
    }

    /// <summary>Whether a term depends on an original's susceptibles, or else on all of its parameters.</summary>
    private bool MovesWith(Piece piece, Piece original)
    {
        var mine = Inputs(piece.Term);
        var theirs = Inputs(original.Term);
        if (UninfectedStates(mine).Intersect(UninfectedStates(theirs)).Any())
            return true;
        var formulas = Parameters(mine).Select(index => _slopes.Definition.Values.Parameters[index]);
        return !Parameters(theirs).Except(Parameters(Expr.Walk(formulas))).Any();

        static List<Expr> Inputs(InfectedTerm term) => Expr.Walk([term.Term.Rate]).FindAll(node => node.IsInput);

        static IEnumerable<int> Parameters(List<Expr> nodes) =>
            nodes.Where(node => node.Op == Op.Parameter).Select(node => node.Index);

        IEnumerable<int> UninfectedStates(List<Expr> inputs) =>
            inputs
                .Where(input => input.DependsOn(Uses.Solution))
                .Select(input => _slopes.Equations.StateOf(input.Index))
                .Except(_slopes.Equations.Infected);
    }

    private void FindDurations()
    {
        foreach (var outflows in _pieces.Where(piece => piece.IsLagged && piece.From is not null).GroupBy(p => p.From))
        {
            var allLeave = _inflows![outflows.Key].All(inflow => Math.Abs(inflow.Copied - 1) < Whole);
            if (allLeave && outflows.All(outflow => outflow.Shift is not null))
                Durations[outflows.Key!.Value] = outflows.Max(outflow => outflow.Shift);
        }
    }

    /// <summary>Some inflows, and the share of those who came by them and survived that an outflow takes.</summary>
    private sealed record Match(Piece[] Originals, double ShareOfSurvivors);

    /// <summary>The entries of one term at one delay. The negative part of a derivative's term is an outflow.</summary>
    private sealed class Piece(InfectedTerm term, int[] entries, bool isLoss)
    {
        public InfectedTerm Term { get; } = term;
        public int[] Entries { get; } = entries;
        public int? From { get; } = isLoss ? term.To : term.From;
        public int? To { get; } = isLoss ? null : term.To;
        public required double Delay { get; init; }
        public required bool IsLagged { get; init; }
        public required Dictionary<int, double> Slopes { get; init; }

        public bool IsVisited { get; set; }

        /// <summary>How much later than its original it comes; null if it is no copy.</summary>
        public double? Shift { get; set; }

        /// <summary>The share of its survivors that copies take out again.</summary>
        public double Copied { get; set; }

        public bool ReadsOnly(int state) => Slopes.Count == 1 && Slopes.ContainsKey(state);
    }
}
