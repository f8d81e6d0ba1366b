using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>Where a kernel finds each value: in a local, in a slot of the block, or among its literals.</summary>
/// <param name="vector">The width.</param>
/// <param name="il">The kernel's code.</param>
/// <param name="inFlight">How many vectors of lanes it works on at a time. Each has its own copy of a value.</param>
/// <param name="usesTable">
/// Whether literals are read from a table at each use. Otherwise the JIT gives each a register for the whole loop.
/// </param>
internal sealed class LaneValues(VectorType vector, ILGenerator il, int inFlight, bool usesTable)
{
    public const byte TableArgument = 0;
    public const byte BlockArgument = 1;
    public const byte TargetArgument = 2;

    private readonly Dictionary<Expr, LocalBuilder[]> _computed = [];
    private readonly Dictionary<double, LocalBuilder> _loadedLiterals = [];
    private readonly Dictionary<double, int> _tablePlaces = [];
    private readonly LocalBuilder _tableStart = il.DeclareLocal(typeof(double).MakeByRefType());

    // Locals are used again after their last read, since the JIT keeps only so many in registers.
    private readonly Stack<LocalBuilder> _free = [];

    /// <summary>The first argument of the finished kernel. It is never empty, so that it has a start.</summary>
    public double[] Table => [.. _tablePlaces.Keys, 0];

    public void OpenTable()
    {
        il.Emit(OpCodes.Ldarg_S, TableArgument);
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Ldelema, typeof(double));
        il.Emit(OpCodes.Stloc, _tableStart);
    }

    /// <summary>Keeps each copy of a value, which the action leaves on the stack.</summary>
    public void Define(Expr node, Action<Expr, int> compute)
    {
        var copies = new LocalBuilder[inFlight];
        for (var copy = 0; copy < inFlight; copy++)
        {
            compute(node, copy);
            il.Emit(OpCodes.Stloc, copies[copy] = FreeLocal());
        }
        _computed[node] = copies;
    }

    public void EndStep(LaneStep step)
    {
        foreach (var local in step.Frees.SelectMany(node => _computed[node]).Concat(_loadedLiterals.Values))
            _free.Push(local);
        _loadedLiterals.Clear();
    }

    public void Load(Expr node, int copy)
    {
        if (_computed.TryGetValue(node, out var copies))
        {
            il.Emit(OpCodes.Ldloc, copies[copy]);
        }
        else if (node.Op == Op.Constant)
        {
            LoadLiteral(node.Value);
        }
        else
        {
            Address(BlockArgument, node.Index, copy);
            il.Emit(OpCodes.Ldobj, vector.Doubles);
        }
    }

    /// <summary>The copies in flight share one read of the table.</summary>
    public void LoadLiteral(double value)
    {
        if (!usesTable || value == 0)
        {
            il.Emit(OpCodes.Ldc_R8, value);
            Broadcast();
            return;
        }
        if (!_loadedLiterals.TryGetValue(value, out var local))
        {
            _tablePlaces.TryAdd(value, _tablePlaces.Count);
            il.Emit(OpCodes.Ldloc, _tableStart);
            il.Emit(OpCodes.Ldc_I4, _tablePlaces[value] * sizeof(double));
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Ldind_R8);
            Broadcast();
            il.Emit(OpCodes.Stloc, _loadedLiterals[value] = local = FreeLocal());
        }
        il.Emit(OpCodes.Ldloc, local);
    }

    public void Address(byte argument, int slot, int copy)
    {
        il.Emit(OpCodes.Ldarg_S, argument);
        il.Emit(OpCodes.Ldc_I4, slot * LaneCompiler.Lanes * sizeof(double) + copy * vector.Bits / 8);
        il.Emit(OpCodes.Add);
    }

    private LocalBuilder FreeLocal() => _free.TryPop(out var local) ? local : il.DeclareLocal(vector.Doubles);

    private void Broadcast() => il.Emit(OpCodes.Call, vector.Method(nameof(Vector128.Create), typeof(double)));
}
