namespace EpiNotebooks;

/// <summary>
/// Changes to a model during a run, as an immutable value that fits any model with these names. A window includes its
/// start but not its end.
/// </summary>
public sealed class Scenario
{
    // A move is a flow that lasts this share of the time so far, or of one unit. To a solver that is an instant.
    private const double Instant = 1e-7;

    private readonly Action<Intervention>[] _changes;

    private Scenario(string name, params Action<Intervention>[] changes) => (Name, _changes) = (name, changes);

    public string Name { get; }

    /// <summary>Multiplies a parameter for a while. Parameters that are defined from it follow.</summary>
    public static Scenario Scale(
        string parameter,
        double factor,
        double from = 0,
        double to = double.PositiveInfinity
    ) =>
        new($"{parameter} × {Finite(factor, "factor")}{Window(from, to)}", change =>
            change.Alter(parameter, value => value * factor, from, to)
        );

    /// <summary>Gives a parameter another value for a while.</summary>
    public static Scenario Set(string parameter, double value, double from = 0, double to = double.PositiveInfinity) =>
        new($"{parameter} = {Finite(value, "value")}{Window(from, to)}", change =>
            change.Alter(parameter, old => old.Graph.Constant(value), from, to)
        );

    /// <summary>Adds to a state at a steady rate, as a campaign adds tweets.</summary>
    public static Scenario Add(string state, double rate, double from = 0, double to = double.PositiveInfinity) =>
        new($"{state} gains at rate {Finite(rate, "rate")}{Window(from, to)}", change =>
            change.AddFlow(null, state, graph => graph.One * rate, from, to)
        );

    /// <summary>
    /// Moves a share of one state into another at once, as a day of vaccination does. With no target, they leave the
    /// model.
    /// </summary>
    public static Scenario Move(string source, string? target, double share, double at)
    {
        if (share is not (>= 0 and <= 1))
            throw new InputException($"the share is {Numbers.Text(share)}, but must be from 0 to 1");
        var end = at + Instant * Math.Max(1, at);
        _ = Window(at, end);
        return new(
            $"{Numbers.Text(100 * share)}% of {source} {(target is null ? "removed" : $"to {target}")} at {Numbers.Text(at)}",
            change =>
                change.AddFlow(
                    source,
                    target,
                    graph =>
                        change.Model.Definition.Quantity(source) * (-Math.Log(Math.Max(1 - share, 1e-16)) / (end - at)),
                    at,
                    end
                )
        );
    }

    /// <summary>Both together. Where they change one parameter, the other's change comes second.</summary>
    public Scenario And(Scenario other) => new($"{Name}, and {other.Name}", [.. _changes, .. other._changes]);

    public Scenario Named(string name) => new(name, _changes);

    public override string ToString() => Name;

    internal Model ApplyTo(Model model)
    {
        var intervention = new Intervention(model);
        foreach (var change in _changes)
            change(intervention);
        return intervention.Result();
    }

    private static string Finite(double value, string role) =>
        double.IsFinite(value)
            ? Numbers.Text(value)
            : throw new InputException($"the {role} is {Numbers.Text(value)}, but must be a finite number");

    private static string Window(double from, double to) =>
        from >= 0 && to > from
            ? (from > 0 ? $" from {Numbers.Text(from)}" : "") + (double.IsFinite(to) ? $" to {Numbers.Text(to)}" : "")
            : throw new InputException(
                $"the window is {Numbers.Text(from)} to {Numbers.Text(to)}, but must start at 0 or later, and before it ends"
            );
}
