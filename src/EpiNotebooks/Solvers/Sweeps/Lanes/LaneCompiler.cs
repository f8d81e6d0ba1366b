using System.Reflection.Emit;
using static EpiNotebooks.LaneValues;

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
internal sealed class LaneCompiler
{
    public const int Lanes = 32;

    // Of the 16 that AVX2 has. The others are for values on their way from memory.
    private const int SpareRegisters = 13;

    // With more values alive than this, four copies of each spend longer on the stack than they gain.
    private const int MostAliveForFour = 6;

    // The JIT is slow on longer code, and in the end stops optimising it.
    private const int MostStepsInFlight = 1600;

    private readonly VectorType _vector;
    private readonly ILGenerator _il;
    private readonly int _inFlight;
    private readonly LaneValues _values;
    private readonly LaneOperations _operations;

    private LaneCompiler(VectorType vector, ILGenerator il, List<LaneStep> steps)
    {
        (_vector, _il) = (vector, il);
        (_inFlight, var usesTable) = Layout(steps);
        _values = new LaneValues(vector, il, _inFlight, usesTable);
        _operations = new LaneOperations(vector, il, _values);
    }

    /// <param name="vector">The width.</param>
    /// <param name="assignments">What it computes.</param>
    /// <param name="first">Parts of that, in the order in which they are to be computed.</param>
    public static Kernel Compile(
        VectorType vector,
        IReadOnlyList<(int Slot, Expr Value)> assignments,
        IEnumerable<Expr>? first = null
    )
    {
        var method = new DynamicMethod(
            "Lanes",
            null,
            [typeof(double[]), typeof(double).MakeByRefType(), typeof(double).MakeByRefType()],
            typeof(LaneCompiler).Module,
            skipVisibility: true
        )
        {
            InitLocals = false,
        };
        var results = LaneMath.Lower(assignments.Select(each => each.Value));
        var steps = LaneOrder.Of([.. assignments.Select(each => each.Slot)], results, LaneMath.Lower(first ?? []));
        var compiler = new LaneCompiler(vector, method.GetILGenerator(), steps);
        compiler.Emit(steps);
        return method.CreateDelegate<Kernel>(compiler._values.Table);
    }

    /// <summary>Several vectors at a time keep the processor busy while each waits for its last result.</summary>
    private static (int InFlight, bool UsesTable) Layout(List<LaneStep> steps)
    {
        var alive = LaneOrder.MostAlive(steps);
        var literals = steps.SelectMany(step => step.Reads).Distinct().Count(node => node.Op == Op.Constant);
        if (2 * steps.Count > MostStepsInFlight)
            return (1, false);
        if (2 * alive + literals <= SpareRegisters)
            return (2, false);
        return (alive <= MostAliveForFour && 4 * steps.Count <= MostStepsInFlight ? 4 : 2, true);
    }

    private void Emit(List<LaneStep> steps)
    {
        var (left, top) = (_il.DeclareLocal(typeof(int)), _il.DefineLabel());
        _values.OpenTable();
        _il.Emit(OpCodes.Ldc_I4, Lanes * 64 / _vector.Bits / _inFlight);
        _il.Emit(OpCodes.Stloc, left);
        _il.MarkLabel(top);
        foreach (var step in steps)
        {
            if (step.Slot is { } slot)
                Store(step.Node, slot);
            else
                _values.Define(step.Node, _operations.Apply);
            _values.EndStep(step);
        }
        MoveOn(BlockArgument);
        MoveOn(TargetArgument);
        _il.Emit(OpCodes.Ldloc, left);
        _il.Emit(OpCodes.Ldc_I4_1);
        _il.Emit(OpCodes.Sub);
        _il.Emit(OpCodes.Dup);
        _il.Emit(OpCodes.Stloc, left);
        _il.Emit(OpCodes.Brtrue, top);
        _il.Emit(OpCodes.Ret);
    }

    private void Store(Expr node, int slot)
    {
        for (var copy = 0; copy < _inFlight; copy++)
        {
            _values.Address(TargetArgument, slot, copy);
            _values.Load(node, copy);
            _il.Emit(OpCodes.Stobj, _vector.Doubles);
        }
    }

    private void MoveOn(byte argument)
    {
        _values.Address(argument, 0, _inFlight);
        _il.Emit(OpCodes.Starg_S, argument);
    }
}
