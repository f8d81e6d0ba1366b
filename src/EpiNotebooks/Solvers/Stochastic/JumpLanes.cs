using System.Runtime.InteropServices;
using static EpiNotebooks.JumpKernel;
using static EpiNotebooks.LaneCompiler;

namespace EpiNotebooks;

/// <summary>One thread's exact random runs. Each lane has a stream of its own, so no run depends on another.</summary>
internal sealed class JumpLanes
{
    private readonly JumpProcess _process;
    private readonly JumpKernel _kernel;
    private readonly Job _job;
    private readonly LaneMemory _memory;
    private readonly LaneRandom _random = new();
    private readonly Lane?[] _lanes = new Lane?[Lanes];
    private long _steps;

    public JumpLanes(JumpProcess process, JumpKernel kernel, Job job)
    {
        (_process, _kernel, _job) = (process, kernel, job);
        var constants = kernel.Constants.Evaluate(0, [], process.Model.ParameterValues, []);
        _memory = new LaneMemory(kernel.FirstConstant + constants.Length);
        foreach (var (place, value) in constants.Index())
            _memory[kernel.FirstConstant + place].Fill(value);
    }

    /// <summary>Does runs until none is left.</summary>
    /// <param name="take">Gives the next run and its generator, or null.</param>
    public void Run(Func<(RandomPath Path, Random Random)?> take)
    {
        var running = Enumerable.Range(0, Lanes).Count(lane => Start(lane, take()));
        var outcomes = MemoryMarshal.Cast<double, long>(_memory[Status]);
        while (running > 0)
        {
            _random.Draw(_memory[Wait], _memory[Pick]);
            _kernel.Step(ref _memory[0, 0], ref _memory[0, 0]);
            if (++_steps % RandomRun.StepsBetweenChecks == 0)
                CheckProgress();
            if (!outcomes.ContainsAnyExcept(0))
                continue;
            for (var lane = 0; lane < Lanes; lane++)
            {
                if (outcomes[lane] == 0 || _lanes[lane] is not { } current || !Attend(lane, current))
                    continue;
                _job.Advance(1);
                running -= Start(lane, take()) ? 0 : 1;
            }
        }
    }

    private bool Start(int lane, (RandomPath Path, Random Random)? next)
    {
        _lanes[lane] = null;
        if (next is not var (path, random))
            return false;
        _lanes[lane] = new Lane(path, random, _steps);
        _random.Seed(lane, random);
        _memory[Time, lane] = _memory[Infections, lane] = 0;
        _memory[Reading, lane] = _process.Times[0];
        foreach (var (state, count) in _process.Initial.Index())
            _memory[FirstState + state, lane] = count;
        return true;
    }

    /// <summary>Takes a reading. True if the run is over.</summary>
    private bool Attend(int lane, Lane current)
    {
        var (path, state) = (current.Path, new double[_process.Initial.Length]);
        for (var i = 0; i < state.Length; i++)
            state[i] = _memory[FirstState + i, lane];
        path.Infections = _memory[Infections, lane];
        if (_memory[Status, lane] == BadRate)
        {
            // The scalar run names the rate, or goes on where only the vector functions fell short.
            new RandomRun(_process, current.Random, leaps: false, _job).Continue(path, _memory[Time, lane], state);
            return true;
        }
        path.States.Add(state);
        if (path.States.Count == _process.Times.Length)
            return true;
        _memory[Reading, lane] = _process.Times[path.States.Count];
        return false;
    }

    private void CheckProgress()
    {
        _job.Advance(0);
        for (var lane = 0; lane < Lanes; lane++)
        {
            if (_steps - _lanes[lane]?.FirstStep > RandomRun.MostSteps)
                throw RandomRun.TooLong(_memory[Time, lane], leaps: false);
        }
    }

    private sealed record Lane(RandomPath Path, Random Random, long FirstStep);
}
