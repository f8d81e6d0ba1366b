using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>Computes some slots of a block from others, in every lane.</summary>
internal delegate void Kernel(ref double block);

/// <summary>
/// Turns expressions into vector code. A block holds <see cref="Lanes"/> numbers for each slot, and an extra input
/// reads a slot. All reads come before all writes. Every lane runs the same instructions, so its result does not depend
/// on any other.
/// </summary>
internal sealed class LaneCompiler
{
    public const int Lanes = 32;

    private readonly VectorType _vector;
    private readonly ILGenerator _il;
    private readonly int _inFlight;
    private readonly Dictionary<Expr, LocalBuilder[]> _values = [];
    private readonly Stack<LocalBuilder[]> _free = [];

    private LaneCompiler(VectorType vector, ILGenerator il, int inFlight) =>
        (_vector, _il, _inFlight) = (vector, il, inFlight);

    public static Kernel Compile(VectorType vector, IReadOnlyList<(int Slot, Expr Value)> assignments)
    {
        var method = new DynamicMethod(
            "Lanes",
            null,
            [typeof(object), typeof(double).MakeByRefType()],
            typeof(LaneCompiler).Module,
            skipVisibility: true
        )
        {
            InitLocals = false,
        };
        var results = LaneMath.Lower(assignments.Select(each => each.Value));
        // Two vectors at a time keep the processor busy while each waits for its last result. A long kernel has enough
        // to do anyway.
        new LaneCompiler(vector, method.GetILGenerator(), Expr.Walk(results).Count < 200 ? 2 : 1).Emit(
            [.. assignments.Select(each => each.Slot)],
            results
        );
        return method.CreateDelegate<Kernel>(vector);
    }

    private void Emit(int[] slots, Expr[] results)
    {
        var (left, top) = (_il.DeclareLocal(typeof(int)), _il.DefineLabel());
        _il.Emit(OpCodes.Ldc_I4, Lanes * 64 / _vector.Bits / _inFlight);
        _il.Emit(OpCodes.Stloc, left);
        _il.MarkLabel(top);
        Compute(results);
        foreach (var (slot, result) in slots.Zip(results))
        {
            for (var copy = 0; copy < _inFlight; copy++)
            {
                Address(slot, copy);
                Load(result, copy);
                _il.Emit(OpCodes.Stobj, _vector.Doubles);
            }
        }
        Address(0, _inFlight);
        _il.Emit(OpCodes.Starg_S, (byte)1);
        _il.Emit(OpCodes.Ldloc, left);
        _il.Emit(OpCodes.Ldc_I4_1);
        _il.Emit(OpCodes.Sub);
        _il.Emit(OpCodes.Dup);
        _il.Emit(OpCodes.Stloc, left);
        _il.Emit(OpCodes.Brtrue, top);
        _il.Emit(OpCodes.Ret);
    }

    /// <summary>Locals are used again after their last read, since the JIT keeps only so many in registers.</summary>
    private void Compute(Expr[] results)
    {
        var order = Expr.Walk(results);
        var reads = results.CountBy(result => result).ToDictionary();
        foreach (var node in Enumerable.Reverse(order).Where(reads.ContainsKey))
        {
            foreach (var operand in Operands(node))
                reads[operand] = reads.GetValueOrDefault(operand) + 1;
        }
        foreach (
            var node in order.Where(node => reads.ContainsKey(node) && (node.A is not null || results.Contains(node)))
        )
        {
            if (!_free.TryPop(out var locals))
                locals = [.. Enumerable.Range(0, _inFlight).Select(_ => _il.DeclareLocal(_vector.Doubles))];
            for (var copy = 0; copy < _inFlight; copy++)
            {
                Apply(node, copy);
                _il.Emit(OpCodes.Stloc, locals[copy]);
            }
            _values[node] = locals;
            foreach (var operand in Operands(node))
            {
                if (--reads[operand] == 0 && _values.Remove(operand, out var done))
                    _free.Push(done);
            }
        }
    }

    /// <summary>A sum takes in a product, and a choice its test, as one instruction.</summary>
    private static Expr[] Operands(Expr node) =>
        node switch
        {
            { Op: Op.Add or Op.Subtract, B.Op: Op.Multiply } => [node.B.A!, node.B.B!, node.A!],
            { Op: Op.Add, A.Op: Op.Multiply } => [node.A.A!, node.A.B!, node.B!],
            { Op: Op.Select, A.IsTest: true } => [node.A.A!, node.B!, node.C!],
            _ => [.. new[] { node.A, node.B, node.C }.OfType<Expr>()],
        };

    private void Apply(Expr node, int copy)
    {
        var operands = Operands(node);
        if (operands.Length == 0)
        {
            Load(node, copy);
        }
        else if (node.Op == Op.Select || node.IsTest)
        {
            Choose(node, operands, copy);
        }
        else if (node.Op is Op.PowerOfTwo or Op.RoughInverseRoot)
        {
            ShiftBits(node, copy);
        }
        else
        {
            foreach (var (index, operand) in operands.Index())
            {
                Load(operand, copy);
                if (index == 0 && operands.Length == 3 && node.Op == Op.Subtract)
                    Call(nameof(Vector128.Negate));
            }
            Call(operands.Length == 3 ? nameof(Vector128.MultiplyAddEstimate) : MethodName(node.Op));
        }
    }

    private static string MethodName(Op op) =>
        op switch
        {
            Op.QuickMin => nameof(Vector128.MinNative),
            Op.QuickMax => nameof(Vector128.MaxNative),
            _ => op.ToString(),
        };

    private void Choose(Expr node, Expr[] operands, int copy)
    {
        var test =
            node.IsTest ? node.Op
            : node.A!.IsTest ? node.A.Op
            : Op.Select;
        Load(operands[0], copy);
        Constant(0);
        Call(
            test switch
            {
                Op.Above => "GreaterThan",
                Op.AtLeast => "GreaterThanOrEqual",
                Op.Below => "LessThan",
                Op.AtMost => "LessThanOrEqual",
                _ => "Equals",
            }
        );
        Expr[] choices =
            node.IsTest ? [node.Graph.One, node.Graph.Zero]
            : test == Op.Select ? [operands[2], operands[1]]
            : operands[1..];
        foreach (var choice in choices)
            Load(choice, copy);
        Call(nameof(Vector128.ConditionalSelect));
    }

    /// <summary>The bits of a double are nearly its logarithm, scaled and shifted.</summary>
    private void ShiftBits(Expr node, int copy)
    {
        if (node.Op == Op.RoughInverseRoot)
        {
            Constant(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(0.97) / 16 * 17));
            Call(nameof(Vector128.AsUInt64));
        }
        Load(node.A!, copy);
        if (node.Op == Op.PowerOfTwo)
        {
            Constant(Math.ScaleB(1, 52) + 1023);
            Call(nameof(Vector128.Add));
        }
        Call(nameof(Vector128.AsUInt64));
        _il.Emit(OpCodes.Ldc_I4, node.Op == Op.PowerOfTwo ? 52 : 4);
        Call(
            node.Op == Op.PowerOfTwo ? nameof(Vector128.ShiftLeft) : nameof(Vector128.ShiftRightLogical),
            _vector.Integers
        );
        if (node.Op == Op.RoughInverseRoot)
            Call(nameof(Vector128.Subtract), _vector.Integers);
        Call(nameof(Vector128.AsDouble), _vector.Integers);
    }

    private void Load(Expr node, int copy)
    {
        if (_values.TryGetValue(node, out var locals))
        {
            _il.Emit(OpCodes.Ldloc, locals[copy]);
        }
        else if (node.Op == Op.Constant)
        {
            Constant(node.Value);
        }
        else
        {
            Address(node.Index, copy);
            _il.Emit(OpCodes.Ldobj, _vector.Doubles);
        }
    }

    private void Address(int slot, int copy)
    {
        _il.Emit(OpCodes.Ldarg_1);
        _il.Emit(OpCodes.Ldc_I4, slot * Lanes * sizeof(double) + copy * _vector.Bits / 8);
        _il.Emit(OpCodes.Add);
    }

    private void Constant(double value)
    {
        _il.Emit(OpCodes.Ldc_R8, value);
        Call(nameof(Vector128.Create), typeof(double));
    }

    private void Call(string name, Type? first = null) => _il.Emit(OpCodes.Call, _vector.Method(name, first));
}
