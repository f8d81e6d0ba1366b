using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>Which value of an index each label of a row or a column means.</summary>
internal sealed partial class LabelMatch
{
    // From strict to loose: as written; apart from case and punctuation; by the numbers alone, as 0-4 is a0_4.
    private static readonly Func<string, string>[] Spellings = [label => label, Folded, NumbersIn];

    private readonly GroupIndex _index;
    private readonly string[] _labels;

    public LabelMatch(GroupIndex index, string[] labels)
    {
        (_index, _labels) = (index, labels);
        var known = Array.ConvertAll(Spellings, spell =>
            index.Values.Index().ToLookup(value => spell(value.Item), value => value.Index)
        );
        Places = Array.ConvertAll(labels, PlaceOf);

        int PlaceOf(string label)
        {
            foreach (var (spell, places) in Spellings.Zip(known))
            {
                if (spell(label) is not "" and var key && places[key].ToArray() is [var only])
                    return only;
            }
            return -1;
        }
    }

    /// <summary>For each label, the place of its value in the index, or −1.</summary>
    public int[] Places { get; }

    public int Found => _index.Count - Missing.Count();

    /// <summary>Whether it has every value, and nothing else but totals.</summary>
    public bool Covers => !Missing.Any() && !Strangers.Any();

    public bool IsOneToOne => Covers && !Repeated.Any();

    /// <summary>Where each value of the index is among the labels.</summary>
    public int[] Order => [.. Enumerable.Range(0, _index.Count).Select(place => Array.IndexOf(Places, place))];

    private IEnumerable<string> Missing =>
        Enumerable.Range(0, _index.Count).Except(Places).Select(place => _index.Values[place]);

    private IEnumerable<string> Strangers =>
        _labels.Where((label, at) => Places[at] < 0 && !Vocabulary.Total.IsMatch(label)).Distinct();

    private IEnumerable<string> Repeated =>
        Places
            .CountBy(place => place)
            .Where(each => each is { Key: >= 0, Value: > 1 })
            .Select(each => _index.Values[each.Key]);

    /// <summary>Whether they only count, as programs number what has no labels: 0, 1, 2 or V1, V2, V3.</summary>
    public static bool AreCounted(string[] labels)
    {
        var counts = Array.ConvertAll(labels, label => Counter().Replace(label, ""));
        // V1 may have gone to a column of labels.
        int[] starts = counts.SequenceEqual(labels) ? [0, 1] : [0, 1, 2];
        return starts.Any(start =>
            counts.SequenceEqual(Enumerable.Range(start, labels.Length).Select(count => $"{count}"))
        );
    }

    public InputException Mismatch()
    {
        string[] faults =
        [
            .. Fault(Missing, "nothing is labelled"),
            .. Fault(Strangers, "the index has no"),
            .. Fault(Repeated, "more than one is labelled"),
        ];
        var byPosition = Advice.Worded("delete the labels", "pass an array, as from ToArray()");
        return new(
            $"the table's labels do not match the index '{_index.Name.Text}': {string.Join("; ", faults)}. "
                + "Give the index and the table the same labels, each once (an index may have 0-4 or 65+). "
                + $"To go by position, {byPosition}"
        );

        static string[] Fault(IEnumerable<string> labels, string words) =>
            labels.Any() ? [$"{words} {Notes.Listed(labels)}"] : [];
    }

    private static string Folded(string label)
    {
        if (NumberCell.Read(label).WithPoint is { } number)
            return Numbers.Exact(number);
        var spelled = string.Concat(
            Names.Normalize(label).Select(letter => Names.GreekSpelling(letter) ?? $"{letter}")
        );
        return Punctuation().Replace(spelled.ToLowerInvariant(), "");
    }

    /// <summary>"under 5" has a number too, but is not the group that starts at 5.</summary>
    private static string NumbersIn(string label) =>
        (UpperBound().IsMatch(label) ? "<" : "")
        + string.Join(' ', Digits().Matches(label).Select(digits => digits.Groups[1].Value));

    [GeneratedRegex(@"(?<![0-9])[\s_.'’\p{Pd}]|[\s_.'’\p{Pd}](?![0-9])")]
    private static partial Regex Punctuation();

    [GeneratedRegex("0*([0-9]+)")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^(<|≤|under|below|lt|u)[ _=]*[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex UpperBound();

    [GeneratedRegex(@"^(V|X|Var|col(umn)? ?|Unnamed: |\.\.\.)", RegexOptions.IgnoreCase)]
    private static partial Regex Counter();
}
