namespace EpiNotebooks;

/// <summary>How one surface's level moves along the solution.</summary>
internal readonly record struct SurfaceMotion(double Level, double Slope, double Curvature)
{
    /// <summary>From the results of <see cref="SwitchedRates.Motion"/>.</summary>
    public static SurfaceMotion Of(double[] motion, int surface) =>
        new(motion[3 * surface], motion[3 * surface + 1], motion[3 * surface + 2]);
}

/// <summary>
/// Filippov's rule: on a surface that both sides push towards, the rates are the mixture of the two that stays on it.
/// </summary>
internal static class Sliding
{
    /// <summary>
    /// The share of the upper side in the mixture, for each slide. NaN if no mixture stays on the surfaces.
    /// </summary>
    public static double[] Shares(SwitchedRates rates, Regime regime, double time, double[] inputs, double[] parameters)
    {
        var slides = regime.Slides;
        var below = rates.Motion.Evaluate(time, inputs, parameters, regime.Signs);
        var effects = new Lu<double>(slides.Length);
        for (var column = 0; column < slides.Length; column++)
        {
            var above = rates.Motion.Evaluate(time, inputs, parameters, regime.With(slides[column].Surface, 1).Signs);
            for (var row = 0; row < slides.Length; row++)
                effects[row, column] = Drift(above, slides[row]) - Drift(below, slides[row]);
        }
        var shares = slides.Select(slide => -Drift(below, slide)).ToArray();
        if (effects.Factor())
            effects.Solve(shares);
        else
            Array.Fill(shares, double.NaN);
        return shares;
    }

    /// <summary>A routine's results under a regime, mixed if the regime slides.</summary>
    public static double[] Mix(
        Routine routine,
        SwitchedRates rates,
        Regime regime,
        double time,
        double[] inputs,
        double[] parameters
    )
    {
        var below = routine.Evaluate(time, inputs, parameters, regime.Signs);
        if (regime.Slides.Length == 0)
            return below;
        var mixed = below;
        foreach (var (slide, share) in regime.Slides.Zip(Shares(rates, regime, time, inputs, parameters)))
        {
            mixed = mixed.Plus(
                share,
                routine.Evaluate(time, inputs, parameters, regime.With(slide.Surface, 1).Signs).Plus(-1, below)
            );
        }

        return mixed;
    }

    /// <summary>
    /// What must be zero for the solution to stay on the surface, from the results of
    /// <see cref="SwitchedRates.Motion"/>.
    /// </summary>
    public static double Drift(double[] motion, Slide slide)
    {
        var (level, slope, curvature) = SurfaceMotion.Of(motion, slide.Surface);
        return slide.Damping == 0 ? slope : curvature + slide.Damping * (2 * slope + slide.Damping * level);
    }
}
