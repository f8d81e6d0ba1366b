namespace EpiNotebooks;

/// <summary>
/// The times at which a lane must stop, to be read or to change its switches, and the signs of the switches on the way
/// to each.
/// </summary>
internal sealed record Schedule(double[] Stops, double[][] Signs)
{
    /// <summary>The readings are in ascending order, and the last is the end.</summary>
    public static Schedule Of(SwitchedRates rates, double[] parameters, double[] readings)
    {
        var stops = Times(rates, parameters, readings);
        return new Schedule(stops, [.. stops.Zip(stops.Prepend(0), (to, from) => SignsAt((from + to) / 2))]);

        double[] SignsAt(double time)
        {
            var signs = new double[rates.Surfaces.Length];
            for (var k = 0; k < signs.Length; k++)
                signs[k] = Crossings.SideOf(rates.Surfaces[k].Routine.Evaluate(time, [], parameters, signs)[0]);
            return signs;
        }
    }

    public static double[] Times(SwitchedRates rates, double[] parameters, double[] readings)
    {
        var stops = new SortedSet<double>(readings);
        foreach (var landmark in rates.Landmarks)
        {
            for (
                var time = 0.0;
                Crossings.NextZero(landmark, parameters, time * (1 + 2 * Crossings.Resolution) + 1e-15, readings[^1])
                    is { } zero
                    && zero > time;
                time = zero
            )
            {
                stops.Add(zero);
            }
        }
        return [.. stops];
    }
}
