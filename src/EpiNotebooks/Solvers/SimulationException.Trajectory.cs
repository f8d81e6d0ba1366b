namespace EpiNotebooks;

public sealed partial class SimulationException
{
    /// <summary>The run up to that time; null only when the run was not being kept.</summary>
    public Trajectory? Trajectory { get; internal set; }
}
