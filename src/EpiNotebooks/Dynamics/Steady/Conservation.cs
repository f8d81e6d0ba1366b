namespace EpiNotebooks;

/// <summary>
/// What makes a model's steady equations dependent: sums of states that never change, and states that only keep a
/// tally.
/// </summary>
internal sealed class Conservation
{
    private static readonly Memo<Equations, Expansion> Expansions = new(equations => new(equations.Resting));

    // What is left of terms that cancel, against their size.
    private const double Rounding = 1e-14;

    /// <summary>
    /// Where it can, a sum replaces the equation of a state that is neither infected nor marked as absent.
    /// </summary>
    public Conservation(Equations equations, double[] parameters, bool[]? absent = null)
    {
        var expansion = Expansions.Of(equations);
        var coefficients = expansion.Coefficients.Evaluate(0, [], parameters, []);
        IsTally = Tallies(equations.Count, expansion, coefficients);

        Weights = new double[]?[equations.Count];
        for (var i = 0; i < Weights.Length; i++)
        {
            var unit = new double[Weights.Length];
            unit[i] = 1;
            Weights[i] = unit;
        }
        var dropFirst = Enumerable.Range(0, equations.Count).OrderBy(Rank).ToList();
        foreach (var (_, uses) in expansion.Products)
            KeepThoseThatCancel(uses, coefficients, dropFirst);
        Count = Enumerable.Range(0, equations.Count).Count(Replaces);

        // The later a state comes, the likelier its equation is the one that a sum replaces.
        int Rank(int state)
        {
            if (absent?[state] == true)
                return 0;
            if (equations.Infected.Contains(state))
                return 1;
            return IsTally[state] ? 3 : 2;
        }
    }

    /// <summary>
    /// For each conserved sum, its weights, under the state whose equation it replaces. Null under the other states.
    /// </summary>
    public double[]?[] Weights { get; }

    /// <summary>Whether nothing depends on a state, not even itself, as with a running total of cases.</summary>
    public bool[] IsTally { get; }

    /// <summary>How many equations are replaced. Each gives an eigenvalue 0 that says nothing of stability.</summary>
    public int Count { get; }

    public bool Replaces(int row) => Weights[row] is not null || IsTally[row];

    /// <summary>
    /// One step of Gaussian elimination: of the sums that are left, keeps the combinations in which a product cancels.
    /// </summary>
    private void KeepThoseThatCancel(ProductUse[] uses, double[] coefficients, List<int> left)
    {
        double[]? pivot = null;
        var pivotState = 0;
        var pivotExcess = 0.0;
        foreach (var state in left)
        {
            var weights = Weights[state]!;
            var excess = 0.0;
            var size = 0.0;
            foreach (var (row, coefficient) in uses)
            {
                var term = weights[row] * coefficients[coefficient];
                excess += term;
                size += Math.Abs(term);
            }
            if (Math.Abs(excess) <= Rounding * size)
                continue;

            if (pivot is null)
            {
                pivot = weights;
                pivotState = state;
                pivotExcess = excess;
            }
            else
            {
                Subtract(weights, excess / pivotExcess, pivot);
            }
        }
        if (pivot is null)
            return;
        Weights[pivotState] = null;
        left.Remove(pivotState);
    }

    private static void Subtract(double[] weights, double factor, double[] pivot)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            var rest = weights[i] - factor * pivot[i];
            weights[i] = Math.Abs(rest) > Rounding * Math.Abs(weights[i]) ? rest : 0;
        }
    }

    private static bool[] Tallies(int count, Expansion expansion, double[] coefficients)
    {
        var tallies = new bool[count];
        var found = true;
        while (found)
        {
            var needed = new bool[count];
            foreach (var (states, uses) in expansion.Products)
            {
                if (!Array.Exists(uses, use => !tallies[use.Row] && coefficients[use.Coefficient] != 0))
                    continue;
                foreach (var state in states)
                    needed[state] = true;
            }
            found = false;
            for (var i = 0; i < count; i++)
            {
                if (needed[i] || tallies[i])
                    continue;
                tallies[i] = true;
                found = true;
            }
        }
        return tallies.Contains(false) ? tallies : new bool[count];
    }
}
