namespace EpiNotebooks;

/// <summary>A run that could not reach its end, as when the solution blows up.</summary>
public sealed partial class SimulationException : Exception
{
    internal SimulationException(string message, double time)
        : base(message) => Time = time;

    /// <summary>The time at which the run stopped.</summary>
    public double Time { get; }
}
