namespace EpiNotebooks;

/// <summary>A fit's profile intervals as estimates, with what a reader must be told about them.</summary>
internal sealed class ProfileIntervals
{
    private const int ShownDigits = 4;

    private readonly Fit _fit;
    private readonly ProfileSurvey _survey;
    private readonly (Fit.Target Target, ProfileSet Set)[] _identified;
    private readonly Trial[] _allowed;

    public ProfileIntervals(Fit fit, ProfileSurvey survey)
    {
        (_fit, _survey) = (fit, survey);
        var unknowns = fit.Unknowns;
        var identified = Array.FindAll(unknowns, unknown => !fit.LeavesFree(unknown.Function));
        (var sets, _allowed) = survey.Of(Array.ConvertAll(identified, unknown => unknown.Function));
        _identified = [.. identified.Zip(sets)];
        OfUnknowns = Array.ConvertAll(unknowns, unknown =>
            Array.IndexOf(identified, unknown) is var place and >= 0
                ? Describe(unknown, sets[place], _allowed[0])
                : fit.WithoutInterval(unknown)
        );
    }

    public Estimate[] OfUnknowns { get; }

    public static string UpToABound(string names) => $"the data allow values of {names} right up to a bound";

    /// <summary>A derived value. It starts from all points that the unknowns' own profiles have found.</summary>
    public Estimate Of(Fit.Target target)
    {
        if (_fit.LeavesFree(target.Function) || double.IsNaN(target.Function(_fit.Best.Point)))
            return _fit.WithoutInterval(target);
        var (sets, allowed) = _survey.Of([target.Function], _allowed);
        return Describe(target, sets[0], allowed[0]);
    }

    public IEnumerable<string> Warnings()
    {
        if (IsBetter(_allowed[0]))
            yield return BetterFit(_allowed[0]);
        if (Names(set => set.Low.IsOpen || set.High.IsOpen) is { Length: > 0 } open)
            yield return UpToABound(open);
        foreach (var (target, set) in _identified.Where(each => each.Set.Parts.Length > 1))
            yield return $"the values of {target.Name} that the data allow form {SeparateParts(target, set)}";
        if (Names(set => !set.IsSettled) is { Length: > 0 } unsettled)
            yield return $"the intervals of {unsettled} were still growing when the search stopped";

        string Names(Func<ProfileSet, bool> has) =>
            string.Join(", ", _identified.Where(each => has(each.Set)).Select(each => each.Target.Name));
    }

    private static string SeparateParts(Fit.Target target, ProfileSet set)
    {
        var parts = set.Parts.Select(part => $"{Text(target.Shown(part.Low))} to {Text(target.Shown(part.High))}");
        return $"separate parts ({string.Join("; ", parts)}), and the interval spans them all";
    }

    private static string Text(double value) => Numbers.Text(value, ShownDigits);

    private bool IsBetter(Trial trial) => trial.Cost < _fit.Best.Cost - OptimumSearch.SameCost;

    private string BetterFit(Trial better)
    {
        var gain = 2 * (_fit.Best.Cost - better.Cost);
        var values = _fit.Unknowns.Select(each => $"{each.Name} = {Text(each.Shown(each.Function(better.Point)))}");
        return $"profiling found a better fit, with an AIC lower by {Text(gain)}, at {string.Join(", ", values)}. "
            + "Set these values in the model, and fit again";
    }

    private Estimate Describe(Fit.Target target, ProfileSet set, Trial bestKnown)
    {
        var notes = new List<string>();
        if (IsBetter(bestKnown))
            notes.Add(BetterFit(bestKnown));
        if (set.Low.IsOpen || set.High.IsOpen)
        {
            var ends =
                !set.High.IsOpen ? "the lower end"
                : !set.Low.IsOpen ? "the upper end"
                : "both ends";
            notes.Add($"the bounds, and not the data, set {ends} of its interval");
        }
        if (set.Parts.Length > 1)
            notes.Add($"the values that the data allow form {SeparateParts(target, set)}");
        if (!set.IsSettled)
            notes.Add("its interval was still growing when the search stopped");
        var value = target.Shown(target.Function(_fit.Best.Point));
        var note = notes.Count == 0 ? null : string.Join("; ", notes);
        return new(target.Name, value, target.Shown(set.Low.Value), target.Shown(set.High.Value), note);
    }
}
