namespace EpiNotebooks;

/// <summary>A quantity, and the most that it or its integral may be.</summary>
internal sealed record Limit(string Role, string Quantity, double Most)
{
    public static Limit? Of(string role, (string Quantity, double Most)? given) =>
        given is not var (quantity, most) ? null
        : double.IsFinite(most) ? new Limit(role, quantity, most)
        : throw new InputException($"the {role} is {Numbers.Text(most)}, but must be a finite number");

    /// <summary>For messages: the cap of 0.2 on I.</summary>
    public override string ToString() => $"the {Role} of {Numbers.Text(Most)} on {Names.Shortened(Quantity)}";
}

/// <summary>What a best plan is asked for. It is valid once constructed.</summary>
internal sealed class ControlProblem
{
    private const int MostControls = 32;

    // The derivatives take a time that grows as the cube of the states.
    private const int MostStates = 200;

    public ControlProblem(
        Model model,
        IEnumerable<(string Name, double From, double To)> controls,
        double until,
        string cost,
        Limit? budget,
        Limit? cap
    )
    {
        if (!(until > 0 && double.IsFinite(until)))
            throw new InputException($"the end time (until) is {Numbers.Text(until)}, but must be finite and above 0");
        (Model, Until, Cost, Budget, Cap) = (model, until, cost, budget, cap);
        if (model.Equations.Count > MostStates)
        {
            throw new InputException(
                $"the model has {model.Equations.Count} states, with its groups and stages, "
                    + $"but a best plan can be found for at most {MostStates}"
            );
        }
        Controls =
        [
            .. from control in controls
            from name in model.Definition.Lowered.Families.Find(control.Name)?.Elements ?? [control.Name]
            select ParameterRange.Of(model, control with { Name = ParameterName(model.Definition, name) }),
        ];
        if (Controls.Length is 0 or > MostControls)
            throw new InputException($"there are {Controls.Length} controls, but there must be 1 to {MostControls}");
        foreach (var repeated in Controls.GroupBy(control => control.Name).Where(group => group.Count() > 1))
            throw new InputException($"the control {repeated.Key} is given twice");
        model.RequireInputs();
        var checks = Array.ConvertAll(Controls, control => new ControlChecks(this, control));
        Warnings = [.. checks.SelectMany(each => each.Warnings())];
        IsSteep =
        [
            .. checks.Zip(Controls, (each, control) => (each.IsSteepAt(control.Low), each.IsSteepAt(control.High))),
        ];
    }

    public Model Model { get; }
    public ParameterRange[] Controls { get; }
    public double Until { get; }
    public string Cost { get; }
    public Limit? Budget { get; }
    public Limit? Cap { get; }
    public string[] Warnings { get; }

    /// <summary>For each control, the bounds at which its effect has an infinite slope, as that of √u has at 0.</summary>
    public (bool AtLow, bool AtHigh)[] IsSteep { get; }

    /// <summary>The cost, and then the budget's quantity.</summary>
    public string[] Integrands => Budget is null ? [Cost] : [Cost, Budget.Quantity];

    public string[] Quantities => Cap is null ? Integrands : [.. Integrands, Cap.Quantity];

    /// <summary>The budget, and then the cap.</summary>
    public Limit[] Limits => [.. new[] { Budget, Cap }.OfType<Limit>()];

    /// <summary>The name of a control as a model declares it.</summary>
    public static string ParameterName(ModelDefinition definition, string typed)
    {
        var other = definition.Find(typed)?.Kind switch
        {
            NameKind.State => "a state",
            NameKind.Let => "a formula (let)",
            NameKind.Input => "an input",
            _ => null,
        };
        return other is null
            ? definition.SlotName(definition.Slot(typed))
            : throw new InputException(
                $"{typed} is {other}, but a control must be a parameter. "
                    + "Declare one, as in 'param u = 0', and use it in a rate"
            );
    }
}
