namespace EpiNotebooks;

/// <summary>
/// Values at which formulas are held against the numerical analysis. They are by turns near the model's own, and all
/// below 1, where a share is valid and no term is too small to matter.
/// </summary>
internal sealed class SeededPoints(ExactSystem system)
{
    private const int Wanted = 3;
    private const int MostDraws = 400;

    // All below 1; near the model's own; and below 1 but for those that set the initial state, such as N.
    private const int Kinds = 3;
    private const int MostFailures = 12;
    private const double LeastPlain = 0.03;
    private const double MostPlain = 0.95;

    private Model Own => system.Names.Model;

    /// <summary>
    /// Those that are free to move: not defined from others, and not the size of an index or a population.
    /// </summary>
    public int[] Slots =>
        [
            .. from symbol in system.Names.Parameters
            where system.Names.DefinitionOf(symbol) is null && !symbol.Equals(system.Population)
            where
                !Own.Definition.Requirements.Any(each =>
                    each.Source.FixesShape && each.Source.Condition.Names().Any(name => name.Text == symbol.Name)
                )
            select Own.Definition.Slot(symbol.Name),
        ];

    public static Func<Symbol, double> ValuesOf(Model model, IReadOnlyDictionary<Symbol, double>? variables = null) =>
        symbol =>
            variables?.TryGetValue(symbol, out var value) == true ? value
            : symbol.Equals(Lexicon.Pi) ? Math.PI
            : model.ValueOf(model.Definition.Slot(symbol.Name));

    /// <summary>A few points at which a numerical analysis has an answer, with that answer.</summary>
    /// <exception cref="AnalysisException">It has none at any. The reason is its own.</exception>
    public List<(Model Model, T Found)> Where<T>(Func<Model, bool> suits, Func<Model, T> analyse)
    {
        List<(Model, T)> found = [];
        List<Exception> failures = [];
        foreach (var model in Draws().Where(suits))
        {
            try
            {
                found.Add((model, analyse(model)));
            }
            catch (Exception error) when (error is AnalysisException or InputException or SimulationException)
            {
                failures.Add(error);
            }
            if (found.Count == Wanted || failures.Count == MostFailures)
                break;
        }
        return found.Count == 0 && failures.Count > 0 ? throw new AnalysisException(failures[0].Message) : found;
    }

    private IEnumerable<Model> Draws()
    {
        var (random, slots) = (Seeds.Generator(1), Slots);
        var inStart = system
            .States.SelectMany((_, state) => system.Names.InitialValue(state).Symbols)
            .Select(each => each.Name)
            .ToHashSet();
        for (var draw = 0; draw < MostDraws; draw++)
        {
            var model = Own.WithSlots([.. slots.Select(slot => (slot, Value(slot, draw % Kinds)))]);
            if (model.InitialValues.Zip(model.Equations.NonNegative).All(each => each.First >= 0 || !each.Second))
                yield return model;
        }

        double Value(int slot, int kind)
        {
            var (own, share) = (Own.ValueIfAny(slot), random.NextDouble());
            var plain = LeastPlain * Math.Pow(MostPlain / LeastPlain, share);
            var setsStart = inStart.Contains(Own.Definition.SlotName(slot));
            var isPlain = kind == 0 || kind == 2 && !setsStart;
            if (double.IsNaN(own))
                return setsStart && !isPlain ? Math.Pow(100, kind + 1) * plain : plain;
            if (own == 0 || isPlain)
                return own < 0 ? -plain : plain;

            // A share stays below 1.
            return own * double.Lerp(0.5, own is > 0 and <= 1 ? Math.Min(2, 1 / own) : 2, share);
        }
    }
}
