namespace EpiNotebooks;

// Claims that rest on exact algebra.
public sealed partial class ClaimGroup
{
    /// <summary>
    /// A printed formula against a derived one, exactly. If they differ, the claim shows their ratio or difference.
    /// </summary>
    public ClaimGroup Formula(string statement, string printed, Formula derived, Verdict expect, string? note = null)
    {
        var paper = derived.Owner.Read(printed);
        var isSame = derived.IsSameAs(paper);
        var offBy = paper * derived.Owner.Read(Numbers.Exact(1 + Spoiling.FormulaError));
        var witness = isSame ? null : Witness(paper, derived);
        var (verdict, finding) =
            isSame ? (Verdict.Reproduced, "the same as the derived formula, for all values")
            : witness is null
                ? (Verdict.NotCheckable, "left open: they agree in every case tried, but algebra does not show why")
            : (Verdict.Differs, Discrepancy(paper, derived));
        return Add(
            expect,
            new Claim(_where, statement, verdict)
            {
                Printed = printed,
                Computed = finding,
                Note = note,
                Evidence = verdict == Verdict.NotCheckable ? Evidence.Cases : Evidence.Proof,
                Spoil = () =>
                    derived.IsSameAs(offBy) && derived.IsSameAs(paper + derived.Owner.Read("1"))
                        ? null
                        : "the formula is put off",
            }
        );
    }

    /// <summary>
    /// A statement about signs. It is reproduced if it is proved, differs if it is refuted, and is not checkable if it
    /// is left open.
    /// </summary>
    public ClaimGroup Sign(string statement, Proof proof, Verdict expect, string? note = null)
    {
        var verdict =
            proof.Status == ProofStatus.Open ? Verdict.NotCheckable : Judge(proof.Status == ProofStatus.Proved);
        return Add(
            expect,
            new Claim(_where, statement, verdict)
            {
                Computed = proof.Finding,
                Note = note,
                Evidence = proof.Status == ProofStatus.Proved ? Evidence.Proof : Evidence.Cases,
                Spoil = () => proof.FailsIfReversed() ? "the sign is reversed" : null,
            }
        );
    }

    /// <summary>
    /// Says that the last claim is our mended form of the paper's statement, and so not the paper's own.
    /// </summary>
    public ClaimGroup IsCorrected()
    {
        if (_claims is not [.., var last])
            throw new InputException("IsCorrected must follow the claim that it marks");
        last.IsCorrected = true;
        return this;
    }

    /// <summary>Values at which they differ. Functions such as tanh hide some identities from the algebra.</summary>
    private static NamedValues? Witness(Formula paper, Formula derived)
    {
        var gap = derived.Owner.Formula(derived.Owner.Worked(() => derived.Owner.Normal(paper.Shown - derived.Shown)));
        return gap.IsPositive().Counterexample ?? gap.IsNegative().Counterexample;
    }

    private static string Discrepancy(Formula paper, Formula derived)
    {
        var difference = (paper - derived).ToString();
        var ratio = derived.IsSameAs("0") ? difference : (paper / derived).ToString();
        return ratio.Length < difference.Length
            ? $"the printed formula is {ratio} times the derived one, {derived}"
            : $"the printed formula less the derived one, {derived}, is {difference}";
    }
}
