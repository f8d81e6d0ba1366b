namespace EpiNotebooks;

/// <summary>
/// Looks for a narrow peak that a population has missed. With wide priors, bad fits that blame everything on noise fill
/// so much room that they hold every particle up to the last stage, though the peak has more of the posterior. So a few
/// particles go on to higher powers, where only the peak is left.
/// </summary>
internal static class Scouts
{
    private const double HighestPower = 12;
    private const double KeptShare = 0.35;
    private const double MostMemory = 0.55;
    private const int MostStages = 30;

    // On top of a plain hump the log-likelihood is half a unit for each unknown above its mean. This much more is news.
    private const double NotableGain = 1.5;

    /// <summary>
    /// Particles at power 1 around a higher peak than the population's; none if there is no such peak.
    /// </summary>
    public static Particle[] Search(Particle[] population, int count, Mover mover, Random random)
    {
        var (scouts, power) = (population, 1.0);
        for (var round = 0; round < MostStages && power < HighestPower; round++)
        {
            var stage = Stage.Next(scouts, power, HighestPower, KeptShare);
            (scouts, power) = (stage.Take(count, mover, MostMemory, random), stage.Power);
        }
        var gain = scouts.Average(each => each.Fresh) - population.Average(each => each.Fresh);
        if (gain < scouts[0].Scores.Length / 2.0 + NotableGain)
            return [];
        while (power > 1)
        {
            power = Math.Max(1, power / 2);
            mover.Shake(scouts, mover.ProposalsFor(scouts), power, MostMemory / 2);
        }
        return scouts;
    }
}
