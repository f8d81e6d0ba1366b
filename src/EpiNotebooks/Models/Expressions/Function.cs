namespace EpiNotebooks;

/// <summary>A function of the model language: an operation of its own, or a formula in others.</summary>
internal sealed class Function
{
    private readonly Func<Expr[], Expr>? _formula;

    public Function(string name, Func<string[], string> latex, Operation operation) =>
        (Name, Latex, Operation, Arity) = (name, latex, operation, operation.Arity);

    public Function(string name, Func<string[], string> latex, int arity, Func<Expr[], Expr> formula) =>
        (Name, Latex, Arity, _formula) = (name, latex, arity, formula);

    public string Name { get; }

    public string? OtherName { get; init; }

    /// <summary>From that of its arguments.</summary>
    public Func<string[], string> Latex { get; }

    public int Arity { get; }

    /// <summary>Whether it takes further arguments, as min(a, b, c) is min(min(a, b), c).</summary>
    public bool TakesMore { get; init; }

    /// <summary>A call to show with the error for a wrong number of arguments.</summary>
    public string? Example { get; init; }

    /// <summary>Null if it is a formula in others.</summary>
    public Operation? Operation { get; }

    /// <summary>"2 arguments, as in mod(t, 7)".</summary>
    public string Needs =>
        (TakesMore ? $"{Arity} or more arguments" : Numbers.Count(Arity, "argument"))
        + (Example is null ? "" : $", as in {Example}");

    public bool Takes(int count) => count == Arity || TakesMore && count > Arity;

    public Expr Of(Expr[] arguments)
    {
        if (_formula is not null)
            return _formula(arguments);
        var op = Operations.CodeOf(Operation!);
        return Arity == 1 ? arguments[0].Apply(op) : arguments.Aggregate((a, b) => a.Apply(op, b));
    }
}
