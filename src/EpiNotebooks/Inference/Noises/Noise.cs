namespace EpiNotebooks;

/// <summary>How observed values scatter around the model's.</summary>
public enum Noise
{
    /// <summary>Normal, with a constant spread that is estimated.</summary>
    LeastSquares,

    Poisson,

    /// <summary>With variance μ + μ²/k, where k is estimated.</summary>
    NegativeBinomial,

    /// <summary>The logarithm is normal, and the model's value is the median. For errors in proportion.</summary>
    LogNormal,

    /// <summary>Positives among a known number tested, which an observation gets from <c>OutOf</c>.</summary>
    Binomial,

    /// <summary>Negative binomial with variance (1 + φ)μ, where φ is estimated.</summary>
    LinearNegativeBinomial,
}
