namespace EpiNotebooks;

/// <summary>The form of a model that analyses of the long run work on.</summary>
internal static class LongRuns
{
    /// <summary>It may still have events, such as pulses.</summary>
    public static Model LongRun(this Model model)
    {
        var settled = model.InTheLongRun();
        settled.RequireInputs();
        return settled;
    }

    public static Model Steady(this Model model)
    {
        var settled = model.LongRun();
        RequireNoEvents(settled);
        return settled;
    }

    /// <summary>A steady state has no place for an event, so none is dropped without the user's word.</summary>
    public static void RequireNoEvents(Model model)
    {
        if (model.Equations.Events is not [var first, ..])
            return;
        throw new AnalysisException(
            $"an analysis of the long run cannot honour the event {first}. "
                + "For the model as it is before any event, use WithoutEvents()"
        );
    }
}
