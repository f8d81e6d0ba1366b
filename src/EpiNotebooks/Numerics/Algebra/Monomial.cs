namespace EpiNotebooks;

/// <summary>A product of powers of atoms. Monomials are ordered lexicographically.</summary>
internal sealed class Monomial((Atom Atom, int Power)[] powers) : IEquatable<Monomial>
{
    private readonly int _hash = powers.Aggregate(0, (hash, each) => 31 * hash + each.Atom.GetHashCode() * each.Power);

    public static Monomial One { get; } = new([]);

    public static Comparer<Monomial> Order { get; } = Comparer<Monomial>.Create(Compare);

    /// <summary>In the order of their atoms.</summary>
    public (Atom Atom, int Power)[] Powers { get; } = powers;

    public int PowerOf(Atom atom)
    {
        foreach (var (other, power) in Powers)
        {
            if (other.Id == atom.Id)
                return power;
        }
        return 0;
    }

    public Monomial Where(Func<Atom, bool> keeps) => new(Array.FindAll(Powers, each => keeps(each.Atom)));

    public Monomial Times(Monomial other) => Merged(other, sign: 1)!;

    /// <summary>Null if the other does not divide it.</summary>
    public Monomial? Over(Monomial other) => Merged(other, sign: -1);

    public bool Equals(Monomial? other) => other is not null && _hash == other._hash && Compare(this, other) == 0;

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode() => _hash;

    public override string ToString() => string.Concat(Powers.Select(each => $"*{each.Atom.Id:x}^{each.Power}"));

    private static int Compare(Monomial left, Monomial right)
    {
        for (var i = 0; i < Math.Min(left.Powers.Length, right.Powers.Length); i++)
        {
            var (a, b) = (left.Powers[i], right.Powers[i]);
            if (a.Atom.Id != b.Atom.Id)
                return b.Atom.Id.CompareTo(a.Atom.Id);
            if (a.Power != b.Power)
                return a.Power.CompareTo(b.Power);
        }
        return left.Powers.Length.CompareTo(right.Powers.Length);
    }

    private Monomial? Merged(Monomial other, int sign)
    {
        var merged = new List<(Atom Atom, int Power)>(Powers.Length + other.Powers.Length);
        var next = 0;
        foreach (var (atom, power) in other.Powers)
        {
            while (next < Powers.Length && Powers[next].Atom.Id < atom.Id)
                merged.Add(Powers[next++]);
            var own = next < Powers.Length && Powers[next].Atom.Id == atom.Id ? Powers[next++].Power : 0;
            if (own + sign * power < 0)
                return null;
            if (own + sign * power > 0)
                merged.Add((atom, own + sign * power));
        }
        return new([.. merged, .. Powers.AsSpan(next)]);
    }
}
