using System.Reflection;

namespace EpiNotebooks;

/// <summary>
/// All that the back ends know of one operation. Each face is required, so an entry that lacks one does not compile.
/// </summary>
/// <param name="value">A static method, so that compiled code can call it directly.</param>
internal abstract class Operation(Delegate value)
{
    /// <summary>Only an operation that other code names needs one. The table numbers the others.</summary>
    public Op? Op { get; init; }

    public MethodInfo Method { get; } =
        value.Method.IsStatic ? value.Method : throw new ArgumentException("Give a static method.", nameof(value));

    public int Arity { get; } = value.Method.GetParameters().Length;

    /// <summary>The change of a node, from those of its operands.</summary>
    public required Func<Expr, (Expr A, Expr B, Expr C), Expr> Slope { get; init; }

    public required Bounds Bounds { get; init; }

    public required Shape Shape { get; init; }

    public required LaneForm InLanes { get; init; }

    /// <summary>JavaScript for the sliders, from that of the operands. It may call what arithmetic.js has.</summary>
    public required Func<string[], string> Script { get; init; }

    /// <summary>Operands past its arity are ignored.</summary>
    public abstract double Apply(double a, double b, double c);
}

internal sealed class Unary(Func<double, double> value) : Operation(value)
{
    private readonly Func<double, double> _value = value;

    public override double Apply(double a, double b, double c) => _value(a);
}

internal sealed class Binary(Func<double, double, double> value) : Operation(value)
{
    private readonly Func<double, double, double> _value = value;

    public override double Apply(double a, double b, double c) => _value(a, b);
}

internal sealed class Ternary(Func<double, double, double, double> value) : Operation(value)
{
    private readonly Func<double, double, double, double> _value = value;

    public override double Apply(double a, double b, double c) => _value(a, b, c);
}

/// <summary>What a solver must know of an operation's graph.</summary>
/// <param name="Landmark">
/// Gives the level that is zero where a node jumps, has a corner or may change quickly. Steps end there.
/// </param>
/// <param name="IsSmooth">Whether it has no jump and no corner.</param>
/// <param name="IsGentle">Whether its landmark matters only inside another function, which can make it sharp.</param>
/// <param name="IsDefinedEverywhere">Whether every number gives a number.</param>
/// <param name="Period">Null if it does not repeat.</param>
internal sealed record Shape(
    Func<Expr, Expr?> Landmark,
    bool IsSmooth = true,
    bool IsGentle = false,
    bool IsDefinedEverywhere = true,
    double? Period = null
)
{
    public static Shape Plain { get; } = new(_ => null);

    public static Shape Partial { get; } = Plain with { IsDefinedEverywhere = false };

    /// <summary>Flat but for a rise at zero, which a large factor on the operand makes sudden.</summary>
    public static Shape Sigmoid { get; } = new(node => node.A);

    /// <summary>Its crests are pulses in the likes of exp(k·(cos(t) − 1)).</summary>
    public static Shape Wave(Op zeroAtCrests) =>
        new(node => node.A!.Apply(zeroAtCrests), IsGentle: true, Period: Math.Tau);

    public static Shape BrokenAt(Func<Expr, Expr?> level) => new(level, IsSmooth: false);
}

/// <summary>How vector code computes an operation.</summary>
/// <param name="Method">The name of the runtime's vector method, if there is one.</param>
/// <param name="Formula">Writes a node in operations that have such a method.</param>
internal sealed record LaneForm(string? Method, Func<Expr, Expr>? Formula)
{
    /// <summary>
    /// The scalar function is called for each lane: right for any function of one number, but slower.
    /// </summary>
    public static LaneForm OneByOne { get; } = new(null, null);

    public static LaneForm Instruction(string method) => new(method, null);

    public static LaneForm From(Func<Expr, Expr> formula) => new(null, formula);
}
