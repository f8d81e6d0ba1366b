using System.Globalization;

namespace EpiNotebooks;

/// <summary>The times 0, every, 2·every, … and the end.</summary>
internal static class OutputGrid
{
    /// <summary>The arguments are checked at once, and the times made as they are needed.</summary>
    public static IEnumerable<double> Times(double until, double every)
    {
        Simulation.CheckEnd(until);
        if (!(every > 0 && double.IsFinite(every)))
        {
            throw new InputException(
                $"the output interval (every) is {Numbers.Text(every)}, but must be a finite number above 0"
            );
        }

        // 0.3/0.1 is not quite 3, and must not give a row just before the end.
        var before = until == 0 ? 0 : Math.Max(1, Math.Ceiling(until / every * (1 - 1e-12)));
        if (before + 1 > Limits.OutputRows)
        {
            throw new InputException(
                $"until {Numbers.Text(until)} every {Numbers.Text(every)} passes the limit of 10 million output rows"
            );
        }

        // Multiplying the decimal that was typed gives 0.3 where doubles give 0.30000000000000004.
        var decimals = Enumerable.Range(0, 13).FirstOrDefault(places => Math.Round(every, places) == every, -1);
        var unit = decimals < 0 ? 1 : double.Parse($"1e{decimals}", CultureInfo.InvariantCulture);
        var stride = decimals < 0 ? every : Math.Round(every * unit);
        return Enumerable.Range(0, (int)before).Select(row => row * stride / unit).Append(until);
    }
}
