using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>What each operation means for numbers.</summary>
internal static class Arithmetic
{
    /// <summary>Compiled code calls this with a constant operation, and the JIT keeps only that arm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Apply(Op op, double a, double b, double c) =>
        op switch
        {
            Op.Negate => -a,
            Op.Exp => Math.Exp(a),
            Op.Log => Math.Log(a),
            Op.Sqrt => Math.Sqrt(a),
            Op.Sin => Math.Sin(a),
            Op.Cos => Math.Cos(a),
            Op.Tanh => Math.Tanh(a),
            Op.Atan => Math.Atan(a),
            Op.Abs => Math.Abs(a),
            Op.Floor => Math.Floor(a),
            Op.PowerOfTwo => a <= -1023 ? 0 : Math.Pow(2, a),
            Op.RoughInverseRoot => Math.Pow(a, -1.0 / 16),
            Op.Above => a > 0 ? 1 : 0,
            Op.AtLeast => a >= 0 ? 1 : 0,
            Op.Below => a < 0 ? 1 : 0,
            Op.AtMost => a <= 0 ? 1 : 0,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Power => Math.Pow(a, b),
            Op.Min or Op.QuickMin => Math.Min(a, b),
            Op.Max or Op.QuickMax => Math.Max(a, b),
            Op.Chain => a == 0 ? 0 : a * b,
            Op.Select => a != 0 ? b : c,
            _ => double.NaN,
        };
}
