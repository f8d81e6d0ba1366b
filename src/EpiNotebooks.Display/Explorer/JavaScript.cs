using System.Text.Json;

namespace EpiNotebooks;

/// <summary>
/// Writes JavaScript. A routine becomes a function of time, states, parameters and extras, into which no name of the
/// user's gets. Names go in as data.
/// </summary>
internal static class JavaScript
{
    private const int Letters = 26;

    public static string Function(IReadOnlyList<Expr> results) => Function(new Routine(results));

    /// <summary>It returns its results, in an array that the caller may supply.</summary>
    public static string Function(Routine routine)
    {
        var body = Statements(routine, Operand, (each, a, b, c) => Operation(each.Op, a, b, c));
        var results = routine.Results.Select((place, index) => $"o[{index}]={Operand(place)};");
        return $"(t,y,p,e,o=[])=>{{{body}{string.Concat(results)}return o}}";

        string Operand(int place) => Name(routine, place);
    }

    /// <summary>A function that takes ranges for time and the states, and returns one for the first result.</summary>
    public static string Range(Routine routine)
    {
        var body = Statements(routine, Operand, RangeOperation);
        return $"(t,y,p,e)=>{{{body}return {Operand(routine.Results[0])}}}";

        string Operand(int place) =>
            routine.Code[place].Op is Op.Constant or Op.Parameter or Op.Extra
                ? $"point({Name(routine, place)})"
                : Name(routine, place);
    }

    public static string List(IEnumerable<string> items) => $"[{string.Join(',', items)}]";

    /// <summary>An object with the properties of the data, and more that are code.</summary>
    public static string Object(object data, params (string Name, string Code)[] more)
    {
        // Notebook front ends read a dollar sign as the start of a formula.
        var json = Html.ScriptData(JsonSerializer.Serialize(data, JsonSerializerOptions.Web)).Replace("$", "\\u0024");
        return $"{{...{json}{string.Concat(more.Select(each => $",\n{each.Name}:{each.Code}"))}}}";
    }

    private static string Statements(
        Routine routine,
        Func<int, string> operand,
        Func<Instruction, string, string, string, string> operation
    )
    {
        var statements =
            from entry in routine.Code.Index()
            let each = entry.Item
            where each.A >= 0
            select $"{Variable(entry.Index)}={operation(each, Operand(each.A), Operand(each.B), Operand(each.C))}";
        return string.Join(',', statements) is { Length: > 0 } all ? $"const {all};" : "";

        string Operand(int place) => place < 0 ? "" : operand(place);
    }

    private static string Name(Routine routine, int place)
    {
        var (op, value, _, _, _) = routine.Code[place];
        return op switch
        {
            Op.Constant => value >= 0 ? Numbers.Exact(value) : $"({Numbers.Exact(value)})",
            Op.Time => "t",
            Op.State or Op.Lag => $"y[{(int)value}]",
            Op.Parameter => $"p[{(int)value}]",
            Op.Extra => $"e[{(int)value}]",
            _ => Variable(place),
        };
    }

    /// <summary>A, B, … Z, BA and so on, since the output has a limit.</summary>
    private static string Variable(int place) =>
        (place < Letters ? "" : Variable(place / Letters)) + (char)('A' + place % Letters);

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
            Op.Power => $"power({a},{b})",
            Op.Chain => $"{a}===0?0:{a}*{b}",
            Op.Select => $"{a}!==0?{b}:{c}",
            Op.Min or Op.Max => $"Math.{op.ToString().ToLowerInvariant()}({a},{b})",
            Op.Exp or Op.Log or Op.Sqrt or Op.Sin or Op.Cos or Op.Tanh or Op.Atan or Op.Abs or Op.Floor =>
                $"Math.{op.ToString().ToLowerInvariant()}({a})",
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "The sliders lack this operation."),
        };

    /// <summary>As in <see cref="Interval"/>.</summary>
    private static string RangeOperation(Instruction each, string a, string b, string c) =>
        each.Op switch
        {
            Op.Abs => $"absRange({a})",
            Op.Sin => $"sineRange({a})",
            Op.Cos => $"sineRange({a},Math.PI/2)",
            Op.Divide => $"quotientRange({a},{b})",
            Op.Multiply when each.A == each.B => $"powerRange({a},point(2))",
            Op.Power => $"powerRange({a},{b})",
            Op.Select => $"choiceRange({a},{b},{c})",
            _ => $"corners((a,b)=>{Operation(each.Op, "a", "b", "")},{a}{(b == "" ? "" : ",")}{b})",
        };
}
