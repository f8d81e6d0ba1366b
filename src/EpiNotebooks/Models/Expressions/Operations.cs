using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>
/// The table that every back end reads: the operators here, and the operations of <see cref="Functions"/>.
/// </summary>
internal static class Operations
{
    private static readonly Operation[] Operators =
    [
        new Unary(Negate)
        {
            Op = Op.Negate,
            Slope = (_, d) => -d.A,
            Bounds = Bounds.Monotone,
            Shape = Shape.Plain,
            InLanes = LaneForm.Instruction(nameof(Vector128.Negate)),
            Script = x => $"-{x[0]}",
        },
        new Binary(Add)
        {
            Op = Op.Add,
            Slope = (_, d) => d.A + d.B,
            Bounds = Bounds.Monotone,
            Shape = new(y => LogisticExponent(y.A!, y.B!) ?? LogisticExponent(y.B!, y.A!), IsGentle: true),
            InLanes = LaneForm.Instruction(nameof(Vector128.Add)),
            Script = x => $"{x[0]}+{x[1]}",
        },
        new Binary(Subtract)
        {
            Op = Op.Subtract,
            Slope = (_, d) => d.A - d.B,
            Bounds = Bounds.Monotone,
            Shape = Shape.Plain,
            InLanes = LaneForm.Instruction(nameof(Vector128.Subtract)),
            Script = x => $"{x[0]}-{x[1]}",
        },
        new Binary(Multiply)
        {
            Op = Op.Multiply,
            Slope = (y, d) => d.A * y.B! + y.A! * d.B,
            Bounds = Bounds.Monotone,
            // A square is at the centre of most pulses, as in exp(−(t − 50)²).
            Shape = new(y => y.A == y.B ? y.A : null, IsGentle: true),
            InLanes = LaneForm.Instruction(nameof(Vector128.Multiply)),
            Script = x => $"{x[0]}*{x[1]}",
        },
        new Binary(Divide)
        {
            Op = Op.Divide,
            Slope = (y, d) => (d.A - y * d.B) / y.B!,
            Bounds = Bounds.Quotient,
            Shape = Shape.Plain,
            InLanes = LaneForm.Instruction(nameof(Vector128.Divide)),
            Script = x => $"{x[0]}/{x[1]}",
        },
        new Binary(Math.Pow)
        {
            Op = Op.Power,
            Slope = (y, d) =>
                d.A.Chain(y.B!.Chain(y.A!.Apply(Op.Power, y.B - y.Graph.One))) + d.B.Chain(y.Chain(y.A.Apply(Op.Log))),
            Bounds = Bounds.Power,
            Shape = new(y => y.A, IsDefinedEverywhere: false),
            InLanes = LaneForm.From(y => LaneMath.Power(y.A!, y.B!)),
            Script = x => $"power({x[0]},{x[1]})",
        },
        new Binary(Chain)
        {
            Op = Op.Chain,
            Slope = (y, d) => d.A.Chain(y.B!) + y.A!.Chain(d.B),
            Bounds = Bounds.Monotone,
            Shape = Shape.Plain,
            InLanes = LaneForm.From(y => Expr.If(y.A!, y.A! * y.B!, y.Graph.Zero)),
            Script = x => $"{x[0]}===0?0:{x[0]}*{x[1]}",
        },
        new Ternary(Select)
        {
            Op = Op.Select,
            Slope = (y, d) => Expr.If(y.A!, d.B, d.C),
            Bounds = Bounds.Choice,
            Shape = Shape.Plain,
            InLanes = LaneForm.Instruction(nameof(Vector128.ConditionalSelect)),
            Script = x => $"{x[0]}!==0?{x[1]}:{x[2]}",
        },
        Test(Op.Above, Above, nameof(Vector128.GreaterThan), x => $"+({x[0]}>0)"),
        Test(Op.AtLeast, AtLeast, nameof(Vector128.GreaterThanOrEqual), x => $"+({x[0]}>=0)"),
        Test(Op.Below, Below, nameof(Vector128.LessThan), x => $"+(0>{x[0]})"),
        Test(Op.AtMost, AtMost, nameof(Vector128.LessThanOrEqual), x => $"+(0>={x[0]})"),
    ];

    private static readonly Operation?[] ByOp = Numbered();

    /// <summary>Each that a model, or a derivative of it, can hold.</summary>
    public static IEnumerable<Operation> All => ByOp.OfType<Operation>();

    /// <exception cref="InvalidOperationException">It is an input, or serves only a solver's compiled code.</exception>
    public static Operation Of(Op op) =>
        ByOp[(int)op] ?? throw new InvalidOperationException($"{op} is not in the table of operations.");

    public static bool Has(Op op) => ByOp[(int)op] is not null;

    public static Op CodeOf(Operation operation) => (Op)Array.IndexOf(ByOp, operation);

    private static Operation?[] Numbered()
    {
        var table = new Operation?[byte.MaxValue + 1];
        var unnamed = Enum.GetValues<Op>().Max();
        foreach (var operation in Operators.Concat(Functions.All.Select(each => each.Operation).OfType<Operation>()))
            table[(int)(operation.Op ?? ++unnamed)] = operation;
        return table;
    }

    private static Unary Test(Op op, Func<double, double> value, string comparison, Func<string[], string> script) =>
        new(value)
        {
            Op = op,
            Slope = (y, _) => y.Graph.Zero,
            Bounds = Bounds.Monotone,
            Shape = Shape.BrokenAt(y => y.A),
            InLanes = LaneForm.Instruction(comparison),
            Script = script,
        };

    /// <summary>
    /// A constant plus exp(u), or a multiple of it, is the divisor of a switch that turns near u = 0.
    /// </summary>
    private static Expr? LogisticExponent(Expr constant, Expr term) =>
        term switch
        {
            _ when constant.DependsOn(Uses.Varying) => null,
            { Op: Op.Exp } => term.A,
            { Op: Op.Multiply, B.Op: Op.Exp } when !term.A!.DependsOn(Uses.Varying) => term.B.A,
            _ => null,
        };

    private static double Negate(double a) => -a;

    private static double Add(double a, double b) => a + b;

    private static double Subtract(double a, double b) => a - b;

    private static double Multiply(double a, double b) => a * b;

    private static double Divide(double a, double b) => a / b;

    private static double Chain(double a, double b) => a == 0 ? 0 : a * b;

    private static double Select(double a, double b, double c) => a != 0 ? b : c;

    private static double Above(double a) => a > 0 ? 1 : 0;

    private static double AtLeast(double a) => a >= 0 ? 1 : 0;

    private static double Below(double a) => a < 0 ? 1 : 0;

    private static double AtMost(double a) => a <= 0 ? 1 : 0;
}
