namespace EpiNotebooks;

public sealed partial record Measure
{
    /// <summary>The basic reproduction number, which needs no run.</summary>
    public static Measure R0 { get; } = Of("R0", model => model.R0());
}
