namespace EpiNotebooks;

internal enum MeasureKind
{
    Value,
    Peak,
    PeakTime,
    Total,
    OfModel,
    OfRun,
}

/// <summary>
/// One number to take from each row of a sweep. A quantity is a state, a let, an expression or a flow, as in
/// <see cref="Trajectory"/>.
/// </summary>
public sealed partial record Measure
{
    private Measure(string name, MeasureKind kind, string? quantity = null, double? time = null) =>
        (Name, Kind, Quantity, Time) = (name, kind, quantity, time);

    /// <summary>All new infections up to the end.</summary>
    public static Measure FinalSize { get; } = new("final size", MeasureKind.Total);

    public string Name { get; }

    internal MeasureKind Kind { get; }

    internal string? Quantity { get; }

    internal double? Time { get; }

    internal Func<Model, double>? FromModel { get; private init; }

    internal Func<Trajectory, double>? FromRun { get; private init; }

    public static Measure At(string quantity, double time) =>
        new($"{quantity} at t = {Numbers.Text(time, 12)}", MeasureKind.Value, quantity, time);

    public static Measure Final(string quantity) => new($"final {quantity}", MeasureKind.Value, quantity);

    public static Measure Peak(string quantity) => new($"peak of {quantity}", MeasureKind.Peak, quantity);

    public static Measure PeakTime(string quantity) =>
        new($"time of the peak of {quantity}", MeasureKind.PeakTime, quantity);

    /// <summary>The integral up to the end. For a flow, the amount that it moved.</summary>
    public static Measure Total(string quantity) => new($"total {quantity}", MeasureKind.Total, quantity);

    /// <summary>Any number that follows from a model without a run.</summary>
    public static Measure Of(string name, Func<Model, double> outcome) =>
        new(name, MeasureKind.OfModel) { FromModel = outcome };

    /// <summary>
    /// Any number that follows from a run. It needs the whole trajectory, so such a sweep does not use vectors.
    /// </summary>
    public static Measure OfRun(string name, Func<Trajectory, double> outcome) =>
        new(name, MeasureKind.OfRun) { FromRun = outcome };

    public override string ToString() => Name;

    /// <summary>The integral up to a time within the run.</summary>
    internal static Measure Total(string quantity, double time) =>
        new($"total {quantity}", MeasureKind.Total, quantity, time);

    internal Expr Expression(Model model) =>
        Quantity is null ? model.Definition.Incidence : model.Definition.Quantity(Quantity);

    internal double Take(Trajectory run) =>
        Kind switch
        {
            MeasureKind.Value => run[Quantity!, Time ?? run.End],
            MeasureKind.Peak => run.Peak(Quantity!).Value,
            MeasureKind.PeakTime => run.Peak(Quantity!).Time,
            MeasureKind.Total => Quantity is null ? run.Infections() : run.Cumulative(Quantity, 0, Time),
            _ => FromRun!(run),
        };
}
