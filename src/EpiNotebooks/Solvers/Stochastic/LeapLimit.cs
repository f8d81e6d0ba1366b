namespace EpiNotebooks;

/// <summary>
/// A leap takes its rates from its midpoint. Where they depend on time, or have corners, switches or pulses, that is
/// right only if they change little within it, however slowly the states turn over.
/// </summary>
internal sealed class LeapLimit
{
    // No rate may vary by more than this share of its highest, unless that makes next to no events.
    private const double MostChange = 0.25;
    private const double NegligibleEvents = 1e-3;

    // A faint wave passes that test, and leaps in step with it would all meet it at one phase.
    private const double MostOfWave = 1.0 / 16;

    private readonly Routine _watched;
    private readonly int _flows;

    private LeapLimit(Expr[] rates)
    {
        var turns =
            from node in Expr.Walk(rates)
            where node.Shape.Period is not null && node.DependsOn(Uses.Varying)
            select node.A! * (1 / node.Shape.Period!.Value);
        (_watched, _flows) = (new Routine([.. rates, .. turns]), rates.Length);
    }

    /// <summary>Null if the turnover of the states is limit enough.</summary>
    public static LeapLimit? For(Expr[] rates) =>
        rates.Any(rate => rate.DependsOn(Uses.Time)) || Landmarks.All(Expr.Walk(rates)).Length > 0 ? new(rates) : null;

    /// <summary>Whether a leap may go from one state to where it is expected to end.</summary>
    public bool Allows(double time, double length, double[] state, double[] expected, double[] parameters)
    {
        // A switch in time may lie at either end, and belongs to the leap beyond.
        var inset = Math.Max(1e-9 * length, 4 * Crossings.Resolution * (time + length));
        Interval[] boxes = [.. state.Zip(expected, Interval.Between)];
        var bounds = Interval.All(_watched, new(time + inset, time + length - inset), boxes, parameters, []);
        return _watched.Results.Index().All(each => IsSteady(bounds[each.Item], isRate: each.Index < _flows));

        bool IsSteady(Interval range, bool isRate) =>
            isRate
                ? range.Width < Math.Max(MostChange * range.High, NegligibleEvents / length)
                : range.Width <= MostOfWave;
    }
}
