using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Claims checked in one chain of calls, which a notebook shows as one table. Each call computes a verdict, records it
/// in the book, and throws <see cref="UnexpectedVerdictException"/> unless it is the one expected. A note follows a
/// verdict of differs, to say what is right and whether the paper's conclusion survives.
/// </summary>
public sealed partial class ClaimGroup : IReadOnlyList<Claim>
{
    private const double RoundingMargin = 1e-9;

    private readonly ClaimBook _book;
    private readonly string _where;
    private readonly Claim[] _claims;

    internal ClaimGroup(ClaimBook book, string where, Claim[] claims) =>
        (_book, _where, _claims) = (book, where, claims);

    public int Count => _claims.Length;
    public Claim this[int index] => _claims[index];

    /// <summary>Goes on at another place in the paper.</summary>
    public ClaimGroup At(string where) => new(_book, where, _claims);

    /// <summary>
    /// A printed number, given as text so that its precision is known: "0.360" asks for more than "0.36".
    /// </summary>
    public ClaimGroup Number(string statement, string printed, double computed, Verdict expect, string? note = null)
    {
        var parts = PrintedNumber().Match(printed.Trim().Replace('−', '-'));
        if (!parts.Success)
        {
            throw new InputException(
                $"the printed value \"{Names.Shortened(printed)}\" is not a number such as 0.36 or 1.6e-6"
            );
        }

        var value = double.Parse(parts.Value, CultureInfo.InvariantCulture);
        var exponent = parts.Groups["exponent"].Success
            ? int.Parse(parts.Groups["exponent"].Value, CultureInfo.InvariantCulture)
            : 0;
        var unit = Math.Pow(10, exponent - parts.Groups["decimals"].Length);
        var digits = Math.Clamp(
            parts.Value.TakeWhile(letter => letter is not ('e' or 'E')).Count(char.IsAsciiDigit) + 2,
            6,
            15
        );
        return Add(
            expect,
            new Claim(_where, statement, Judge(Math.Abs(computed - value) <= unit * (1 + 1e-9)))
            {
                Printed = printed,
                Computed = Numbers.Text(computed, digits),
                Values = (value, computed),
                Note = note,
            }
        );
    }

    /// <summary>
    /// A statement that one computation settles, such as a trend in a figure. <paramref name="computed"/> says what was
    /// found.
    /// </summary>
    public ClaimGroup Holds(
        string statement,
        bool holds,
        FormattableString computed,
        Verdict expect,
        string? note = null
    ) =>
        Add(
            expect,
            new Claim(_where, statement, Judge(holds))
            {
                Computed = computed.ToString(ReadableNumbers.Instance),
                Note = note,
            }
        );

    /// <summary>A closed form in the model's names, against what a general algorithm computes in each case.</summary>
    public ClaimGroup Formula(
        string statement,
        IEnumerable<Model> cases,
        string printed,
        Func<Model, double> computed,
        Verdict expect,
        string? note = null,
        double tolerance = 1e-7
    ) => Formula(statement, cases, printed, model => model[printed], computed, expect, note, tolerance);

    /// <summary>
    /// The same for a formula that needs more than the model's names: <paramref name="formula"/> evaluates what is
    /// printed.
    /// </summary>
    public ClaimGroup Formula(
        string statement,
        IEnumerable<Model> cases,
        string printed,
        Func<Model, double> formula,
        Func<Model, double> computed,
        Verdict expect,
        string? note = null,
        double tolerance = 1e-7
    )
    {
        var check = new Check(Listed(statement, cases), model => Fault(model) is null)
        {
            HoldsIfOff = model => Agree((1 + Spoiling.FormulaError) * formula(model), computed(model)),
        };
        return Try(statement, check, printed, expect, note, $"agrees within {Numbers.Text(tolerance)}", Fault);

        string? Fault(Model model)
        {
            var (given, found) = (formula(model), computed(model));
            return Agree(given, found)
                ? null
                : $"it gives {Numbers.Text(given, 5)} where we compute {Numbers.Text(found, 5)}";
        }

        bool Agree(double given, double found) =>
            double.IsFinite(given - found)
            && Math.Abs(given - found) <= tolerance * Math.Max(Math.Abs(given), Math.Abs(found));
    }

    /// <summary>
    /// A theorem, tried on each case. Holding in all of them is evidence, not proof; one failure is a counterexample.
    /// Hypotheses with conditions are also searched near the edge of those, where a false theorem fails first.
    /// </summary>
    public ClaimGroup ForAll(
        string statement,
        IEnumerable<Model> cases,
        Func<Model, bool> holds,
        Verdict expect,
        string? note = null
    )
    {
        var check = new Check(Listed(statement, cases), holds);
        return Try(
            statement,
            check,
            null,
            expect,
            note,
            "holds",
            model => holds(model) ? null : "",
            () => cases is Hypotheses hypotheses ? CounterexampleSearch.NearTheEdge(hypotheses, holds) : null
        );
    }

    /// <summary>
    /// A theorem with a margin: a number without units that is positive where it holds. If it holds in every case, an
    /// optimiser looks within the hypotheses for one with a margin below −1e-9, which is more than rounding explains.
    /// </summary>
    public ClaimGroup Theorem(
        string statement,
        Hypotheses cases,
        Func<Model, double> margin,
        Verdict expect,
        string? note = null
    )
    {
        var margins = Parallelism.Map(cases, margin);
        var undefined = Array.FindIndex(margins, double.IsNaN);
        if (undefined >= 0)
        {
            throw new InputException(
                $"the margin of \"{Names.Shortened(statement)}\" is NaN for the {cases[undefined]}"
            );
        }

        var failures = margins.Count(each => !Suffices(each));
        var (finding, counterexample) =
            failures == 0
                ? Search()
                : ($"fails in {failures} of {cases}", cases[Array.FindIndex(margins, each => !Suffices(each))]);
        return Add(
            expect,
            new Claim(_where, statement, Judge(counterexample is null))
            {
                Computed = finding,
                Counterexample = counterexample,
                Note = note,
                Check = new Check(cases, model => Suffices(margin(model))),
            }
        );

        (string, Model?) Search()
        {
            var (tightest, least) = CounterexampleSearch.Run(cases, margins, margin);
            var found = Suffices(least)
                ? CounterexampleSearch.NearTheEdge(cases, model => Suffices(margin(model)))
                : tightest;
            return found is null
                ? ($"holds in all {cases}, and an optimiser finds no counterexample", null)
                : ($"holds in all {cases}, but an optimiser finds a counterexample", found);
        }

        static bool Suffices(double value) => !(value < -RoundingMargin);
    }

    /// <summary>
    /// A statement that needs values which we assumed, tried across their plausible ranges. It is reproduced if it
    /// holds throughout, differs if it fails throughout, and is not checkable if the verdict flips; the claim then says
    /// where. <paramref name="computed"/> says what is found at our values.
    /// </summary>
    public ClaimGroup Across(
        string statement,
        Model model,
        Assumption[] assumptions,
        Func<Model, bool> holds,
        FormattableString computed,
        Verdict expect,
        string? note = null
    )
    {
        var trial = new AssumptionTrial(model, assumptions, holds);
        var atOurs = computed.ToString(ReadableNumbers.Instance);
        return Add(
            expect,
            new Claim(_where, statement, trial.Verdict)
            {
                Computed = atOurs == "" ? trial.Describe() : $"{atOurs}. Across what we assumed, {trial.Describe()}",
                Counterexample = trial.FirstFailure,
                Note = note,
                Check = new Check(trial.Models, holds),
            }
        );
    }

    /// <summary>
    /// Says that the last claim, which differs, is a slip that changes nothing that the paper concludes.
    /// </summary>
    public ClaimGroup IsASlip() => Weigh(Impact.Slip);

    /// <summary>Says that the last claim, which differs, changes a conclusion of the paper.</summary>
    public ClaimGroup ChangesAConclusion() => Weigh(Impact.Conclusion);

    /// <summary>
    /// Names a fault that the last claim's check must notice in <see cref="ClaimBook.Spoil"/>, for a check that a wrong
    /// rate alone does not upset. <paramref name="when"/> ends the sentence "It fails when …".
    /// </summary>
    public ClaimGroup SpoiledBy(string when, Func<Model, Model> spoil)
    {
        if (_claims is not [.., { Check: { } check } last])
            throw new InputException("SpoiledBy must follow a claim that was tried on cases");
        last.Check = check with { Named = new Fault(when, spoil) };
        return this;
    }

    /// <summary>
    /// A claim that cannot be checked. The reason says what the paper leaves out, and what was done instead.
    /// </summary>
    public ClaimGroup NotCheckable(string statement, string reason) =>
        Add(Verdict.NotCheckable, new Claim(_where, statement, Verdict.NotCheckable) { Note = reason });

    public IEnumerator<Claim> GetEnumerator() => _claims.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join('\n', _claims.AsEnumerable());

    private static Model[] Listed(string statement, IEnumerable<Model> cases) =>
        cases.ToArray() is { Length: > 0 } models
            ? models
            : throw new InputException(
                $"there is no case to try \"{Names.Shortened(statement)}\" on, so it could not fail"
            );

    private ClaimGroup Weigh(Impact impact)
    {
        if (_claims is not [.., { Verdict: Verdict.Differs } last])
        {
            throw new InputException(
                "only a claim that differs is a slip or changes a conclusion. Say so right after it"
            );
        }

        last.Impact = impact;
        return this;
    }

    private ClaimGroup Try(
        string statement,
        Check check,
        string? printed,
        Verdict expect,
        string? note,
        string success,
        Func<Model, string?> fault,
        Func<Model?>? search = null
    )
    {
        var models = check.Cases;
        var failures = models.Zip(Parallelism.Map(models, fault)).Where(each => each.Second is not null).ToArray();
        var (first, detail) = failures.FirstOrDefault();
        var found = first ?? search?.Invoke();
        var inAll = $"{success} in {(models.Count == 1 ? "the one case" : $"all {models.Count} cases")}";
        return Add(
            expect,
            new Claim(_where, statement, Judge(found is null))
            {
                Printed = printed,
                Computed =
                    found is null ? inAll
                    : first is null ? $"{inAll}, but a search near the edge of its hypotheses finds a counterexample"
                    : $"fails in {failures.Length} of {Numbers.Count(models.Count, "case")}"
                        + (detail == "" ? "" : $"; in the first {detail}"),
                Counterexample = found,
                Check = check,
                Note = note,
            }
        );
    }

    private ClaimGroup Add(Verdict expect, Claim claim)
    {
        _book.Record(claim);
        return claim.Verdict == expect
            ? new ClaimGroup(_book, _where, [.. _claims, claim])
            : throw new UnexpectedVerdictException(claim, expect);
    }

    private static Verdict Judge(bool holds) => holds ? Verdict.Reproduced : Verdict.Differs;

    [GeneratedRegex(
        @"^[+-]?([0-9]{1,3}(,[0-9]{3})+|[0-9]+|(?=\.[0-9]))(\.(?<decimals>[0-9]*))?([eE](?<exponent>[+-]?[0-9]{1,3}))?$"
    )]
    private static partial Regex PrintedNumber();
}
