namespace EpiNotebooks;

/// <summary>A model's flows as random events, each of which moves one individual.</summary>
internal sealed class JumpProcess
{
    public JumpProcess(Model model, double[] times)
    {
        var (terms, graph) = (model.Definition.Terms, model.Equations.Graph);
        if (terms.FirstOrDefault(term => !term.IsFlow) is { } smooth)
        {
            throw new InputException(
                $"a stochastic run needs flows only, but the model has {model.States[smooth.To!.Value]}' = …. Write it as flows in and out"
            );
        }

        if (model.Delays.Any(delay => delay > 0))
            throw new InputException("a stochastic run needs a model with no delay. Set the delays to 0");
        foreach (var (name, value) in model.InitialState.Where(each => each.Value is < 0 or (> 0 and < 1) or > 1e15))
        {
            throw new InputException(
                $"a stochastic run counts individuals, but {name} starts at {Numbers.Text(value)}. Write the model in people, not in shares"
            );
        }

        (Model, Times, Initial) = (model, times, Array.ConvertAll(model.InitialValues, Math.Round));
        Flows = [.. terms.Select(term => (term.From ?? -1, term.To ?? -1, model.Definition.Infections.Contains(term)))];
        // Nobody can leave an empty compartment, whatever the formula says.
        var rates = terms
            .Select(term => model.WithoutZeroDelays(term.Rate))
            .Select(
                (rate, flow) =>
                    terms[flow].From is { } from
                        ? model.Equations.Inputs[from].Apply(Op.Above).Apply(Op.Select, rate, graph.Zero)
                        : rate
            )
            .ToArray();
        Rates = new Routine(rates);
        TotalInTime = rates.Any(rate => rate.DependsOn(Uses.Time)) ? new Routine([graph.Sum(rates)]) : null;
        Influential = [.. Expr.Walk(rates).Where(node => node.Op == Op.State).Select(node => node.Index)];
        Stops = Schedule.Times(model.Solving.Derived(each => new SwitchedRates(each)), model.ParameterValues, times);
    }

    public Model Model { get; }

    /// <summary>When the state is recorded.</summary>
    public double[] Times { get; }

    /// <summary>Those times, and the switches in time.</summary>
    public double[] Stops { get; }

    public double[] Initial { get; }

    /// <summary>−1 stands for outside the model.</summary>
    public (int From, int To, bool IsInfection)[] Flows { get; }

    public Routine Rates { get; }

    /// <summary>The sum of the rates; null unless they depend on time.</summary>
    public Routine? TotalInTime { get; }

    /// <summary>The states that some rate depends on.</summary>
    public int[] Influential { get; }
}
