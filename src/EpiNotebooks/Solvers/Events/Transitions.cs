namespace EpiNotebooks;

/// <summary>All that happens between two steps: inputs turn their corners, switches flip, and events fire.</summary>
internal sealed class Transitions(RightHandSide system, Stops stops, Switchboard? switches, Timeline? timeline)
{
    /// <summary>Sets up the system for the step that starts at a time. True if an event fired.</summary>
    /// <param name="time">The present.</param>
    /// <param name="state">The state, which events change.</param>
    /// <param name="crossed">
    /// The state as the solver found it. Clamping it at zero could put it back on a surface.
    /// </param>
    /// <param name="order">That of the break which is known to be here.</param>
    public bool Pass(double time, double[] state, double[] crossed, int order)
    {
        var hasCorner = timeline?.MoveTo(time) == true;
        if (hasCorner)
            AdoptValues(time);
        var before = system.Regime;
        Look(time, crossed, hasCorner ? Math.Min(order, Break.InRate) : order, hasJumped: hasCorner);

        // A condition may hold at this instant only, and neither before nor after.
        if (timeline is { HasConditions: true } && switches is not null)
            See(time, switches.SignsOfInstant(time, crossed, before));

        var hasFired = false;
        do
        {
            while (NextDue(time) is { } rule)
            {
                timeline!.Fire(rule, [.. system.Inputs(time, state)], state);
                (hasFired, crossed) = (true, state);
                if (rule.SetsParameter)
                    AdoptValues(time);
                Look(time, state, rule.SetsState ? Break.InState : Break.InRate, hasJumped: true);
            }
        }
        // Taking a side can make another condition true.
        while (switches?.ChooseSides(time, crossed) == true && timeline is { HasConditions: true });
        return hasFired;
    }

    private EventRule? NextDue(double time)
    {
        if (timeline is null)
            return null;
        if (timeline.HasConditions)
            See(time, system.Regime.Signs);
        return timeline.TakeDue() is { } rule ? system.Equations.Events[rule] : null;
    }

    private void See(double time, double[] signs) =>
        timeline!.See(system.Rates.Conditions.Evaluate(time, [], system.Parameters, signs));

    private void AdoptValues(double time)
    {
        var delaysChanged = system.Values.Delays != timeline!.Values.Delays;
        system.Values = timeline.Values;
        stops.ForgetLandmarks();
        if (!delaysChanged || system.Past is null)
            return;
        system.Past.UseDelays(timeline.Values.Delays);
        stops.EchoAgain(time);
    }

    private void Look(double time, double[] state, int order, bool hasJumped)
    {
        const double ShortestLook = 1e-9;
        stops.Pass(time, order, timeline?.Next ?? double.PositiveInfinity);
        system.Past?.Begin(time, Math.Max(stops.Next, time + ShortestLook));
        switches?.Cross(time, state, stops.Next, hasJumped);
    }
}
