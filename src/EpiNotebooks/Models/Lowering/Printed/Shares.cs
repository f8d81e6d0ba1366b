namespace EpiNotebooks;

/// <summary>Tells whether a gain that no loss equals is a part of one that it is proportional to.</summary>
internal sealed class Shares(ModelSyntax syntax, Variability variability)
{
    private readonly Dictionary<string, Syntax> _formulas = syntax
        .Declarations.Where(each => each.Kind is NameKind.Parameter or NameKind.Let)
        .ToDictionary(each => each.Name.Text, each => each.Value);

    public bool Varies(Syntax expression) => variability.Varies(expression);

    /// <summary>
    /// It is where the loss's rate is defined from the gain's, as in k = γ + μ. Into an infected state, it also is
    /// where the gain has the loss's rate as a factor, or is a smaller number.
    /// </summary>
    public bool IsShare(PrintedTerm gain, PrintedTerm loss, bool isIntoInfected)
    {
        if (!gain.IsGain || gain.State.Text == loss.State.Text)
            return false;
        var (gained, lost) = (Rates(gain.Size), Rates(loss.Size));
        var hasOwnRates = gained.Count > 0 && !gained.Overlaps(lost);
        if (hasOwnRates && gained.IsSubsetOf(WithSources(lost)))
            return true;
        if (!isIntoInfected)
            return false;
        var isSmallerNumber = gained.Count == 0 && gain.Print.Early < loss.Print.Early;
        return lost.Count == 0 ? isSmallerNumber : WithSources(gained).Overlaps(WithSources(lost));
    }

    private HashSet<string> Rates(Syntax expression) =>
        [
            .. expression
                .Names()
                .Where(name => _formulas.ContainsKey(name.Text) && !Varies(new NameSyntax(name)))
                .Select(name => name.Text),
        ];

    private HashSet<string> WithSources(HashSet<string> names)
    {
        HashSet<string> found = [.. names];
        var pending = new Stack<string>(names);
        while (pending.TryPop(out var name))
        {
            foreach (var source in Rates(_formulas[name]).Where(found.Add))
                pending.Push(source);
        }
        return found;
    }
}
