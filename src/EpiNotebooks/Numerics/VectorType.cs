using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>
/// One of the runtime's vector widths. All three have the same operations, so code is generated for any of them alike.
/// </summary>
internal sealed class VectorType(Type operations, Type generic, int bits)
{
    public static readonly VectorType[] All =
    [
        new(typeof(Vector512), typeof(Vector512<>), 512),
        new(typeof(Vector256), typeof(Vector256<>), 256),
        new(typeof(Vector128), typeof(Vector128<>), 128),
    ];

    private readonly ConcurrentDictionary<(string, Type), MethodInfo> _methods = new();

    public static VectorType Widest =>
        All[
            Vector512.IsHardwareAccelerated ? 0
            : Vector256.IsHardwareAccelerated ? 1
            : 2
        ];

    public int Bits { get; } = bits;

    public Type Doubles { get; } = generic.MakeGenericType(typeof(double));

    public Type Integers { get; } = generic.MakeGenericType(typeof(ulong));

    /// <summary>
    /// The operation of this name whose first argument has this type; a vector of doubles unless given.
    /// </summary>
    public MethodInfo Method(string name, Type? first = null) => _methods.GetOrAdd((name, first ?? Doubles), key =>
        {
            var (_, argument) = key;
            var element = argument.IsGenericType ? argument.GenericTypeArguments[0] : argument;
            return operations
                .GetMethods()
                .Where(method => method.Name == name && method.GetGenericArguments().Length <= 1)
                .OrderBy(method => method.IsGenericMethod)
                .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(element) : method)
                .First(method =>
                    method.GetParameters() is [var head, .. var rest]
                    && head.ParameterType == argument
                    && (
                        name == nameof(Vector128.Create)
                            ? rest.Length == 0
                            : rest.All(each => each.ParameterType == argument || each.ParameterType == typeof(int))
                    )
                );
        });
}
