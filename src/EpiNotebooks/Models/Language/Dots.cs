namespace EpiNotebooks;

/// <summary>Newton's dots over a name, whether Unicode composes them with their letter or not.</summary>
internal static class Dots
{
    public const string SecondDerivative =
        "a second derivative cannot be written as one equation. Give the first a state of its own, "
        + "as in dx/dt = v and dv/dt = …";

    public const char One = '\u0307';

    private const string Marks = "\u0307\u0308\u20DB";

    private static readonly (string Dotted, string Plain)[] Composed =
    [
        ("ȦḂĊḊĖḞĠḢİṀṄȮṖṘṠṪẆẊẎŻȧḃċḋėḟġḣṁṅȯṗṙṡṫẇẋẏż", "ABCDEFGHIMNOPRSTWXYZabcdefghmnoprstwxyz"),
        ("ÄËḦÏÖÜẄẌŸäëḧïöẗüẅẍÿΪΫϊϋ", "AEHIOUWXYaehiotuwxyΙΥιυ"),
    ];

    /// <summary>The name under the dots, and how many there are.</summary>
    public static (string Name, int Count) Split(string name)
    {
        var (letters, count) = (new List<char>(), 0);
        foreach (var letter in name)
        {
            var mark = Marks.IndexOf(letter);
            var row = Array.FindIndex(Composed, each => each.Dotted.Contains(letter));
            count += 1 + Math.Max(mark, row);
            if (mark < 0)
                letters.Add(row < 0 ? letter : Composed[row].Plain[Composed[row].Dotted.IndexOf(letter)]);
        }
        return (string.Concat(letters), count);
    }
}
