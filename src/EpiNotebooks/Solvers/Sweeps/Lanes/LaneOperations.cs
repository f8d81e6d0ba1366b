using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>The vector instructions for each operation.</summary>
internal sealed class LaneOperations(VectorType vector, ILGenerator il, Action<Expr> load)
{
    /// <summary>Leaves the node's value on the stack.</summary>
    public void Apply(Expr node)
    {
        var operands = LaneOrder.Operands(node);
        if (operands.Length == 0)
        {
            load(node);
        }
        else if (node.Op == Op.Select || node.IsTest)
        {
            Choose(node, operands);
        }
        else if (node.Op is Op.PowerOfTwo or Op.RoughInverseRoot)
        {
            ShiftBits(node);
        }
        else if (Operations.Has(node.Op) && Operations.Of(node.Op).InLanes == LaneForm.OneByOne)
        {
            CallInEachLane(node);
        }
        else
        {
            foreach (var (index, operand) in operands.Index())
            {
                load(operand);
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
            _ => Operations.Of(op).InLanes.Method!,
        };

    private static void ApplyInPlace(ref double first, int count, Op op)
    {
        var operation = (Unary)Operations.Of(op);
        foreach (ref var value in MemoryMarshal.CreateSpan(ref first, count))
            value = operation.Apply(value, 0, 0);
    }

    private void CallInEachLane(Expr node)
    {
        var lanes = il.DeclareLocal(vector.Doubles);
        load(node.A!);
        il.Emit(OpCodes.Stloc, lanes);
        il.Emit(OpCodes.Ldloca, lanes);
        il.Emit(OpCodes.Ldc_I4, vector.Bits / 64);
        il.Emit(OpCodes.Ldc_I4, (int)node.Op);
        il.Emit(OpCodes.Call, ((Delegate)ApplyInPlace).Method);
        il.Emit(OpCodes.Ldloc, lanes);
    }

    private void Choose(Expr node, Expr[] operands)
    {
        var test =
            node.IsTest ? node.Op
            : node.A!.IsTest ? node.A.Op
            : Op.Select;
        load(operands[0]);
        load(node.Graph.Zero);
        Call(test == Op.Select ? nameof(Vector128.Equals) : MethodName(test));
        Expr[] choices =
            node.IsTest ? [node.Graph.One, node.Graph.Zero]
            : test == Op.Select ? [operands[2], operands[1]]
            : operands[1..];
        foreach (var choice in choices)
            load(choice);
        Call(MethodName(Op.Select));
    }

    /// <summary>The bits of a double are nearly its logarithm, scaled and shifted.</summary>
    private void ShiftBits(Expr node)
    {
        if (node.Op == Op.RoughInverseRoot)
        {
            load(node.Graph.Constant(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(0.97) / 16 * 17)));
            Call(nameof(Vector128.AsUInt64));
        }
        load(node.A!);
        if (node.Op == Op.PowerOfTwo)
        {
            load(node.Graph.Constant(Math.ScaleB(1, 52) + 1023));
            Call(nameof(Vector128.Add));
        }
        Call(nameof(Vector128.AsUInt64));
        il.Emit(OpCodes.Ldc_I4, node.Op == Op.PowerOfTwo ? 52 : 4);
        Call(
            node.Op == Op.PowerOfTwo ? nameof(Vector128.ShiftLeft) : nameof(Vector128.ShiftRightLogical),
            vector.Integers
        );
        if (node.Op == Op.RoughInverseRoot)
            Call(nameof(Vector128.Subtract), vector.Integers);
        Call(nameof(Vector128.AsDouble), vector.Integers);
    }

    private void Call(string name, Type? first = null) => il.Emit(OpCodes.Call, vector.Method(name, first));
}
