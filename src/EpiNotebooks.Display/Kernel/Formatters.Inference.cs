namespace EpiNotebooks;

// How the kernel shows fits.
internal static partial class Formatters
{
    private static void RegisterInference()
    {
        Draw<Prediction>(prediction => prediction.Plot());
        Tabulate<Fit>(DataViews.Of);
        Tabulate<Observation>(DataViews.Of);
        Tabulate<Bootstrap>(bootstrap => SweepViews.Of(bootstrap.Estimates));
    }
}
