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
        var body = Statements(routine, Operand, (each, operands) => Operations.Of(each.Op).Script(operands));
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
        Func<Instruction, string[], string> operation
    )
    {
        var statements =
            from entry in routine.Code.Index()
            let each = entry.Item
            where each.A >= 0
            let operands = new[] { each.A, each.B, each.C }.Where(place => place >= 0).Select(operand)
            select $"{Variable(entry.Index)}={operation(each, [.. operands])}";
        return string.Join(',', statements) is { Length: > 0 } all ? $"const {all};" : "";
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

    /// <summary>As in <see cref="Interval"/>.</summary>
    private static string RangeOperation(Instruction each, string[] operands)
    {
        var isSquare = each.Op == Op.Multiply && each.A == each.B;
        var operation = Operations.Of(isSquare ? Op.Power : each.Op);
        return operation.Bounds.Script(operation, isSquare ? [operands[0], "point(2)"] : operands);
    }
}
