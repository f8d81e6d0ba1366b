namespace EpiNotebooks;

/// <summary>
/// A mixture for each half of a population, fitted to the other half. A mixture that was fitted to a particle is too
/// dense at its place and so moves it too readily, most of all in the tails, which would make intervals too narrow.
/// </summary>
internal sealed class Proposals
{
    private readonly Mixture _ofFirstHalf;
    private readonly Mixture _ofSecondHalf;

    /// <summary>For these particles, or for any that are resampled from them in order with these weights.</summary>
    public Proposals(Ruler[][] rulers, Particle[] particles, double[]? weights = null)
    {
        weights ??= Array.ConvertAll(particles, _ => 1.0);
        var (cut, rest) = (1, weights.Sum() / 2 - weights[0]);
        while (cut < weights.Length && rest > 0)
            rest -= weights[cut++];
        // A half that has next to no weight cannot be fitted.
        var isEven = weights[cut..].Sum() > weights.Sum() / 4;
        _ofFirstHalf = isEven ? Of(..cut) : Of(..);
        _ofSecondHalf = isEven ? Of(cut..) : _ofFirstHalf;

        Mixture Of(Range part) => Mixture.Of(particles[part], weights[part], rulers);
    }

    public Mixture For(int particle, int count) => 2 * particle < count ? _ofSecondHalf : _ofFirstHalf;
}
