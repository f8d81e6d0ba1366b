namespace EpiNotebooks;

/// <summary>
/// A time over which one control is constant, at a share of the way from its lower bound to its upper.
/// </summary>
internal readonly record struct Piece(int Control, double From, double To, double Share)
{
    public double Length => To - From;

    public bool IsAtBound => Share is 0 or 1;

    public double ValueIn(ParameterRange range) =>
        Share == 1 ? range.High : range.Low + Share * (range.High - range.Low);
}

/// <summary>A plan as the search sees it. Each control has its own pieces, which cover the whole time.</summary>
internal sealed class PlanGrid
{
    // A piece is split if its share of the change is at least this, beside the largest.
    private const double WorthSplitting = 1e-3;

    // Shares of the whole time.
    private const double Shortest = 1.0 / 16384;
    private const double ShortestCut = 1e-6;
    private const double LongestMerged = 1.0 / 48;
    private const double LongestBlur = 1.0 / 500;

    private readonly Piece[][] _ofControl;
    private readonly int[][] _places;

    private PlanGrid(IEnumerable<Piece> pieces)
    {
        Pieces = [.. pieces.OrderBy(piece => piece.From).ThenBy(piece => piece.Control)];
        _places =
        [
            .. Enumerable.Range(0, Pieces.Length).GroupBy(place => Pieces[place].Control).Select(own => own.ToArray()),
        ];
        _ofControl = Array.ConvertAll(_places, places => Array.ConvertAll(places, place => Pieces[place]));
    }

    /// <summary>In the order in which they start. These are the variables of the search.</summary>
    public Piece[] Pieces { get; }

    /// <summary>The times at which any piece starts.</summary>
    public double[] Starts => [.. Pieces.Select(piece => piece.From).Distinct()];

    public double[] Shares => Array.ConvertAll(Pieces, piece => piece.Share);

    /// <summary>The work that it takes, in pieces. One at a bound takes little.</summary>
    public int Load => Pieces.Length - Pieces.Count(piece => piece.IsAtBound) * 2 / 3;

    /// <summary>Whether it is at a bound for nearly all the time.</summary>
    public bool OnlySwitches => Pieces.Count(piece => !piece.IsAtBound) <= Pieces.Length / 12;

    public double Until => Pieces[^1].To;

    /// <summary>Equal pieces, whose shares are a function of the control and of the share of the time gone.</summary>
    public static PlanGrid Even(int controls, int pieces, double until, Func<int, double, double> share) =>
        new(
            from control in Enumerable.Range(0, controls)
            from piece in Enumerable.Range(0, pieces)
            let to = piece + 1 == pieces ? until : until * (piece + 1) / pieces
            select new Piece(control, until * piece / pieces, to, share(control, (piece + 0.5) / pieces))
        );

    public Piece[] Of(int control) => _ofControl[control];

    /// <summary>The place of the piece of a control that holds at a time.</summary>
    public int PieceAt(int control, double time)
    {
        var (pieces, place) = (_ofControl[control], 0);
        while (place + 1 < pieces.Length && pieces[place + 1].From <= time)
            place++;
        return _places[control][place];
    }

    public PlanGrid With(double[] shares) => new(Pieces.Select((piece, i) => piece with { Share = shares[i] }));

    /// <summary>The same plan, with every piece in two.</summary>
    public PlanGrid Halved() => Split(piece => true);

    /// <summary>The same plan, with a new piece from each of these times.</summary>
    public PlanGrid CutAt(IEnumerable<double> times)
    {
        List<Piece> pieces = [];
        foreach (var piece in Pieces)
        {
            var rest = piece;
            foreach (
                var time in times
                    .Order()
                    .Where(time => Math.Min(time - rest.From, rest.To - time) > ShortestCut * Until)
            )
            {
                pieces.Add(rest with { To = time });
                rest = rest with { From = time };
            }
            pieces.Add(rest);
        }
        return new(pieces);
    }

    /// <summary>The same plan, with up to so many more pieces where it changes most.</summary>
    public PlanGrid RefinedBy(int more)
    {
        var changes = WithJumps().Select(each => (each.Piece, Size: each.Piece.Length * each.Jump * each.Jump));
        var ranked = changes.Where(each => CanSplit(each.Piece)).OrderByDescending(each => each.Size).ToArray();
        var chosen = ranked.Where(each => each.Size > WorthSplitting * ranked[0].Size).Take(more);
        return Split(chosen.Select(each => each.Piece).ToHashSet().Contains);
    }

    /// <summary>The same plan, with long pieces where it stays at a bound.</summary>
    public PlanGrid Merged()
    {
        var flat = WithJumps().Where(each => each.Jump == 0 && each.Piece.IsAtBound).Select(each => each.Piece);
        var isFlat = flat.ToHashSet();
        return Joined(
            (run, next) =>
                isFlat.Contains(run.Last) && isFlat.Contains(next) && next.To - run.From <= LongestMerged * Until
        );
    }

    /// <summary>
    /// Nearly the same plan, with the neighbours that differ least averaged until the load is this low.
    /// </summary>
    public PlanGrid CoarsenedTo(int load)
    {
        List<Piece> pieces = [.. _ofControl.SelectMany(own => own)];
        for (var excess = Load - load; excess > 0; excess--)
        {
            var place = Enumerable.Range(0, pieces.Count - 1).MinBy(each => Loss(pieces[each], pieces[each + 1]));
            var (first, second) = (pieces[place], pieces[place + 1]);
            if (!double.IsFinite(Loss(first, second)))
                break;
            var mean = (first.Share * first.Length + second.Share * second.Length) / (first.Length + second.Length);
            pieces[place] = first with { To = second.To, Share = mean };
            pieces.RemoveAt(place + 1);
        }
        return new(pieces);

        static double Loss(Piece first, Piece second) =>
            first.Control != second.Control || first.IsAtBound || second.IsAtBound
                ? double.PositiveInfinity
                : (first.Length + second.Length) * Math.Pow(first.Share - second.Share, 2);
    }

    /// <summary>The same plan, with no piece that repeats the one before.</summary>
    public PlanGrid WithoutRepeats() => Joined((run, next) => run.Last.Share == next.Share);

    /// <summary>
    /// With each brief passage from one bound to the other as a single switch, placed so that the integral is the same.
    /// </summary>
    public PlanGrid Sharpened() => new(WithoutRepeats()._ofControl.SelectMany(Sharpened));

    private List<Piece> Sharpened(Piece[] pieces)
    {
        List<Piece> sharp = [];
        foreach (var piece in pieces)
        {
            var start = sharp.FindLastIndex(IsLongAtBound);
            var isSwitch = start >= 0 && IsLongAtBound(piece) && sharp[start].Share != piece.Share;
            if (!isSwitch || piece.From - sharp[start].To > LongestBlur * Until)
            {
                sharp.Add(piece);
                continue;
            }
            var earlier = sharp[start];
            var time = earlier.To + sharp.Skip(start + 1).Sum(each => each.Length * Math.Abs(each.Share - piece.Share));
            sharp.RemoveRange(start, sharp.Count - start);
            sharp.AddRange(earlier with { To = time }, piece with { From = time });
        }
        return sharp;

        bool IsLongAtBound(Piece piece) => piece.IsAtBound && piece.Length > LongestBlur * Until;
    }

    private bool CanSplit(Piece piece) => piece.Length > 1.5 * Shortest * Until;

    /// <summary>Each piece, and how far its share is from the farther of its neighbours'.</summary>
    private IEnumerable<(Piece Piece, double Jump)> WithJumps() =>
        from pieces in _ofControl
        from each in pieces.Index()
        let before = pieces[Math.Max(0, each.Index - 1)].Share
        let after = pieces[Math.Min(pieces.Length - 1, each.Index + 1)].Share
        select (each.Item, Math.Max(Math.Abs(each.Item.Share - before), Math.Abs(each.Item.Share - after)));

    private PlanGrid Split(Func<Piece, bool> isChosen) =>
        new(
            from piece in Pieces
            let middle = (piece.From + piece.To) / 2
            from part in isChosen(piece) ? new[] { piece with { To = middle }, piece with { From = middle } } : [piece]
            select part
        );

    /// <summary>Joins each piece to the run of pieces before it, if a rule says so.</summary>
    private PlanGrid Joined(Func<(double From, Piece Last), Piece, bool> joins)
    {
        List<Piece> joined = [];
        foreach (var pieces in _ofControl)
        {
            foreach (var (index, piece) in pieces.Index())
            {
                if (index > 0 && joins((joined[^1].From, pieces[index - 1]), piece))
                    joined[^1] = joined[^1] with { To = piece.To };
                else
                    joined.Add(piece);
            }
        }
        return new(joined);
    }
}
