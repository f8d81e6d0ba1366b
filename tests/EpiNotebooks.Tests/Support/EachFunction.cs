namespace EpiNotebooks.Tests;

/// <summary>Lets a test walk the tables of functions and operations, so that a new entry is tested unasked.</summary>
internal static class EachFunction
{
    public static TheoryData<string> Names => [.. Functions.Names];

    /// <summary>Both signs, whole numbers, both sides of the poles of tan, and some extremes.</summary>
    public static double[] Points { get; } =
    [-41.3, -7, -2.6, -1.5, -1, -0.36, -0.2, -1e-9, 0, 1e-9, 0.29, 0.5, 1, 1.4, 1.7, 2, 5.9, 6.1, 23.4, 333.3];

    /// <summary>A call of a function, which uses as many of the arguments as it needs.</summary>
    public static string Call(string name, params string[] arguments) =>
        $"{name}({string.Join(", ", arguments.Take(Functions.Find(name).Arity))})";

    /// <summary>Each operator and each function, applied to the first inputs of one kind.</summary>
    public static IEnumerable<(string Name, Expr Node)> Applied(Op kind)
    {
        var graph = new ExprGraph();
        Expr[] x = [graph.Input(kind, 0), graph.Input(kind, 1), graph.Input(kind, 2)];
        var operations = Operations.All.Select(each =>
            (
                each.Method.Name,
                x[0].Apply(Operations.CodeOf(each), each.Arity > 1 ? x[1] : null, each.Arity > 2 ? x[2] : null)
            )
        );
        var formulas = Functions.All.Where(each => each.Operation is null);
        return operations.Concat(formulas.Select(each => (each.Name, each.Of(x[..each.Arity]))));
    }

    /// <summary>Seeded boxes of three inputs, some of them narrow.</summary>
    public static IEnumerable<Interval[]> Boxes(int count)
    {
        var random = new Random(1);
        for (var box = 0; box < count; box++)
            yield return [Side(), Side(), Side()];

        Interval Side()
        {
            var low = 8 * random.NextDouble() - 4;
            return new(low, low + 6 * Math.Pow(random.NextDouble(), 3));
        }
    }

    public static void RequireSame(double expected, double actual, double within, string what) =>
        Assert.True(
            expected.Equals(actual) || Math.Abs(actual - expected) <= within * Math.Abs(expected) + 1e-300,
            $"{what} is {actual:R}, and should be {expected:R}"
        );
}
