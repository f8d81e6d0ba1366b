using System.Runtime.InteropServices;

namespace EpiNotebooks;

/// <summary>
/// How the states of a run change with the plan. It solves the variational equations along the run, by Radau
/// collocation of order 7 on the solver's own steps, which holds for stiff models and for any delay.
/// </summary>
internal sealed class Variations(ControlledRun run, ChainTape tape)
{
    private const int Stages = 4;

    // A solution at rest takes long steps, though its variations need not be at rest.
    private const int FewestSegments = 48;

    // The start of a segment, and then the stages, as shares of its length.
    private static readonly double[] Points = [0, 0.08858795951270395, 0.4094668644407347, 0.7876594617608471, 1];
    private static readonly Interpolant Basis = new(Points);

    // The rate at stage j is Σ Differences[j][i]·(value at point i)/length.
    private static readonly double[][] Differences = [.. Enumerable.Range(1, Stages).Select(Basis.SlopesAtNode)];

    private readonly Equations _equations = run.System.Equations;
    private readonly SmoothMap _rates = run.System.Rates;
    private readonly Lu<double> _factors = new(Stages * run.System.Equations.Count);
    private readonly List<Segment> _segments = [];
    private readonly List<double> _starts = [];

    private int Count => _equations.Count;

    /// <summary>Follows one step from the nodes of its first state, and returns those of its last.</summary>
    public int[] Follow(Step step, int[] state, int[] parameters)
    {
        var parts = (int)Math.Ceiling((step.End - step.Start) / run.System.Problem.Until * FewestSegments - 1e-9);
        var length = (step.End - step.Start) / Math.Max(1, parts);
        for (var part = 0; part < Math.Max(1, parts); part++)
            state = Follow(new Segment(step, step.Start + part * length, length, parameters), state);
        return state;
    }

    /// <summary>The nodes of all that the rates read at a time in a step that was followed.</summary>
    public ArgumentNodes At(Step step, double time)
    {
        var segment = SegmentAt(ControlledRun.Inside(step, time));
        var inputs = new int[_equations.Inputs.Length];
        for (var input = 0; input < inputs.Length; input++)
            inputs[input] = Node(segment, input, time);
        return new ArgumentNodes(ChainTape.Fixed, inputs, segment.Parameters);
    }

    private int[] Follow(Segment segment, int[] first)
    {
        _segments.Add(segment);
        _starts.Add(segment.Start);
        first.CopyTo(segment.Nodes = new int[(Stages + 1) * Count], 0);

        var arguments = new Arguments[Stages];
        var equations = new StageEquations(_factors);
        for (var stage = 0; stage < Stages; stage++)
        {
            arguments[stage] = run.At(segment.Step, segment.TimeOf(stage + 1));
            AddStage(equations, segment, stage, _rates.Slopes(arguments[stage]));
        }
        equations.Solve(tape, segment.Nodes.AsSpan(Count));

        var nodes = new ArgumentNodes[Stages];
        for (var stage = 0; stage < Stages; stage++)
            nodes[stage] = StageNodes(segment, stage);
        tape.Bends(
            (weights, hessian) =>
            {
                var ofRates = equations.WeightsOfSources(weights, segment.Nodes.AsSpan(Count));
                for (var stage = 0; stage < Stages; stage++)
                {
                    var ofStage = Array.ConvertAll(ofRates[(stage * Count)..][..Count], each => each * segment.Length);
                    _rates.AddCurvature(tape, arguments[stage], nodes[stage], ofStage, hessian);
                }
            }
        );
        return segment.Nodes[^Count..];
    }

    /// <summary>At a stage, the slope of the polynomial through the points is the change in the rates.</summary>
    private void AddStage(StageEquations equations, Segment segment, int stage, double[] slopes)
    {
        var firstRow = stage * Count;
        for (var state = 0; state < Count; state++)
        {
            for (var point = 0; point <= Stages; point++)
                Add(firstRow + state, segment, point, state, -Differences[stage][point]);
        }
        for (var i = 0; i < slopes.Length; i++)
        {
            var (output, variable) = _rates.SlopePlaces[i];
            var (row, slope) = (firstRow + output, segment.Length * slopes[i]);
            if (variable.Op == Op.Parameter)
                equations.AddKnown(row, segment.Parameters[variable.Index], slope);
            else if (variable.Op == Op.State)
                Add(row, segment, stage + 1, variable.Index, slope);
            else if (Source(segment, variable.Index, segment.TimeOf(stage + 1)) is var (source, share))
                AddPolynomial(row, source, share, _equations.StateOf(variable.Index), slope);
        }

        void AddPolynomial(int row, Segment source, double share, int state, double slope)
        {
            Span<double> weights = stackalloc double[Stages + 1];
            Basis.FillWeights(share, weights);
            for (var point = 0; point <= Stages; point++)
                Add(row, source, point, state, slope * weights[point]);
        }

        // A delay that is shorter than the segment reads its own stages.
        void Add(int row, Segment source, int point, int state, double slope)
        {
            if (source == segment && point > 0)
                equations.AddUnknown(row, (point - 1) * Count + state, slope);
            else
                equations.AddKnown(row, source.Nodes[point * Count + state], slope);
        }
    }

    private ArgumentNodes StageNodes(Segment segment, int stage)
    {
        var inputs = new int[_equations.Inputs.Length];
        segment.Nodes.AsSpan((stage + 1) * Count, Count).CopyTo(inputs);
        for (var lag = Count; lag < inputs.Length; lag++)
            inputs[lag] = Node(segment, lag, segment.TimeOf(stage + 1));
        return new ArgumentNodes(ChainTape.Fixed, inputs, segment.Parameters);
    }

    private int Node(Segment segment, int input, double time)
    {
        if (Source(segment, input, time) is not var (source, share))
            return ChainTape.Fixed;
        Span<double> weights = stackalloc double[Stages + 1];
        Basis.FillWeights(share, weights);
        Span<Link> links = stackalloc Link[Stages + 1];
        for (var point = 0; point <= Stages; point++)
            links[point] = new(source.Nodes[point * Count + _equations.StateOf(input)], weights[point]);
        return tape.Sum(links);
    }

    /// <summary>Where a state or a lag is read at a time; null if that is before 0.</summary>
    private (Segment Segment, double Share)? Source(Segment segment, int input, double time)
    {
        if (input < Count)
            return (segment, (time - segment.Start) / segment.Length);
        var earlier = ControlledRun.Inside(segment.Step, time) - segment.Step.Values.Delays[input - Count];
        if (earlier < 0)
            return null;
        var source = SegmentAt(earlier);
        return (source, (earlier - source.Start) / source.Length);
    }

    private Segment SegmentAt(double time) =>
        _segments[
            CollectionsMarshal.AsSpan(_starts).BinarySearch(time) is var found && found >= 0
                ? found
                : Math.Max(0, ~found - 1)
        ];

    private sealed class Segment(Step step, double start, double length, int[] parameters)
    {
        public Step Step { get; } = step;
        public double Start { get; } = start;
        public double Length { get; } = length;
        public int[] Parameters { get; } = parameters;

        /// <summary>Those of all states, for each point in turn.</summary>
        public int[] Nodes { get; set; } = [];

        public double TimeOf(int point) => Math.Min(Step.End, Start + Points[point] * Length);
    }
}
