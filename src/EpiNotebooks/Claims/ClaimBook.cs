using System.Collections;

namespace EpiNotebooks;

/// <summary>
/// The claims of one paper, in the order in which they were checked, and what had to be assumed for them.
/// <c>epi run</c> collects every book that a notebook holds in a variable.
/// </summary>
public sealed class ClaimBook : IReadOnlyList<Claim>
{
    private readonly List<Claim> _claims = [];
    private readonly List<Assumption> _assumptions = [];

    public int Count => _claims.Count;
    public Claim this[int index] => _claims[index];

    /// <summary>All that was assumed, which a notebook shows as a table.</summary>
    public IReadOnlyList<Assumption> Assumptions => [.. _assumptions];

    /// <summary>Starts checking claims made at one place in the paper, such as "Eq. 9".</summary>
    public ClaimGroup At(string where) => new(this, where, []);

    /// <summary>
    /// States our value for a parameter or initial value that the paper leaves out, and its plausible range.
    /// <see cref="Cases.Assuming"/> sets the value, and <see cref="ClaimGroup.Across"/> tries a claim over the range.
    /// </summary>
    public Assumption Assume(string where, string name, double value, (double From, double To) plausible, string why)
    {
        var (from, to) = plausible;
        if (!(from < to && double.IsFinite(to - from) && from <= value && value <= to))
        {
            throw new InputException(
                $"the plausible range of {name} is {Numbers.Text(from)} to {Numbers.Text(to)}, "
                    + $"but must go from a finite number to a larger one, and hold the assumed {Numbers.Text(value)}"
            );
        }
        return Record(new Assumption(where, name, why, (value, from, to)));
    }

    /// <summary>States a choice that is no number, such as the reading of a garbled symbol.</summary>
    public Assumption Assume(string where, string choice, string why) =>
        Record(new Assumption(where, choice, why, null));

    /// <summary>
    /// Shows that the checks can fail. Each reproduced formula or theorem is tried again with one flow, one let or the
    /// formula itself made wrong, until the check notices.
    /// </summary>
    public IReadOnlyList<SpoiledCheck> Spoil()
    {
        var passed = _claims
            .Where(claim => claim.Verdict == Verdict.Reproduced && (claim.Check is not null || claim.Spoil is not null))
            .ToArray();
        var faults = Parallelism.Map(passed, claim =>
            claim.Check is { } check ? Spoiling.FirstNoticed(check) : claim.Spoil!()
        );
        foreach (var (claim, fault) in passed.Zip(faults))
            claim.SpoiledBy = fault;
        return [.. passed.Select(claim => new SpoiledCheck(claim, claim.SpoiledBy))];
    }

    public IEnumerator<Claim> GetEnumerator() => _claims.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString()
    {
        var own = _claims.FindAll(claim => !claim.IsCorrected);
        var counts = Enum.GetValues<Verdict>()
            .Select(verdict => $"{own.Count(claim => claim.Verdict == verdict)} {Claim.Name(verdict)}");
        var corrected =
            own.Count == Count ? "" : $"; and {Numbers.Count(Count - own.Count, "corrected statement")} of ours";
        return $"{Numbers.Count(own.Count, "claim")}: {string.Join(", ", counts)}{corrected}";
    }

    internal void Record(Claim claim) =>
        Replace(_claims, claim, each => each.Where == claim.Where && each.Statement == claim.Statement);

    private Assumption Record(Assumption assumption)
    {
        Replace(_assumptions, assumption, each => each.Where == assumption.Where && each.Name == assumption.Name);
        return assumption;
    }

    /// <summary>What is stated again replaces itself, so a cell can be run twice.</summary>
    private static void Replace<T>(List<T> items, T item, Predicate<T> isSame)
    {
        var earlier = items.FindIndex(isSame);
        if (earlier < 0)
            items.Add(item);
        else
            items[earlier] = item;
    }
}
