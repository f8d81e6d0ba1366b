namespace EpiNotebooks;

/// <summary>One guess at the unknowns, with its log-likelihood in two parts.</summary>
/// <param name="Scores">
/// Each unknown as its normal score in its prior, so that every prior is a standard normal.
/// </param>
/// <param name="Settled">That of the data which the population has taken in already.</param>
/// <param name="Fresh">That of the data which it is taking in. Minus infinity where the model fails.</param>
internal readonly record struct Particle(double[] Scores, double Settled, double Fresh)
{
    private static readonly double LogTau = Math.Log(Math.Tau);

    public bool IsPossible => Fresh > double.NegativeInfinity;

    public static Particle Impossible(double[] scores) => new(scores, 0, double.NegativeInfinity);

    /// <summary>The logarithm of prior times likelihood, with that of the fresh data raised to a power.</summary>
    public double LogDensity(double power) =>
        Settled + power * Fresh - (Scores.Dot(Scores) + Scores.Length * LogTau) / 2;
}
