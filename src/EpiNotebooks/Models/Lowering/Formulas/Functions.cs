namespace EpiNotebooks;

/// <summary>
/// The functions of the language. Only the first set is reserved: a model that declares one of the others keeps its
/// meaning.
/// </summary>
internal static class Functions
{
    private static readonly Dictionary<string, Op> Reserved = new()
    {
        ["exp"] = Op.Exp,
        ["log"] = Op.Log,
        ["sqrt"] = Op.Sqrt,
        ["sin"] = Op.Sin,
        ["cos"] = Op.Cos,
        ["abs"] = Op.Abs,
        ["min"] = Op.Min,
        ["max"] = Op.Max,
    };

    private static readonly Dictionary<string, Op> Unreserved = new()
    {
        ["ln"] = Op.Log,
        ["tanh"] = Op.Tanh,
        ["atan"] = Op.Atan,
        ["floor"] = Op.Floor,
    };

    public static IEnumerable<string> All => Reserved.Keys.Concat(Unreserved.Keys).Concat(["ceil", "mod", "if"]);

    public static bool IsReserved(string name) =>
        Reserved.ContainsKey(name)
        || name is "if" or "t" or "pi" or "param" or "state" or "let" or "infected" or "history" or "and" or "or";

    public static bool Has(string name) =>
        Reserved.ContainsKey(name) || Unreserved.ContainsKey(name) || name is "ceil" or "mod";

    public static Expr Apply(Token name, Expr[] arguments) =>
        (name.Text, arguments) switch
        {
            ("min" or "max", [_, _, ..]) => arguments.Aggregate((a, b) => a.Apply(Reserved[name.Text], b)),
            ("min" or "max", _) => throw name.Error($"{name.Text} takes 2 or more arguments"),
            ("mod", [var value, var period]) => value - period * (value / period).Apply(Op.Floor),
            ("mod", _) => throw name.Error("mod takes 2 arguments, as in mod(t, 7)"),
            ("ceil", [var value]) => -(-value).Apply(Op.Floor),
            (_, [var value]) => value.Apply(
                Reserved.TryGetValue(name.Text, out var function) ? function : Unreserved[name.Text]
            ),
            _ => throw name.Error($"{name.Text} takes 1 argument"),
        };
}
