namespace EpiNotebooks;

/// <summary>
/// Changes to a model during a run, as an immutable value that fits any model with these names. It becomes events in
/// the text of the run's model. A window includes its start but not its end.
/// </summary>
public sealed class Scenario
{
    private readonly Change[] _changes;

    private Scenario(string name, params Change[] changes) => (Name, _changes) = (name, changes);

    public string Name { get; }

    /// <summary>Multiplies a parameter for a while. Parameters that are defined from it follow.</summary>
    public static Scenario Scale(
        string parameter,
        double factor,
        double from = 0,
        double to = double.PositiveInfinity
    ) =>
        new(
            $"{parameter} × {Finite(factor, "factor")}{Window(from, to)}",
            new Change(ChangeKind.Scale, parameter, factor, from, to)
        );

    /// <summary>Gives a parameter another value for a while.</summary>
    public static Scenario Set(string parameter, double value, double from = 0, double to = double.PositiveInfinity) =>
        new(
            $"{parameter} = {Finite(value, "value")}{Window(from, to)}",
            new Change(ChangeKind.Set, parameter, value, from, to)
        );

    /// <summary>Adds to a state at a steady rate, as a campaign adds tweets.</summary>
    public static Scenario Add(string state, double rate, double from = 0, double to = double.PositiveInfinity) =>
        new(
            $"{state} gains at rate {Finite(rate, "rate")}{Window(from, to)}",
            new Change(ChangeKind.Add, state, rate, from, to)
        );

    /// <summary>
    /// Moves a share of one state into another at once, as a day of vaccination does. With no target, they leave the
    /// model.
    /// </summary>
    public static Scenario Move(string source, string? target, double share, double at)
    {
        if (share is not (>= 0 and <= 1))
            throw new InputException($"the share is {Numbers.Text(share)}, but must be from 0 to 1");
        _ = Window(at, double.PositiveInfinity);
        return new(
            $"{Numbers.Text(100 * share)}% of {source} "
                + $"{(target is null ? "removed" : $"to {target}")} at {Numbers.Text(at)}",
            new Change(ChangeKind.Move, source, share, at, double.PositiveInfinity) { Target = target }
        );
    }

    /// <summary>
    /// The same changes, in force from when a quantity passes one level until it is back past another, as often as that
    /// happens within their windows. If <paramref name="off"/> is the higher, they start when the quantity falls.
    /// </summary>
    public Scenario Triggered(string quantity, double on, double off)
    {
        var name =
            $"{Name}, from {quantity} = {Finite(on, "level that starts it")} "
            + $"until {Finite(off, "level that lifts it")}";
        if (on == off)
        {
            throw new InputException(
                "the scenario would start and end at the same level, without end. Leave a gap between them"
            );
        }

        if (_changes.Any(change => change.Trigger is not null))
            throw new InputException("the scenario has a trigger already");
        return new(name, [.. _changes.Select(change => change with { Trigger = new(quantity, on, off) })]);
    }

    /// <summary>Both together. Where they change one thing at one time, the other's change comes second.</summary>
    public Scenario And(Scenario other) => new($"{Name}, and {other.Name}", [.. _changes, .. other._changes]);

    public Scenario Named(string name) => new(name, _changes);

    /// <summary>The model with these changes as events, for a sweep, a fit, random runs or sliders.</summary>
    public Model ApplyTo(Model model) => model.Extend(new ScenarioWriter(model, _changes).Statements());

    public override string ToString() => Name;

    private static string Finite(double value, string role) =>
        double.IsFinite(value)
            ? Numbers.Text(value)
            : throw new InputException($"the {role} is {Numbers.Text(value)}, but must be a finite number");

    private static string Window(double from, double to) =>
        from >= 0 && to > from
            ? (from > 0 ? $" from {Numbers.Text(from)}" : "") + (double.IsFinite(to) ? $" to {Numbers.Text(to)}" : "")
            : throw new InputException(
                $"the window is {Numbers.Text(from)} to {Numbers.Text(to)}, "
                    + "but must start at 0 or later, and before it ends"
            );
}

internal enum ChangeKind
{
    Scale,
    Set,
    Add,
    Move,
}

/// <summary>The levels of a quantity at which a change starts and ends.</summary>
internal sealed record Trigger(string Quantity, double On, double Off);

/// <summary>One part of a scenario. Its amount is a factor, a value, a rate or a share, by its kind.</summary>
internal sealed record Change(ChangeKind Kind, string Name, double Amount, double From, double To)
{
    public string? Target { get; init; }

    public Trigger? Trigger { get; init; }

    public bool IsOfParameter => Kind is ChangeKind.Scale or ChangeKind.Set;
}
