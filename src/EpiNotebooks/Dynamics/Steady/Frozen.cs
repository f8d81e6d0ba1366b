using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>What it means to hold time still for an analysis, and the warnings that go with it.</summary>
internal static class Frozen
{
    public const string Warning = "the rates depend on time or on an input. They are frozen as they are at t = 0";

    public const string PeriodicWarning =
        "the rates depend on time periodically, so only a state that is at rest in every season is an equilibrium. "
        + "Eigenvalues are for the rates frozen at t = 0, and so is stability unless R0 decides it";

    private static readonly ConditionalWeakTable<object, IReadOnlyList<string>> Caveats = [];

    /// <summary>For an analysis of all the model's rates.</summary>
    public static string[] Warnings(Model model) =>
        Forcing.Of(model).Varies ? [.. model.Warnings, Warning] : [.. model.Warnings];

    /// <summary>Ties warnings to a result whose type has no place for them, such as a list, for its display.</summary>
    public static T WithCaveats<T>(this T result, IReadOnlyList<string> warnings)
        where T : class
    {
        if (warnings.Count > 0)
            Caveats.AddOrUpdate(result, warnings);
        return result;
    }

    public static IReadOnlyList<string> CaveatsOf(object result) =>
        Caveats.TryGetValue(result, out var warnings) ? warnings : [];

    /// <summary>
    /// The parameters in force, with each input and each delayed parameter held at its present value.
    /// </summary>
    public static double[] Parameters(Model model, double[] inForce, double time)
    {
        double[] parameters = [.. model.ParameterValues];
        Array.Copy(inForce, parameters, model.Definition.Parameters.Length);
        foreach (var feed in model.Equations.Feeds)
        {
            if (!feed.IsInput)
            {
                parameters[feed.Level] = parameters[feed.Index];
                continue;
            }
            parameters[feed.DelayIndex] = 0;
            feed.Fill(parameters, model.Input(feed.Index).Track, time);
            parameters[feed.Level] += parameters[feed.Slope] * (time - parameters[feed.Origin]);
            parameters[feed.Slope] = 0;
        }
        return parameters;
    }

    /// <summary>When time is frozen, a delay ago is like now: t − τ is t, and a gate such as t > τ is open.</summary>
    public static Rewriter Unshifting(Equations equations)
    {
        var delays = equations.Lags.Select(lag => lag.Delay).ToHashSet();
        var time = equations.Graph.Time;
        return new Rewriter(
            (node, copy) =>
                node.Op switch
                {
                    Op.Subtract when IsShift(node) && copy.Op == Op.Subtract => copy.A!,
                    Op.Above when IsShift(node.A!) && copy.A == time => time.Apply(Op.AtLeast),
                    Op.AtMost when IsShift(node.A!) && copy.A == time => time.Apply(Op.Below),
                    _ => copy,
                }
        );

        bool IsShift(Expr node) => node.Op == Op.Subtract && IsClock(node.A!) && delays.Contains(node.B!);

        bool IsClock(Expr node) =>
            node == time || node.Op is Op.Add or Op.Subtract && !node.B!.DependsOn(Uses.Varying) && IsClock(node.A!);
    }
}
