namespace EpiNotebooks;

/// <summary>A flow as a random event that moves one individual. −1 stands for outside the model.</summary>
internal readonly record struct Jump(int From, int To, bool IsInfection);

/// <summary>What is kept of one random run.</summary>
internal sealed class RandomPath(int readings)
{
    /// <summary>The state at each time of reading so far.</summary>
    public List<double[]> States { get; } = new(readings);

    public double Infections { get; set; }
}

/// <summary>A model's flows as random events.</summary>
internal sealed class JumpProcess
{
    private const double LargestCount = 1e15;

    public JumpProcess(Model model, double[] times)
    {
        Check(model);
        var (terms, equations) = (model.Definition.Terms, model.Solving);
        (Model, Times) = (model, times);
        Initial = Array.ConvertAll(model.InitialValues, Math.Round);
        var infections = model.Definition.Infections.ToHashSet();
        Flows = [.. terms.Select(term => new Jump(term.From ?? -1, term.To ?? -1, infections.Contains(term)))];

        var rates = Formulas = Array.ConvertAll(terms, RateOf);
        Rates = new Routine(rates);
        LeapLimit = LeapLimit.For([.. terms.Select(term => model.WithoutZeroDelays(term.Rate))]);
        TotalInTime = rates.Any(rate => rate.DependsOn(Uses.Time)) ? new Routine([equations.Graph.Sum(rates)]) : null;
        Expr[] conditions = [.. equations.Events.Select(rule => rule.Condition).OfType<Expr>()];
        Conditions = new Routine(conditions);
        ConditionsInTime =
        [
            .. conditions
                .Where(condition => condition.DependsOn(Uses.Time))
                .Select(condition => new Routine([condition])),
        ];
        Influential = [.. Expr.Walk(rates).Where(node => node.Op == Op.State).Select(node => node.Index)];

        // Nobody can leave an empty compartment, whatever the formula says.
        Expr RateOf(Term term)
        {
            var rate = model.WithoutZeroDelays(term.Rate);
            return term.From is { } from ? Expr.If(equations.Inputs[from] > 0, rate, equations.Graph.Zero) : rate;
        }
    }

    public Model Model { get; }

    /// <summary>When the state is recorded.</summary>
    public double[] Times { get; }

    public double[] Initial { get; }

    public Jump[] Flows { get; }

    /// <summary>The rate of each flow.</summary>
    public Expr[] Formulas { get; }

    public Routine Rates { get; }

    public LeapLimit? LeapLimit { get; }

    /// <summary>The sum of the rates; null unless they depend on time.</summary>
    public Routine? TotalInTime { get; }

    /// <summary>That of each event that has one.</summary>
    public Routine Conditions { get; }

    /// <summary>Those that can change while the state does not.</summary>
    public Routine[] ConditionsInTime { get; }

    /// <summary>The states that some rate depends on.</summary>
    public int[] Influential { get; }

    private static void Check(Model model)
    {
        if (model.Definition.Lowered.Stays is [var stay, ..])
        {
            throw new InputException(
                $"a stochastic run cannot keep the fixed duration of {stay.State.Text}. "
                    + $"Give it stages, as in: {SyntaxText.Duration(stay.Exit)} in 20 stages"
            );
        }
        if (model.Definition.Terms.FirstOrDefault(term => !term.IsFlow) is { } smooth)
        {
            throw new InputException(
                $"a stochastic run needs flows only, but the model has {model.States[smooth.To!.Value]}' = …. "
                    + "Write it as flows in and out"
            );
        }
        if (model.Delays.Any(delay => delay > 0) || model.Definition.DelaysChange)
            throw new InputException("a stochastic run needs a model with no delay. Set the delays to 0");
        foreach (
            var (name, value) in model.InitialState.Where(each => each.Value is < 0 or (> 0 and < 1) or > LargestCount)
        )
        {
            throw new InputException(
                $"a stochastic run counts individuals, but {name} starts at {Numbers.Text(value)}. "
                    + "Write the model in people, not in shares"
            );
        }
    }
}
