namespace EpiNotebooks;

/// <summary>
/// What makes a model's steady equations dependent: sums of states that never change, and states that only keep a
/// tally.
/// </summary>
internal sealed class Conservation
{
    /// <summary>
    /// Where it can, a sum replaces the equation of a state that is neither infected nor marked as absent.
    /// </summary>
    public Conservation(Equations equations, double[] parameters, bool[]? absent = null)
    {
        var expansion = equations.Derived(each => new Expansion(each.Resting));
        var coefficients = expansion.Coefficients.Evaluate(0, [], parameters, []);
        IsTally = Tallies(equations.Count, expansion, coefficients);

        Weights = new double[]?[equations.Count];
        for (var i = 0; i < Weights.Length; i++)
            (Weights[i] = new double[Weights.Length])[i] = 1;
        var dropFirst = Enumerable
            .Range(0, equations.Count)
            .OrderBy(state =>
                absent?[state] == true ? -1
                : equations.Infected.Contains(state) ? 0
                : IsTally[state] ? 2
                : 1
            )
            .ToList();
        foreach (var (_, uses) in expansion.Products)
            KeepThoseThatCancel(uses, coefficients, dropFirst);
        Count = Enumerable.Range(0, equations.Count).Count(Replaces);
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
    private void KeepThoseThatCancel((int Row, int Coefficient)[] uses, double[] coefficients, List<int> left)
    {
        (double[] Weights, double Excess)? dropped = null;
        for (var place = 0; place < left.Count; place++)
        {
            var weights = Weights[left[place]]!;
            double excess = 0,
                size = 0;
            foreach (var (row, coefficient) in uses)
            {
                (excess, size) = (
                    excess + weights[row] * coefficients[coefficient],
                    size + Math.Abs(weights[row] * coefficients[coefficient])
                );
            }

            if (Math.Abs(excess) <= 1e-14 * size)
                continue;
            if (dropped is var (pivot, pivotExcess))
            {
                for (var i = 0; i < weights.Length; i++)
                {
                    weights[i] =
                        weights[i] - excess / pivotExcess * pivot[i] is var rest
                        && Math.Abs(rest) > 1e-14 * Math.Abs(weights[i])
                            ? rest
                            : 0;
                }

                continue;
            }
            (dropped, Weights[left[place]]) = ((weights, excess), null);
            left.RemoveAt(place--);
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
                if (!needed[i] && !tallies[i])
                    tallies[i] = found = true;
            }
        }
        return tallies.Contains(false) ? tallies : new bool[count];
    }
}
