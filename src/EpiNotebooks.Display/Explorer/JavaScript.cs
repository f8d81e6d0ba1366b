namespace EpiNotebooks;

/// <summary>
/// Expressions as a JavaScript function of time, states, parameters and extras, which fills an array. No name of the
/// user's gets into it.
/// </summary>
internal static class JavaScript
{
    public static string Function(IReadOnlyList<Expr> results)
    {
        var routine = new Routine(results);
        var lines = routine.Code.Select(
            (each, place) =>
                each.A < 0
                    ? ""
                    : $"const v{place}={Operation(each.Op, Operand(each.A), Operand(each.B), Operand(each.C))};"
        );
        return $"(t,y,p,e,out)=>{{{string.Concat(lines)}{string.Concat(routine.Results.Select((place, index) => $"out[{index}]={Operand(place)};"))}}}";

        string Operand(int place) =>
            place < 0
                ? ""
                : routine.Code[place] switch
                {
                    { Op: Op.Constant, Value: var value } => value >= 0
                        ? Numbers.Exact(value)
                        : $"({Numbers.Exact(value)})",
                    { Op: Op.Time } => "t",
                    { A: < 0 } input =>
                        $"{input.Op switch { Op.Parameter => 'p', Op.Extra => 'e', _ => 'y' }}[{(int)input.Value}]",
                    _ => $"v{place}",
                };
    }

    private static string Operation(Op op, string a, string b, string c) =>
        op switch
        {
            Op.Negate => $"-{a}",
            Op.Above => $"+({a}>0)",
            Op.AtLeast => $"+({a}>=0)",
            Op.Below => $"+(0>{a})",
            Op.AtMost => $"+(0>={a})",
            Op.Add => $"{a}+{b}",
            Op.Subtract => $"{a}-{b}",
            Op.Multiply => $"{a}*{b}",
            Op.Divide => $"{a}/{b}",
            Op.Power => $"Math.pow({a},{b})",
            Op.Min or Op.Max => $"Math.{op.ToString().ToLowerInvariant()}({a},{b})",
            Op.Chain => $"{a}===0?0:{a}*{b}",
            Op.Select => $"{a}!==0?{b}:{c}",
            _ => $"Math.{op.ToString().ToLowerInvariant()}({a})",
        };
}
