namespace EpiNotebooks;

/// <summary>One rise in the power to which the likelihood is raised, and the weights that it gives.</summary>
internal sealed record Stage(Particle[] Particles, double Power, Weights Weights)
{
    private const int Halvings = 12;
    private const double LogRange = 100;

    /// <summary>Goes as far toward a power as leaves a share of the particles effective.</summary>
    public static Stage Next(Particle[] particles, double power, double goal, double keptShare)
    {
        var fresh = Array.ConvertAll(particles, each => each.Fresh);
        var wanted = keptShare * particles.Count(each => each.IsPossible);
        if (new Weights(fresh, goal - power) is var whole && whole.EffectiveSize >= wanted)
            return new(particles, goal, whole);
        var (logLow, logHigh) = (Math.Log(goal - power) - LogRange, Math.Log(goal - power));
        for (var round = 0; round < Halvings; round++)
        {
            var middle = (logLow + logHigh) / 2;
            var isSafe = new Weights(fresh, Math.Exp(middle)).EffectiveSize >= wanted;
            (logLow, logHigh) = isSafe ? (middle, logHigh) : (logLow, middle);
        }
        return new(particles, power + Math.Exp(logLow), new Weights(fresh, Math.Exp(logLow)));
    }

    /// <summary>This many particles of equal weight, resampled and moved.</summary>
    public Particle[] Take(int count, Mover mover, double mostMemory, Random random)
    {
        var taken = Weights.Resample(Particles, count, random);
        mover.Shake(taken, mover.ProposalsFor(Particles, Weights.Values), Power, mostMemory);
        return taken;
    }
}
