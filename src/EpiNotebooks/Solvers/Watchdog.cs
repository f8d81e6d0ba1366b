namespace EpiNotebooks;

/// <summary>Stops a run that makes no progress, and says why a run cannot go on.</summary>
internal sealed class Watchdog(Equations equations, Timeline? timeline, double end)
{
    private const int MostIdleSwitches = 2000;
    private const double IdleShare = 1e-9;
    private const int StepsBetweenChecks = 200_000;
    private const double MostSteps = 1e9;
    private const double Huge = 1e150;

    // A state that grows this many times as fast as time itself is about to blow up.
    private const double ExplosiveGrowth = 1e6;

    private int _idleSwitches;
    private double _checkpoint;

    public long Steps { get; private set; }

    public void Check(Step step, bool hasSwitched)
    {
        var time = step.End;
        if (step.End - step.Start > IdleShare * end)
        {
            _idleSwitches = 0;
            timeline?.ForgetTriggered();
        }
        else if (hasSwitched && ++_idleSwitches > MostIdleSwitches)
        {
            throw timeline?.Triggered is not null
                ? timeline.Endless()
                : new SimulationException(
                    $"a switch flips endlessly near t = {Numbers.Text(time)}. "
                        + "Replace it by a steep smooth function, such as 1/(1 + exp(-k*x))",
                    time
                );
        }

        if (++Steps % StepsBetweenChecks != 0)
            return;
        var stepsLeft = (end - time) / (time - _checkpoint) * StepsBetweenChecks;
        _checkpoint = time;
        if (stepsLeft > MostSteps)
        {
            throw new SimulationException(
                $"near t = {Numbers.Text(time)} the solution changes "
                    + "so fast that the run would take over a billion steps. "
                    + "Shorten it, or loosen the tolerance",
                time
            );
        }
    }

    /// <summary>
    /// For when the solution cannot get clear of a surface. A switch may slide there, but no event can.
    /// </summary>
    public void RefuseChatter()
    {
        if (timeline?.Triggered is not null)
            throw timeline.Endless();
    }

    public SimulationException BadRoot(int state, double time) =>
        new(
            $"the derivative of {equations.States[state]} is NaN by t = {Numbers.Text(time)}: "
                + "it takes a root or a fractional power of a negative number",
            time
        );

    /// <summary>For when no step is short enough.</summary>
    public SimulationException Breakdown(double time, double[] state, double[] rate, double[] attempted)
    {
        var when = $"near t = {Numbers.Text(time)}";
        var largest = state.Select(Math.Abs).IndexOfMax();
        if (Math.Abs(state[largest]) > Huge)
            return new($"{equations.States[largest]} blows up {when}", time);
        var fastest = state.Select((value, i) => value == 0 ? 0 : rate[i] / value).IndexOfMax();
        if (rate[fastest] / state[fastest] * time > ExplosiveGrowth)
            return new($"{equations.States[fastest]} blows up {when}", time);

        var broken = Array.FindIndex(attempted, value => !double.IsFinite(value));
        var culprit = broken < 0 ? rate.Select(Math.Abs).IndexOfMax() : broken;
        return new(
            $"the derivative of {equations.States[culprit]} stops being finite {when}. "
                + "Look for a division by zero, or a log of a number that reaches zero",
            time
        );
    }
}
