using System.Collections;

namespace EpiNotebooks;

/// <summary>
/// The claims of one paper, in the order in which they were checked. <c>epi run</c> collects every book that a notebook holds in a variable.
/// </summary>
public sealed class ClaimBook : IReadOnlyList<Claim>
{
    private readonly List<Claim> _claims = [];

    public int Count => _claims.Count;
    public Claim this[int index] => _claims[index];

    /// <summary>Starts checking claims made at one place in the paper, such as "Eq. 9".</summary>
    public ClaimGroup At(string where) => new(this, where, []);

    public IEnumerator<Claim> GetEnumerator() => _claims.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => $"{Numbers.Count(Count, "claim")}: "
        + string.Join(", ", Enum.GetValues<Verdict>().Select(verdict => $"{_claims.Count(claim => claim.Verdict == verdict)} {Claim.Name(verdict)}"));

    /// <summary>A claim that is checked again replaces itself, so a cell can be run twice.</summary>
    internal void Record(Claim claim)
    {
        var earlier = _claims.FindIndex(each => each.Where == claim.Where && each.Statement == claim.Statement);
        if (earlier < 0) _claims.Add(claim);
        else _claims[earlier] = claim;
    }
}
