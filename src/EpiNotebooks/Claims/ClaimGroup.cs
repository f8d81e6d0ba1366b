using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Claims checked in one chain of calls, which a notebook shows as one table. Each call computes a verdict, records it in the book,
/// and throws <see cref="UnexpectedVerdictException"/> unless it is the one expected. A note follows a verdict of differs, to say what
/// is right and whether the paper's conclusion survives.
/// </summary>
public sealed partial class ClaimGroup : IReadOnlyList<Claim>
{
    private readonly ClaimBook _book;
    private readonly string _where;
    private readonly Claim[] _claims;

    internal ClaimGroup(ClaimBook book, string where, Claim[] claims) => (_book, _where, _claims) = (book, where, claims);

    public int Count => _claims.Length;
    public Claim this[int index] => _claims[index];

    /// <summary>Goes on at another place in the paper.</summary>
    public ClaimGroup At(string where) => new(_book, where, _claims);

    /// <summary>A printed number, given as text so that its precision is known: "0.360" asks for more than "0.36".</summary>
    public ClaimGroup Number(string statement, string printed, double computed, Verdict expect, string? note = null)
    {
        var parts = PrintedNumber().Match(printed.Trim().Replace('−', '-'));
        if (!parts.Success) throw new InputException($"the printed value \"{Names.Shortened(printed)}\" is not a number such as 0.36 or 1.6e-6");
        var value = double.Parse(parts.Value, CultureInfo.InvariantCulture);
        var exponent = parts.Groups["exponent"].Success ? int.Parse(parts.Groups["exponent"].Value, CultureInfo.InvariantCulture) : 0;
        var unit = Math.Pow(10, exponent - parts.Groups["decimals"].Length);
        var digits = Math.Clamp(parts.Value.TakeWhile(letter => letter is not ('e' or 'E')).Count(char.IsAsciiDigit) + 2, 6, 15);
        return Add(expect, new Claim(_where, statement, Judge(Math.Abs(computed - value) <= unit * (1 + 1e-9)))
        {
            Printed = printed,
            Computed = Numbers.Text(computed, digits),
            Values = (value, computed),
            Note = note,
        });
    }

    /// <summary>A statement that one computation settles, such as a trend in a figure. <paramref name="computed"/> says what was found.</summary>
    public ClaimGroup Holds(string statement, bool holds, FormattableString computed, Verdict expect, string? note = null) =>
        Add(expect, new Claim(_where, statement, Judge(holds)) { Computed = computed.ToString(ReadableNumbers.Instance), Note = note });

    /// <summary>A closed form in the model's names, against what a general algorithm computes in each case.</summary>
    public ClaimGroup Formula(
        string statement, IEnumerable<Model> cases, string printed, Func<Model, double> computed, Verdict expect, string? note = null,
            double tolerance = 1e-7) =>
        Try(statement, cases, printed, expect, note, $"agrees within {Numbers.Text(tolerance)}", model =>
        {
            var (formula, found) = (model[printed], computed(model));
            return Math.Abs(formula - found) <= tolerance * Math.Max(Math.Abs(formula), Math.Abs(found)) && double.IsFinite(formula - found) ? null
                : $"it gives {Numbers.Text(formula, 5)} where we compute {Numbers.Text(found, 5)}";
        });

    /// <summary>A theorem, tried on each case. Holding in all of them is evidence, not proof; one failure is a counterexample.</summary>
    public ClaimGroup ForAll(string statement, IEnumerable<Model> cases, Func<Model, bool> holds, Verdict expect, string? note = null) =>
        Try(statement, cases, null, expect, note, "holds", model => holds(model) ? null : "");

    /// <summary>A claim that cannot be checked. The reason says what the paper leaves out, and what was done instead.</summary>
    public ClaimGroup NotCheckable(string statement, string reason) =>
        Add(Verdict.NotCheckable, new Claim(_where, statement, Verdict.NotCheckable) { Note = reason });

    public IEnumerator<Claim> GetEnumerator() => _claims.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join('\n', _claims.AsEnumerable());

    private ClaimGroup Try(string statement, IEnumerable<Model> cases, string? printed, Verdict expect, string? note, string success,
        Func<Model, string?> fault)
    {
        var models = cases.ToArray();
        if (models.Length == 0) throw new InputException($"there is no case to try \"{Names.Shortened(statement)}\" on, so it could not fail");
        var failures = models.Zip(Parallelism.Map(models, fault)).Where(each => each.Second is not null).ToArray();
        var (first, detail) = failures.FirstOrDefault();
        return Add(expect, new Claim(_where, statement, Judge(first is null))
        {
            Printed = printed,
            Computed = first is null ? $"{success} in {(models.Length == 1 ? "the one case" : $"all {models.Length} cases")}"
                : $"fails in {failures.Length} of {Numbers.Count(models.Length, "case")}" + (detail == "" ? "" : $"; in the first {detail}"),
            Counterexample = first,
            Note = note,
        });
    }

    private ClaimGroup Add(Verdict expect, Claim claim)
    {
        _book.Record(claim);
        return claim.Verdict == expect ? new ClaimGroup(_book, _where, [.. _claims, claim]) : throw new UnexpectedVerdictException(claim, expect);
    }

    private static Verdict Judge(bool holds) => holds ? Verdict.Reproduced : Verdict.Differs;

    [GeneratedRegex(@"^[+-]?([0-9]{1,3}(,[0-9]{3})+|[0-9]+|(?=\.[0-9]))(\.(?<decimals>[0-9]*))?([eE](?<exponent>[+-]?[0-9]{1,3}))?$")]
    private static partial Regex PrintedNumber();
}
