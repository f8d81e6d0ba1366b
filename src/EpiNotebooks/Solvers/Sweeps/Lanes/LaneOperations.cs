using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>The vector instructions for each operation.</summary>
internal sealed class LaneOperations(VectorType vector, ILGenerator il, LaneValues values)
{
    /// <summary>Leaves the node's value on the stack.</summary>
    public void Apply(Expr node, int copy)
    {
        var operands = LaneOrder.Operands(node);
        if (operands.Length == 0)
        {
            values.Load(node, copy);
        }
        else if (node.Op == Op.Select || node.IsTest)
        {
            Choose(node, operands, copy);
        }
        else if (node.Op is Op.PowerOfTwo or Op.RoughInverseRoot)
        {
            ShiftBits(node, copy);
        }
        else if (Operations.Has(node.Op) && Operations.Of(node.Op).InLanes == LaneForm.OneByOne)
        {
            CallInEachLane(node, copy);
        }
        else
        {
            foreach (var (index, operand) in operands.Index())
            {
                values.Load(operand, copy);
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

    private void CallInEachLane(Expr node, int copy)
    {
        var lanes = il.DeclareLocal(vector.Doubles);
        values.Load(node.A!, copy);
        il.Emit(OpCodes.Stloc, lanes);
        il.Emit(OpCodes.Ldloca, lanes);
        il.Emit(OpCodes.Ldc_I4, vector.Bits / 64);
        il.Emit(OpCodes.Ldc_I4, (int)node.Op);
        il.Emit(OpCodes.Call, ((Delegate)ApplyInPlace).Method);
        il.Emit(OpCodes.Ldloc, lanes);
    }

    private void Choose(Expr node, Expr[] operands, int copy)
    {
        var test =
            node.IsTest ? node.Op
            : node.A!.IsTest ? node.A.Op
            : Op.Select;
        values.Load(operands[0], copy);
        values.LoadLiteral(0);
        Call(test == Op.Select ? nameof(Vector128.Equals) : MethodName(test));
        Expr[] choices =
            node.IsTest ? [node.Graph.One, node.Graph.Zero]
            : test == Op.Select ? [operands[2], operands[1]]
            : operands[1..];
        foreach (var choice in choices)
            values.Load(choice, copy);
        Call(MethodName(Op.Select));
    }

    /// <summary>The bits of a double are nearly its logarithm, scaled and shifted.</summary>
    private void ShiftBits(Expr node, int copy)
    {
        if (node.Op == Op.RoughInverseRoot)
        {
            values.LoadLiteral(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(0.97) / 16 * 17));
            Call(nameof(Vector128.AsUInt64));
        }
        values.Load(node.A!, copy);
        if (node.Op == Op.PowerOfTwo)
        {
            values.LoadLiteral(Math.ScaleB(1, 52) + 1023);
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
