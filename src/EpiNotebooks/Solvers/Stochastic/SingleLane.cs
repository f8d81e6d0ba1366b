using System.Numerics;
using System.Runtime.InteropServices;

namespace EpiNotebooks;

/// <summary>
/// One lane of <see cref="JumpLanes"/> without vectors, for a browser, which would interpret them slowly. It draws the
/// same numbers and takes the same steps, so that a seed gives the same run there.
/// </summary>
internal sealed class SingleLane
{
    private readonly JumpProcess _process;
    private readonly Random _random;
    private readonly Job _job;
    private readonly ulong[] _words = new ulong[LaneRandom.Words];

    public SingleLane(JumpProcess process, Random random, Job job)
    {
        (_process, _random, _job) = (process, random, job);
        random.NextBytes(MemoryMarshal.AsBytes(_words.AsSpan()));
    }

    public void Run(RandomPath path)
    {
        var (times, parameters) = (_process.Times, _process.Model.ParameterValues);
        var (state, rates) = (_process.Initial.ToArray(), new double[_process.Flows.Length]);
        var time = 0.0;
        for (var steps = 1L; path.States.Count < times.Length; steps++)
        {
            if (steps % RandomRun.StepsBetweenChecks == 0)
                _job.Advance(0);
            if (steps > RandomRun.MostSteps)
                throw RandomRun.TooLong(time, leaps: false);
            var (wait, pick) = (-Math.Log(Uniform()), Uniform());
            _process.Rates.Evaluate(time, state, parameters, [], rates);
            if (Total(rates) is not (var total and < double.MaxValue))
            {
                // That run names the rate which is at fault.
                new RandomRun(_process, _random, leaps: false, _job).Continue(path, time, state);
                return;
            }

            var reading = times[path.States.Count];
            time = Math.Min(time + wait / total, reading);
            if (time < reading)
                Jump(pick * total, rates, state, path);
            else
                path.States.Add([.. state]);
        }
    }

    /// <summary>NaN if a rate is negative.</summary>
    private static double Total(double[] rates)
    {
        var total = 0.0;
        foreach (var rate in rates)
            total += rate >= 0 ? rate : double.NaN;
        return total;
    }

    private void Jump(double pick, double[] rates, double[] state, RandomPath path)
    {
        var (chosen, below) = (0, rates[0]);
        while (pick >= below && chosen + 1 < rates.Length)
            below += rates[++chosen];
        if (pick >= below)
            return;
        var flow = _process.Flows[chosen];
        if (flow.From >= 0)
            state[flow.From]--;
        if (flow.To >= 0)
            state[flow.To]++;
        if (flow.IsInfection)
            path.Infections++;
    }

    private double Uniform()
    {
        var words = _words;
        var (a, b, c, d) = (words[0], words[1], words[2], words[3]);
        var bits = BitOperations.RotateLeft(a + d, 23) + a;
        var shifted = b << 17;
        c ^= a;
        d ^= b;
        (words[0], words[1], words[2], words[3]) = (a ^ d, b ^ c, c ^ shifted, BitOperations.RotateLeft(d, 45));
        return LaneRandom.Uniform(bits);
    }
}
