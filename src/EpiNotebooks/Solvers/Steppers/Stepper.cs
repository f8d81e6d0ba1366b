namespace EpiNotebooks;

/// <summary>A method that takes one step at a time and estimates its error.</summary>
internal abstract class Stepper(RightHandSide system, ErrorScale scale)
{
    protected RightHandSide System { get; } = system;
    protected ErrorScale Scale { get; } = scale;
    protected int Count { get; } = system.Count;

    /// <summary>The state at the end of the last attempt.</summary>
    public abstract ReadOnlySpan<double> Next { get; }

    /// <summary>The derivative there, once the attempt is accepted.</summary>
    public abstract ReadOnlySpan<double> NextRate { get; }

    /// <summary>The power of the step length to which the error estimate is proportional.</summary>
    public abstract int ErrorOrder { get; }

    /// <summary>An estimate of the fastest rate in the system, after an accepted attempt.</summary>
    public double FastestRate { get; protected set; }

    /// <summary>The factor on the step that would make this error 1.</summary>
    public virtual double Growth(double error) => Math.Pow(error, -1.0 / ErrorOrder);

    /// <summary>
    /// Tries a step. It is accepted if the error, in units of the tolerance, is at most 1; otherwise there is no step.
    /// </summary>
    public abstract (double Error, Step? Step) Attempt(double time, double[] state, double[] rate, double length);
}
