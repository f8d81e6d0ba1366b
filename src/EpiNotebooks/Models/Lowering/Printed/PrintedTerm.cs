namespace EpiNotebooks;

/// <summary>One term of the printed equation of a state.</summary>
internal sealed class PrintedTerm(Token state, Summand summand, Fingerprints prints)
{
    public Token State { get; } = state;
    public Summand Summand { get; } = summand;

    /// <summary>The term without its sign.</summary>
    public Syntax Size { get; } = summand.Size;

    public Fingerprint Print { get; } = prints.Of(summand.Size);

    public bool IsGain => Summand.Sign > 0;

    public PrintedTerm Becoming(Summand other) => new(State, other, prints);

    /// <summary>
    /// Sorts terms into sets whose members differ only by constant factors. Each keeps the order given.
    /// </summary>
    public static IEnumerable<List<PrintedTerm>> Proportional(IEnumerable<PrintedTerm> terms)
    {
        List<(int Place, PrintedTerm Term)> set = [];
        foreach (var each in terms.Index().OrderBy(each => each.Item.Print.Shape))
        {
            if (set.Count > 0 && !Fingerprint.Agree(set[^1].Term.Print.Shape, each.Item.Print.Shape))
                yield return Taken();
            set.Add(each);
        }
        if (set.Count > 0)
            yield return Taken();

        List<PrintedTerm> Taken()
        {
            List<PrintedTerm> members = [.. set.OrderBy(each => each.Place).Select(each => each.Term)];
            set.Clear();
            return members;
        }
    }
}
