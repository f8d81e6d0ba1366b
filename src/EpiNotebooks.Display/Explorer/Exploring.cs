using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>
/// Makes sliders. For up to eight, the compiler also passes the code that gave the model, for "Copy as C#". It cannot
/// do that beside a params array, so those overloads list their arguments.
/// </summary>
public static class Exploring
{
    private const int UsualSliders = 8;
    private const double UsualEnd = 365;

    /// <summary>
    /// A slider for each parameter or initial value, from a tenth to ten times its value. A delay, or a value of 0,
    /// goes from 0. A name with an index gets one for each group.
    /// </summary>
    public static Explorer Explore(this Model model, params string[] names) => Create(model, names, source: null);

    /// <summary>Sliders over these ranges. A positive range of a factor 30 or more is logarithmic.</summary>
    public static Explorer Explore(
        this Model model,
        (string Name, double From, double To) first,
        params (string Name, double From, double To)[] more
    ) => Create(model, [first, .. more], source: null);

#pragma warning disable RS0026 // The types of their arguments tell these two apart.

    /// <inheritdoc cref="Explore(Model, string[])"/>
    /// <remarks>Leave out the last two arguments. The fence keeps a ninth name from becoming the source.</remarks>
    [OverloadResolutionPriority(1)]
    public static Explorer Explore(
        this Model model,
        string? first = null,
        string? second = null,
        string? third = null,
        string? fourth = null,
        string? fifth = null,
        string? sixth = null,
        string? seventh = null,
        string? eighth = null,
        ValueTuple fence = default,
        [CallerArgumentExpression(nameof(model))] string? source = null
    )
    {
        string?[] names = [first, second, third, fourth, fifth, sixth, seventh, eighth];
        return Create(model, [.. names.OfType<string>()], source);
    }

    /// <summary>Sliders over these ranges. A positive range of a factor 30 or more is logarithmic.</summary>
    [OverloadResolutionPriority(1)]
    public static Explorer Explore(
        this Model model,
        (string Name, double From, double To) first,
        (string Name, double From, double To) second = default,
        (string Name, double From, double To) third = default,
        (string Name, double From, double To) fourth = default,
        (string Name, double From, double To) fifth = default,
        (string Name, double From, double To) sixth = default,
        (string Name, double From, double To) seventh = default,
        (string Name, double From, double To) eighth = default,
        [CallerArgumentExpression(nameof(model))] string? source = null
    )
    {
        (string Name, double, double)[] more = [second, third, fourth, fifth, sixth, seventh, eighth];
        return Create(model, [first, .. more.Where(range => range.Name is not null)], source);
    }

#pragma warning restore RS0026

    private static Explorer Create(Model model, string[] names, string? source)
    {
        var chosen = names.Length > 0 ? names.SelectMany(name => ForEachGroup(model, name)) : UsualNames(model);
        return Create(model, [.. chosen.Select(name => UsualRange(model, name))], source);
    }

    /// <summary>Those that all groups share come first, or one contact matrix would take every place.</summary>
    private static IEnumerable<string> UsualNames(Model model) =>
        model
            .Parameters.Keys.OrderBy(name => Names.Family(name) != name)
            .Where(name => !FixesShape(model, model.Definition.Slot(name)))
            .Take(UsualSliders);

    private static string[] ForEachGroup(Model model, string name) =>
        model.Definition.Lowered.Families.Find(name)?.Elements ?? [name];

    /// <summary>Whether the number of groups or stages follows from a value.</summary>
    private static bool FixesShape(Model model, int slot)
    {
        Expr[] shapes =
        [
            .. model.Definition.Requirements.Where(each => each.Source.FixesShape).Select(each => each.Holds),
        ];
        if (shapes.Length == 0)
            return false;
        var moved = model.WithSlots((slot, Math.PI * (1 + Math.Abs(model.ValueOf(slot)))));
        return new Routine(shapes).Evaluate(0, [], moved.ParameterValues, []).Contains(0);
    }

    /// <summary>Its range takes in the model's own value.</summary>
    private static ParameterRange Slider(Model model, (string Name, double From, double To) given)
    {
        var slot = model.Definition.Slot(given.Name);
        var name = ModelScript.ShownName(model.Definition.SlotName(slot));
        if (FixesShape(model, slot))
        {
            throw new InputException(
                $"{name} sets a number of groups or stages, so it can have no slider. Change it in the model's text"
            );
        }
        var (range, own) = (ParameterRange.Of(model, given), model.ValueOf(slot));
        return new(slot, name, Math.Min(range.Low, own), Math.Max(range.High, own));
    }

    /// <summary>I, or else the last infected compartment, summed over its groups and stages.</summary>
    private static string UsualQuantity(Model model)
    {
        var compartments = model.Definition.Shown.Compartments;
        return compartments.Contains("I") ? "I" : compartments.LastOrDefault(IsInfected, compartments[0]);

        bool IsInfected(string name) => model.Definition.StatesOf(name).Any(model.Equations.Infected.Contains);
    }

    private static Explorer Create(Model model, (string Name, double From, double To)[] ranges, string? source)
    {
        model.RequireInputs();
        var sliders = ranges
            .SelectMany(range => ForEachGroup(model, range.Name).Select(name => range with { Name = name }))
            .Select(range => Slider(model, range))
            .DistinctBy(range => range.Slot);
        return new Explorer(model, [.. sliders], UsualQuantity(model), UsualEnd, CSharpSource.AsReceiver(source));
    }

    private static (string, double, double) UsualRange(Model model, string name)
    {
        var slot = model.Definition.Slot(name);
        var value = model.ValueOf(slot);
        var slopes = model.Slopes(slot);
        var delays = slopes.Delays.Concat(model.Equations.Feeds.Select(feed => slopes.Parameters[feed.DelayIndex]));
        return delays.Any(slope => slope != 0) ? (name, 0, value > 0 ? 3 * value : 20)
            : value > 0 ? (name, value / 10, value * 10)
            : value < 0 ? (name, 2 * value, 0)
            : (name, 0, 1);
    }
}
