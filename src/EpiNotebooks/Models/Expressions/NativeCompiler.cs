using System.Reflection.Emit;

namespace EpiNotebooks;

/// <summary>Turns a routine into machine code for one set of inputs at a time.</summary>
internal static class NativeCompiler
{
    public static Evaluator Compile(Routine routine)
    {
        // A delegate closed over a dummy first argument is called without a thunk that shifts the others.
        Type[] arguments =
        [
            typeof(object),
            typeof(double),
            typeof(double[]),
            typeof(double[]),
            typeof(double[]),
            typeof(double[]),
        ];
        var method = new DynamicMethod(
            "Evaluate",
            null,
            arguments,
            typeof(NativeCompiler).Module,
            skipVisibility: true
        );
        var il = method.GetILGenerator();
        var values = new LocalBuilder[routine.Code.Length];
        foreach (var (place, instruction) in routine.Code.Index())
        {
            Emit(il, instruction, values);
            il.Emit(OpCodes.Stloc, values[place] = il.DeclareLocal(typeof(double)));
        }
        foreach (var (index, place) in routine.Results.Index())
        {
            il.Emit(OpCodes.Ldarg_S, (byte)5);
            il.Emit(OpCodes.Ldc_I4, index);
            il.Emit(OpCodes.Ldloc, values[place]);
            il.Emit(OpCodes.Stelem_R8);
        }
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Evaluator>(routine);
    }

    private static void Emit(ILGenerator il, Instruction instruction, LocalBuilder[] values)
    {
        var (op, value, a, b, c) = instruction;
        switch (op)
        {
            case Op.Constant:
                il.Emit(OpCodes.Ldc_R8, value);
                break;
            case Op.Time:
                il.Emit(OpCodes.Ldarg_1);
                break;
            case Op.State or Op.Lag or Op.Parameter or Op.Extra:
                il.Emit(
                    OpCodes.Ldarg_S,
                    (byte)(
                        op == Op.Extra ? 4
                        : op == Op.Parameter ? 3
                        : 2
                    )
                );
                il.Emit(OpCodes.Ldc_I4, (int)value);
                il.Emit(OpCodes.Ldelem_R8);
                break;
            case Op.Negate:
                Load(a);
                il.Emit(OpCodes.Neg);
                break;
            case Op.Add or Op.Subtract or Op.Multiply or Op.Divide:
                Load(a);
                Load(b);
                il.Emit(
                    op switch
                    {
                        Op.Add => OpCodes.Add,
                        Op.Subtract => OpCodes.Sub,
                        Op.Multiply => OpCodes.Mul,
                        _ => OpCodes.Div,
                    }
                );
                break;
            default:
                il.Emit(OpCodes.Ldc_I4, (int)op);
                Load(a);
                Load(b);
                Load(c);
                il.Emit(OpCodes.Call, typeof(Arithmetic).GetMethod(nameof(Arithmetic.Apply))!);
                break;
        }

        void Load(int place)
        {
            if (place < 0)
                il.Emit(OpCodes.Ldc_R8, 0.0);
            else
                il.Emit(OpCodes.Ldloc, values[place]);
        }
    }
}
