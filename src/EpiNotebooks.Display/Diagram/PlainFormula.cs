namespace EpiNotebooks;

/// <summary>An expression as one line of Unicode text, for places where TeX cannot go.</summary>
internal static class PlainFormula
{
    public static string Name(string name) =>
        string.Concat(name.Select(letter => char.IsAsciiDigit(letter) ? (char)(letter - '0' + '₀') : letter));

    public static string Of(Syntax syntax) =>
        syntax switch
        {
            NameSyntax name => Name(name.At.Text),
            NegationSyntax negation => "−" + Of(negation.Operand),
            GroupSyntax group => $"({Of(group.Inner)})",
            PowerSyntax power => $"{Of(power.Base)}^{Of(power.Exponent)}",
            CallSyntax call => $"{Name(call.At.Text)}({string.Join(", ", call.Arguments.Select(Of))})",
            ChainSyntax chain => Of(chain.First)
                + string.Concat(
                    chain.Rest.Select(link => Operator(link.Operator.Text, link.Operand) + Of(link.Operand))
                ),
            _ => syntax.At.Text,
        };

    /// <summary>"when I > 10: β ← β/2".</summary>
    public static string Of(EventSyntax syntax)
    {
        var trigger = syntax.Condition is { } condition
            ? $"when {Of(condition)}"
            : $"at t = {Of(syntax.Time!)}{Part("every", syntax.Every)}{Part("until", syntax.Until)}";
        var effects = syntax.Assignments.Select(each => $"{Name(each.Name.Text)} ← {Of(each.Value)}");
        return $"{trigger}: {string.Join(", ", effects)}";

        static string Part(string word, Syntax? value) => value is null ? "" : $" {word} {Of(value)}";
    }

    private static string Operator(string symbol, Syntax operand) =>
        symbol switch
        {
            "*" => operand is NumberSyntax or NegationSyntax ? "·" : "\u2009",
            "/" => "/",
            "-" => " − ",
            "<=" => " ≤ ",
            ">=" => " ≥ ",
            _ => $" {symbol} ",
        };
}
