using System.Text;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Typesets a model as its author wrote it. Names hold only letters, digits and underscores, so none can be a TeX
/// command.
/// </summary>
internal static partial class Latex
{
    public static string Equations(ModelDefinition model)
    {
        var rows = model
            .States.Select((state, index) => $@"\frac{{d{Name(state)}}}{{dt}} &= {Derivative(model, index)}")
            .Concat(
                model
                    .Syntax.Declarations.Where(each => each.Kind == NameKind.Let)
                    .Select(let => $"{Name(let.Name.Text)} &= {Of(let.Value)}")
            )
            .Concat(
                model.Syntax.Histories.Select(history =>
                    $@"{Name(history.State.Text)}(t) &= {Of(history.Value)} \quad (t \lt 0)"
                )
            )
            .Concat(model.Syntax.Events.Select(Event));
        return $"\\begin{{aligned}}\n{string.Join(" \\\\[8pt]\n", rows)}\n\\end{{aligned}}";
    }

    public static string Name(string name)
    {
        var parts = Subscripted().Match(name);
        return parts.Success
            ? $"{Letters(parts.Groups["stem"].Value)}_{{{Letters(parts.Groups["subscript"].Value)}}}"
            : Letters(name);
    }

    public static string Of(Syntax syntax) =>
        syntax switch
        {
            NumberSyntax number => Exponent()
                .Replace(number.At.Text, match => $@"\times 10^{{{match.Groups[1]}{match.Groups[2]}}}"),
            NameSyntax { At.Text: "pi" } => @"\pi ",
            NameSyntax name => Name(name.At.Text),
            NegationSyntax negation => "-" + Of(negation.Operand),
            GroupSyntax group => Bracketed(Of(group.Inner)),
            PowerSyntax power =>
                $"{{{(IsScientific(power.Base) ? Bracketed(Of(power.Base)) : Of(power.Base))}}}^{{{Bare(power.Exponent)}}}",
            CallSyntax call => Call(call),
            ChainSyntax { Level: Precedence.Product } product => Product(product),
            ChainSyntax chain => Of(chain.First)
                + string.Concat(chain.Rest.Select(link => $" {Operator(link.Operator.Text)} {Of(link.Operand)}")),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };

    private static string Event(EventSyntax syntax)
    {
        var trigger = syntax.Condition is { } condition
            ? $@"\text{{when }} {Of(condition)}"
            : $@"\text{{at }} t = {Of(syntax.Time!)}{Part("every", syntax.Every)}{Part("until", syntax.Until)}";
        var effects = syntax.Assignments.Select(each => $@"{Name(each.Name.Text)} \leftarrow {Of(each.Value)}");
        return $@"{trigger} &: \quad {string.Join(@", \quad ", effects)}";

        static string Part(string word, Syntax? value) => value is null ? "" : $@"\text{{ {word} }} {Of(value)}";
    }

    private static string Derivative(ModelDefinition model, int state)
    {
        var sum = new StringBuilder();
        foreach (var term in model.Terms.Where(term => term.From == state || term.To == state))
        {
            var rate = Of(term.Syntax.Rate);
            var signed = rate.StartsWith('-');
            if (term.From == state)
                sum.Append(" - ")
                    .Append(
                        signed || term.Syntax.Rate is ChainSyntax { Level: Precedence.Sum } ? Bracketed(rate) : rate
                    );
            else
                sum.Append(sum.Length == 0 || signed ? " " : " + ").Append(rate);
        }
        return sum.Length == 0 ? "0" : sum.ToString().Trim();
    }

    private static string Product(ChainSyntax product)
    {
        List<Syntax> above =
        [
            product.First,
            .. product.Rest.Where(link => link.Operator.Text == "*").Select(link => link.Operand),
        ];
        List<Syntax> below = [.. product.Rest.Where(link => link.Operator.Text == "/").Select(link => link.Operand)];
        return below.Count == 0 ? Factors(above) : $@"\frac{{{Factors(above)}}}{{{Factors(below)}}}";

        static string Factors(List<Syntax> factors) =>
            factors.Count == 1
                ? Bare(factors[0])
                : string.Concat(
                    factors.Select(
                        (factor, index) =>
                            index == 0 ? Of(factor)
                            : factor is NegationSyntax ? Bracketed(Of(factor))
                            : (factor.At.Kind == TokenKind.Number ? @" \cdot " : @"\,") + Of(factor)
                    )
                );
    }

    private static string Call(CallSyntax call)
    {
        var arguments = call.Arguments.Select(Bare).ToArray();
        return call.At.Text switch
        {
            "exp" => $"{{e^{{{arguments[0]}}}}}",
            "sqrt" => $@"\sqrt{{{arguments[0]}}}",
            "abs" => $@"\left\lvert {arguments[0]} \right\rvert ",
            "if" =>
                $@"\left.\begin{{cases}} {arguments[1]} & \text{{if }} {arguments[0]} \\ {arguments[2]} & \text{{otherwise}} \end{{cases}}\right\}}",
            "floor" => $@"\left\lfloor {arguments[0]} \right\rfloor ",
            "ceil" => $@"\left\lceil {arguments[0]} \right\rceil ",
            "mod" when arguments.Length == 2 => @"\operatorname{mod}" + Bracketed(string.Join(", ", arguments)),
            "atan" => @"\arctan" + Bracketed(arguments[0]),
            "log" or "ln" => @"\ln" + Bracketed(arguments[0]),
            "sin" or "cos" or "tanh" or "min" or "max" => $@"\{call.At.Text}{Bracketed(string.Join(", ", arguments))}",
            var state => $"{Name(state)}({arguments[0]})",
        };
    }

    private static string Operator(string symbol) =>
        symbol switch
        {
            "<" => @"\lt",
            ">" => @"\gt",
            "<=" => @"\le",
            ">=" => @"\ge",
            "and" or "or" => $@"\text{{ {symbol} }}",
            _ => symbol,
        };

    private static string Letters(string text)
    {
        if (text.Length == 1 && char.IsAsciiLetter(text[0]) || text.All(char.IsAsciiDigit))
            return text;
        var letters = string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value switch
                    {
                        '_' => @"\_",
                        < 128 => rune.ToString(),
                        _ when rune.IsBmp && "αβγδζηθικλμνξπρστυχψωΓΔΘΛΞΠΣΦΨΩ".Contains((char)rune.Value) =>
                            $@"\{Names.GreekSpelling((char)rune.Value)} ",
                        'ε' => @"\varepsilon ",
                        'φ' => @"\varphi ",
                        _ => $@"\text{{{rune}}}",
                    }
                )
        );
        return text.Length == 1 ? letters : $@"\mathit{{{letters}}}";
    }

    private static bool IsScientific(Syntax syntax) => syntax is NumberSyntax && Exponent().IsMatch(syntax.At.Text);

    private static string Bare(Syntax syntax) => Of(syntax is GroupSyntax group ? group.Inner : syntax);

    private static string Bracketed(string inner) => $@"\left({inner}\right)";

    [GeneratedRegex(@"^(?<stem>[^_]+)_(?<subscript>.+)$|^(?<stem>[^0-9_]+)(?<subscript>[0-9]+)$")]
    private static partial Regex Subscripted();

    [GeneratedRegex(@"[eE]\+?(-?)0*([0-9]+)$")]
    private static partial Regex Exponent();
}
