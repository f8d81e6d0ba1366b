using System.Text.Json.Nodes;

namespace EpiNotebooks;

/// <summary>What became of a claim when it was checked.</summary>
public enum Verdict
{
    /// <summary>It agrees to one unit in the last printed digit, or holds in every case tried.</summary>
    Reproduced,

    /// <summary>It does not.</summary>
    Differs,

    /// <summary>The paper leaves out what is needed, or the verdict turns on a value that we assumed.</summary>
    NotCheckable,
}

/// <summary>What a claim that differs means for the paper.</summary>
public enum Impact
{
    /// <summary>A slip that changes nothing that the paper concludes.</summary>
    Slip,

    /// <summary>A conclusion of the paper does not stand as stated.</summary>
    Conclusion,
}

/// <summary>One thing that a paper says, with what was computed and the verdict that follows.</summary>
public sealed class Claim
{
    internal Claim(string where, string statement, Verdict verdict) =>
        (Where, Statement, Verdict) = (where, statement, verdict);

    /// <summary>The place in the paper, such as "Fig. 3".</summary>
    public string Where { get; }
    public string Statement { get; }
    public Verdict Verdict { get; }

    /// <summary>The number or formula as printed, if there is one.</summary>
    public string? Printed { get; internal init; }

    /// <summary>What was found, in words or as a rounded number.</summary>
    public string? Computed { get; internal init; }

    /// <summary>The correction, whether the paper's conclusion survives, or what was done instead.</summary>
    public string? Note { get; internal init; }

    /// <summary>The first case in which the claim fails, if it was tried on cases.</summary>
    public Model? Counterexample { get; internal init; }

    /// <summary>For a claim that differs, whether that matters; null if the notebook does not say.</summary>
    public Impact? Impact { get; internal set; }

    internal (double Printed, double Computed)? Values { get; init; }

    /// <summary>How it was checked, if that was on cases.</summary>
    internal Check? Check { get; set; }

    /// <summary>The fault that made the check fail, once the book has been spoiled.</summary>
    internal string? SpoiledBy { get; set; }

    internal static string Name(Impact impact) => impact == EpiNotebooks.Impact.Slip ? "slip" : "conclusion";

    internal static string Words(Impact impact) =>
        impact == EpiNotebooks.Impact.Slip ? "a slip" : "changes a conclusion";

    internal static string Name(Verdict verdict) =>
        verdict switch
        {
            Verdict.Reproduced => "reproduced",
            Verdict.Differs => "differs",
            _ => "not-checkable",
        };

    /// <summary>An entry of claims.json.</summary>
    internal JsonObject ToJson(string notebook) =>
        new()
        {
            ["notebook"] = notebook,
            ["where"] = Where,
            ["statement"] = Statement,
            ["printed"] = Values is { } printed ? printed.Printed : Printed,
            ["computed"] = Values is { } values && double.IsFinite(values.Computed) ? values.Computed : Computed,
            ["verdict"] = Name(Verdict),
            ["note"] = Note,
            ["impact"] = Impact is { } impact ? Name(impact) : null,
            ["cases"] = Check?.Cases.Count,
            ["fails_when"] = SpoiledBy,
        };

    public override string ToString() =>
        $"[{Name(Verdict)}] {Where}: {Statement}" + (Computed is null ? "" : $" (computed: {Computed})");
}

/// <summary>A computed verdict that is not the one the notebook expects.</summary>
public sealed class UnexpectedVerdictException : Exception
{
    internal UnexpectedVerdictException(Claim claim, Verdict expected)
        : base($"expected the verdict '{Claim.Name(expected)}', but found {claim}") => Claim = claim;

    public Claim Claim { get; }
}
