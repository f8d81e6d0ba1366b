namespace EpiNotebooks;

/// <summary>
/// The state that a population settles in with no infection. It starts from the initial state with the infected given
/// back to the compartments that they came from, which picks one state where there is a whole line of them, as in a
/// closed SIR model.
/// </summary>
internal sealed class DiseaseFree
{
    private readonly Model _model;

    private DiseaseFree(Model model)
    {
        _model = model;
        System = SystemFor(model);
        var near =
            Plan.Of(model).IsLinear || System.At(System.Start).IsZero(1e-12)
                ? null
                : Relaxation.Path(System, steps: 1500).LastOrDefault();
        var state = (near is null ? null : SteadyNewton.Solve(System, near))
            ?? SteadyNewton.Solve(System, System.Start);
        Problem = Infection(System.Start)
            ?? (state is null ? Unsettled(System.At(near ?? System.Start).Values) : Infection(state) ?? Endless(state));
        State = Problem is null ? state : null;
    }

    /// <summary>The steady equations with the infected held at zero.</summary>
    public SteadySystem System { get; }

    /// <summary>Null if there is none; then <see cref="Problem"/> says why.</summary>
    public double[]? State { get; }
    public string? Problem { get; }

    public static DiseaseFree Of(Model model) => model.Cached(each => new DiseaseFree(each));

    public static SteadySystem SystemFor(Model model) =>
        new(model, Plan.Of(model).Equations, Plan.Of(model).Start.Evaluate(0, model.InitialValues, [], []));

    public double[] Require() =>
        State ?? throw new AnalysisException($"the model has no disease-free equilibrium: {Problem}");

    /// <summary>How the state moves with the value in one slot, by the implicit function theorem.</summary>
    public double[] Slope(int slot)
    {
        var (plan, state) = (Plan.Of(_model), Require());
        var (parameters, initial, _) = _model.Slopes(slot);
        var startSlope = plan.StartSlope.Evaluate(0, _model.InitialValues, [], initial);
        var slope = Array.ConvertAll(plan.RateSlope.Evaluate(0, state, _model.ParameterValues, parameters), value =>
            -value
        );
        if (System.Conservation.Count > 0)
        {
            // The weights of a conserved sum are nearly always constants, and then this difference is exactly zero.
            var shift = 1e-5 * _model.ValueOf(slot);
            var (above, below) = (Shifted(shift), Shifted(-shift));
            foreach (var row in Enumerable.Range(0, state.Length).Where(System.Conservation.Replaces))
            {
                slope[row] =
                    (System.Conservation.Weights[row]?.Dot(startSlope) ?? startSlope[row])
                    - (above[row] - below[row]) / (2 * shift);
            }
        }

        var jacobian = System.At(state).Jacobian;
        var factors = new Lu<double>(state.Length);
        if (!factors.Factor((i, j) => jacobian[i, j]))
            return startSlope;
        factors.Solve(slope);
        return slope;

        double[] Shifted(double by) =>
            new SteadySystem(_model.WithSlots((slot, _model.ValueOf(slot) + by)), plan.Equations, System.Start)
                .At(state)
                .Values;
    }

    private string? Infection(double[] state)
    {
        var rates = _model.Equations.Resting.RateRoutine.Evaluate(0, state, _model.ParameterValues, []);
        return _model
            .Equations.Infected.Where(i => Math.Abs(rates[i]) > 0)
            .Select(i => $"the derivative of {_model.States[i]} is {Numbers.Text(rates[i])} when nobody is infected")
            .FirstOrDefault();
    }

    private string? Endless(double[] state) =>
        System.Conservation.IsTally.Contains(true)
        && System
            .WithEndlessTallies(state)
            .Select(
                (value, i) => double.IsInfinity(value) && !SteadySystem.Of(_model).Conservation.IsTally[i] ? 1.0 : 0
            )
            .ToArray()
            is var endless
        && endless.Contains(1)
            ? Unsettled(endless)
            : null;

    private string Unsettled(double[] rates) =>
        $"without infection {_model.States[rates.Select(Math.Abs).IndexOfMax()]} never settles";

    /// <summary>The part that does not depend on a model's values.</summary>
    private sealed class Plan
    {
        private readonly Expr[] _start;

        private Plan(ModelDefinition definition)
        {
            var (full, graph) = (definition.Equations, definition.Equations.Graph);
            var cure = Rewriter.ReplacingInputs(input =>
                input.DependsOn(Uses.Solution) && definition.IsInfected(full.StateOf(input.Index)) ? graph.Zero : input
            );
            Equations = new Equations(
                graph,
                full.States,
                [.. full.Rates.Select((rate, state) => definition.IsInfected(state) ? graph.Zero : cure.Rewrite(rate))],
                full.Lags,
                full.NonNegative,
                []
            );
            IsLinear = Derivatives
                .Jacobian(Equations.Resting.Rates, Equations.Resting.Inputs)
                .All(entry => !entry.Value.DependsOn(Uses.State));

            _start = cure.Rewrite(full.Inputs[..full.Count]);
            foreach (var infected in full.Infected)
            {
                var sources = Sources(definition, infected);
                var total = graph.Sum(sources.Select(source => full.Inputs[source]));
                foreach (var source in sources)
                {
                    var share =
                        sources.Length == 1
                            ? graph.One
                            : total.Apply(Op.Select, full.Inputs[source] / total, graph.Constant(1.0 / sources.Length));
                    _start[source] += share * full.Inputs[infected];
                }
            }
            Start = new Routine(_start);
        }

        public Equations Equations { get; }
        public bool IsLinear { get; }
        public Routine Start { get; }
        public Routine StartSlope => field ??= Along(_start, Op.State);
        public Routine RateSlope => field ??= Along(Equations.Resting.Rates, Op.Parameter);

        public static Plan Of(Model model) => model.Equations.Derived(_ => new Plan(model.Definition));

        private static Routine Along(Expr[] roots, Op kind) =>
            new(Derivatives.Along(roots, input => input.Op == kind ? input.Graph.Input(Op.Extra, input.Index) : null));

        /// <summary>The uninfected compartments from which flows lead to an infected one.</summary>
        private static int[] Sources(ModelDefinition definition, int infected)
        {
            List<int> reached = [infected];
            for (var i = 0; i < reached.Count; i++)
            {
                if (definition.IsInfected(reached[i]))
                {
                    reached.AddRange(
                        definition
                            .Terms.Where(term => term.To == reached[i])
                            .Select(term => term.From)
                            .OfType<int>()
                            .Except(reached)
                            .ToArray()
                    );
                }
            }

            return [.. reached.Where(state => !definition.IsInfected(state))];
        }
    }
}
