using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>Computes some slots from those of a block, in every lane.</summary>
/// <param name="block">The first slot that is read.</param>
/// <param name="target">
/// Where the slots that are written count from: the block again, or a part of it that is not read.
/// </param>
internal delegate void Kernel(ref double block, ref double target);

/// <summary>
/// Turns expressions into vector code. A block holds <see cref="Lanes"/> numbers for each slot, and an extra input
/// reads a slot as it was before the kernel. Every lane runs the same instructions, so its result does not depend on
/// any other.
/// </summary>
internal sealed class LaneCompiler(VectorType vector, ILGenerator il)
{
    public const int Lanes = 32;

    // The arguments. A delegate closed over a dummy first one is called without a thunk that shifts the others.
    private const byte BlockArgument = 1;
    private const byte TargetArgument = 2;

    private readonly Dictionary<Expr, LocalBuilder> _computed = [];

    // Locals are used again after their last read, since the JIT keeps only so many in registers.
    private readonly Stack<LocalBuilder> _free = [];

    public static Kernel Compile(VectorType vector, IReadOnlyList<(int Slot, Expr Value)> assignments)
    {
        var method = new DynamicMethod(
            "Lanes",
            null,
            [typeof(object), typeof(double).MakeByRefType(), typeof(double).MakeByRefType()],
            typeof(LaneCompiler).Module,
            skipVisibility: true
        )
        {
            InitLocals = false,
        };
        var results = LaneMath.Lower(assignments.Select(each => each.Value));
        var steps = LaneOrder.Of([.. assignments.Select(each => each.Slot)], results);
        new LaneCompiler(vector, method.GetILGenerator()).Emit(steps);
        return method.CreateDelegate<Kernel>(vector);
    }

    /// <summary>A loop over the vectors of a block.</summary>
    private void Emit(List<LaneStep> steps)
    {
        var operations = new LaneOperations(vector, il, Load);
        var (left, top) = (il.DeclareLocal(typeof(int)), il.DefineLabel());
        il.Emit(OpCodes.Ldc_I4, Lanes * 64 / vector.Bits);
        il.Emit(OpCodes.Stloc, left);
        il.MarkLabel(top);
        foreach (var step in steps)
        {
            if (step.Slot is { } slot)
            {
                Address(TargetArgument, OffsetOf(slot));
                Load(step.Node);
                il.Emit(OpCodes.Stobj, vector.Doubles);
            }
            else
            {
                operations.Apply(step.Node);
                il.Emit(OpCodes.Stloc, _computed[step.Node] = FreeLocal());
            }
            foreach (var node in step.Frees)
                _free.Push(_computed[node]);
        }
        MoveOn(BlockArgument);
        MoveOn(TargetArgument);
        il.Emit(OpCodes.Ldloc, left);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, left);
        il.Emit(OpCodes.Brtrue, top);
        il.Emit(OpCodes.Ret);
    }

    private static int OffsetOf(int slot) => slot * Lanes * sizeof(double);

    private LocalBuilder FreeLocal() => _free.TryPop(out var local) ? local : il.DeclareLocal(vector.Doubles);

    private void Load(Expr node)
    {
        if (_computed.TryGetValue(node, out var local))
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else if (node.Op == Op.Constant)
        {
            il.Emit(OpCodes.Ldc_R8, node.Value);
            il.Emit(OpCodes.Call, vector.Method(nameof(Vector128.Create), typeof(double)));
        }
        else
        {
            Address(BlockArgument, OffsetOf(node.Index));
            il.Emit(OpCodes.Ldobj, vector.Doubles);
        }
    }

    private void Address(byte argument, int offset)
    {
        il.Emit(OpCodes.Ldarg_S, argument);
        il.Emit(OpCodes.Ldc_I4, offset);
        il.Emit(OpCodes.Add);
    }

    private void MoveOn(byte argument)
    {
        Address(argument, vector.Bits / 8);
        il.Emit(OpCodes.Starg_S, argument);
    }
}
