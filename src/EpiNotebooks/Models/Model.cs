using System.Collections.Concurrent;
using System.Text;

namespace EpiNotebooks;

/// <summary>
/// A model with values for its parameters and initial state. It is immutable, and safe to share between threads.
/// </summary>
public sealed class Model
{
    // By slot (see ModelDefinition.Values): the value that was set, and 1 if one was.
    private readonly double[] _given;
    private readonly double[] _isGiven;

    private ConcurrentDictionary<Type, object>? _results;

    private Model(ModelDefinition definition, double[] given, double[] isGiven)
    {
        (Definition, _given, _isGiven) = (definition, given, isGiven);
        var values = definition.Values.Evaluate(0, [], given, isGiven);
        ParameterValues = values[..definition.Parameters.Length];
        InitialValues = values[definition.Parameters.Length..given.Length];
        Delays = values[given.Length..];
    }

    /// <summary>The text that the model was read from. It does not show values set by <see cref="With"/>.</summary>
    public string Text => Definition.Text;

    /// <summary>The names of the states, in output order.</summary>
    public IReadOnlyList<string> States => Definition.States.AsReadOnly();

    public NamedValues Parameters => new(Definition.Parameters, ParameterValues);
    public NamedValues InitialState => new(Definition.States, InitialValues);

    internal ModelDefinition Definition { get; }
    internal Equations Equations => Definition.Equations;
    internal double[] ParameterValues { get; }
    internal double[] InitialValues { get; }

    /// <summary>The delay of each lag.</summary>
    internal double[] Delays { get; }

    /// <summary>
    /// The equations for a solver. A state read at a delay of 0 is the present state, so a switch on it can hold the
    /// solution.
    /// </summary>
    internal Equations Solving =>
        field ??= !Delays.Contains(0)
            ? Equations
            : Equations.Derived(
                all => new Equations(
                    all.Graph,
                    all.States,
                    [.. all.Rates.Select(WithoutZeroDelays)],
                    Delays.All(delay => delay == 0) ? [] : all.Lags,
                    all.NonNegative,
                    all.Infected
                ),
                string.Concat(Delays.Select(delay => delay == 0 ? '0' : '1'))
            );

    /// <summary>A name, or any expression in the model's names such as "β*S/γ", at the initial state.</summary>
    public double this[string expression] => Evaluate(expression, InitialValues);

    /// <exception cref="InputException">
    /// The text is not a valid model; the message gives the line, column and cause.
    /// </exception>
    public static Model Parse(string text)
    {
        if (Encoding.UTF8.GetByteCount(text) > Limits.ModelBytes)
            throw Limits.ModelTooLong();
        var definition = Binder.Bind(text);
        var slots = definition.Parameters.Length + definition.States.Length;
        return new Model(definition, new double[slots], new double[slots]).Checked();
    }

    /// <summary>Reads a .epi file in UTF-8 or UTF-16.</summary>
    public static Model Load(string path)
    {
        try
        {
            return Parse(ModelFile.Read(path));
        }
        catch (InputException error) when (error is { Cause: { } cause, Line: { } line, Column: { } column })
        {
            throw new InputException(cause, line, column, path);
        }
    }

    /// <summary>
    /// The same model with other parameters, or other initial values for states. Values defined from them follow,
    /// unless they were set themselves. Nothing is recompiled.
    /// </summary>
    public Model With(params (string Name, double Value)[] values) =>
        WithSlots([.. values.Select(each => (Definition.Slot(each.Name), each.Value))]).Checked();

    /// <summary>This model with more statements, such as a flow or a let. Values that were set stay set.</summary>
    public Model Extend(string statements)
    {
        var kept = Enumerable
            .Range(0, _given.Length)
            .Where(IsSet)
            .Select(slot => (Definition.SlotName(slot), _given[slot]));
        try
        {
            return Parse(Text + "\n" + statements).With([.. kept]);
        }
        catch (InputException error) when (error is { Cause: { } cause, Column: { } column } && error.Line > LineCount)
        {
            throw new InputException(cause, error.Line.Value - LineCount, column, "the added text");
        }
    }

    /// <summary>The differential equations as a LaTeX aligned block.</summary>
    public string ToLatex() => Latex.Equations(Definition);

    public override string ToString() =>
        $"Model of {string.Join(", ", States)}" + (ParameterValues.Length == 0 ? "" : $" with {Parameters}");

    /// <summary>Unchecked, since continuation may try a value just outside the valid range.</summary>
    internal Model WithSlots(params ReadOnlySpan<(int Slot, double Value)> values)
    {
        double[] given = [.. _given],
            isGiven = [.. _isGiven];
        foreach (var (slot, value) in values)
            (given[slot], isGiven[slot]) = (value, 1);
        return new Model(Definition, given, isGiven);
    }

    internal Model Redefined(ModelDefinition definition) => new(definition, _given, _isGiven);

    /// <summary>Copies of what was set and whether it was, by slot, for <see cref="ModelDefinition.Values"/>.</summary>
    internal (double[] Given, double[] IsGiven) Settings() => ([.. _given], [.. _isGiven]);

    /// <summary>A result that depends on the model alone, computed when it is first asked for.</summary>
    internal T Cached<T>(Func<Model, T> compute)
        where T : class =>
        (T)
            LazyInitializer
                .EnsureInitialized(ref _results, () => new(concurrencyLevel: 1, capacity: 3))
                .GetOrAdd(typeof(T), _ => compute(this));

    internal Expr WithoutZeroDelays(Expr expression) =>
        !Delays.Contains(0)
            ? expression
            : Rewriter
                .ReplacingInputs(input =>
                    input.Op == Op.Lag && Delays[input.Index - Equations.Count] == 0
                        ? Equations.Inputs[Equations.StateOf(input.Index)]
                        : input
                )
                .Rewrite(expression);

    internal bool IsSet(int slot) => _isGiven[slot] != 0;

    internal double ValueOf(int slot) =>
        slot < ParameterValues.Length ? ParameterValues[slot] : InitialValues[slot - ParameterValues.Length];

    /// <summary>
    /// The exact derivatives of all parameters, initial values and delays with respect to the value in one slot.
    /// </summary>
    internal (double[] Parameters, double[] Initial, double[] Delays) Slopes(int slot)
    {
        double[] direction = new double[_given.Length],
            given = [.. _given],
            isGiven = [.. _isGiven];
        (direction[slot], given[slot], isGiven[slot]) = (1, ValueOf(slot), 1);
        var slopes = Definition.ValueSlopes.Evaluate(0, direction, given, isGiven);
        return (slopes[..ParameterValues.Length], slopes[ParameterValues.Length..given.Length], slopes[given.Length..]);
    }

    internal double Evaluate(string expression, double[] state)
    {
        var quantity = Definition.Quantity(expression);
        return Equations
            .Derived(_ => new Routine([quantity]), quantity)
            .Evaluate(0, Equations.AtRest(state), ParameterValues, [])[0];
    }

    private int LineCount => (Text + "\n").ReplaceLineEndings("\n").Count('\n');

    internal Model Checked()
    {
        // A value that was set is the likelier cause, so it is named before those that follow from it.
        var faulty = Enumerable
            .Range(0, _given.Length)
            .Where(slot => !double.IsFinite(ValueOf(slot)))
            .OrderBy(slot => !IsSet(slot));
        foreach (var slot in faulty)
        {
            var name = Definition.Find(Definition.SlotName(slot))!.Name;
            var cause =
                $"{(slot < ParameterValues.Length ? "parameter" : "the initial value of")} {name.Quoted} is "
                + $"{Numbers.Text(ValueOf(slot))}, but must be a finite number";
            throw IsSet(slot) ? new InputException(cause) : name.Error(cause);
        }
        foreach (
            var (lag, delay) in Equations
                .Lags.Zip(Delays)
                .Where(each => !(each.Second >= 0 && double.IsFinite(each.Second)))
        )
        {
            var names = Expr.Walk([lag.Delay])
                .Where(node => node.Op == Op.Parameter)
                .Select(node => Definition.Parameters[node.Index] + " ");
            throw lag.At.Error(
                $"the delay {string.Join("and ", names)}of {lag.At.Quoted} is {Numbers.Text(delay)}, but must be finite and not negative"
            );
        }
        return this;
    }
}
