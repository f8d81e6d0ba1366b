namespace EpiNotebooks;

/// <summary>Claims as tables.</summary>
internal static class ClaimViews
{
    /// <summary>What is printed, what was computed and the verdict.</summary>
    public static Table Details(IEnumerable<Claim> claims) =>
        new(["where", "the paper says", "we find", "verdict"],
            claims.Select(claim => new object[] { Where(claim), Says(claim), Finding(claim), Badge(claim.Verdict) }))
        {
            IsProse = true,
        };

    public static Table Summary(ClaimBook book) =>
        new(["where", "the paper says", "verdict"],
            book.Select(claim => new object[] { Where(claim), claim.Statement, Badge(claim.Verdict) }))
        { Caption = book.ToString(), IsProse = true };

    /// <summary>A sign and a word carry the verdict, so it does not rest on colour.</summary>
    public static RichCell Badge(Verdict verdict)
    {
        var (sign, colour) = verdict switch { Verdict.Reproduced => ("✓", "#00795a"), Verdict.Differs => ("✗", "#b84a00"), _ => ("?", "#666666") };
        return new RichCell(
            $"<span style=\"background:{colour};color:#fff;border-radius:1em;padding:1px 8px;white-space:nowrap\">{sign} {Claim.Name(verdict)}</span>",
                Claim.Name(verdict));
    }

    private static RichCell Where(Claim claim) => new(Html.Text(claim.Where).Replace(" ", "&nbsp;").Replace(",&nbsp;", ", "), claim.Where);

    private static RichCell Says(Claim claim) => claim.Printed is null ? new(Html.Text(claim.Statement), claim.Statement)
        : new($"{Html.Text(claim.Statement)}<br><code>{Html.Text(claim.Printed)}</code>", $"{claim.Statement}: {claim.Printed}");

    private static RichCell Finding(Claim claim)
    {
        var note = claim.Note is null ? null : $"<em>{Html.Text(claim.Note)}</em>";
        var values = claim.Counterexample is { } model
            ? string.Join(", ", model.Parameters.Concat(model.InitialState).Where((_, slot) => model.IsSet(slot))
            .Select(each => $"{each.Key} = {Numbers.Text(each.Value)}")) : "";
        var example = values == "" ? "" : $"<details><summary>first counterexample</summary>{Html.Text(values)}</details>";
        return new(
            string.Join("<br>", new[] { claim.Computed is null ? null : Html.Text(claim.Computed), note }.OfType<string>()) + example,
            string.Join(". ", new[] { claim.Computed, claim.Note }.OfType<string>()));
    }
}
