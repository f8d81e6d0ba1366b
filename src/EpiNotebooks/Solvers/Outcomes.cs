namespace EpiNotebooks;

internal static class Outcomes
{
    /// <summary>An outcome, or NaN where it does not exist.</summary>
    public static double OrNaN(this Model model, Func<Model, double> outcome)
    {
        try
        {
            return outcome(model);
        }
        catch (Exception error) when (error is AnalysisException or SimulationException)
        {
            return double.NaN;
        }
    }
}
