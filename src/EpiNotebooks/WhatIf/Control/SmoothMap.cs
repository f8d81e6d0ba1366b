namespace EpiNotebooks;

/// <summary>All that a <see cref="Routine"/> reads.</summary>
internal readonly record struct Arguments(double Time, double[] Inputs, double[] Parameters, double[] Extra)
{
    public double[] For(Routine routine) => routine.Evaluate(Time, Inputs, Parameters, Extra);
}

/// <summary>The node on a <see cref="ChainTape"/> of each of some <see cref="Arguments"/>.</summary>
internal readonly record struct ArgumentNodes(int Time, int[] Inputs, int[] Parameters)
{
    public int Of(Expr variable) =>
        variable.Op switch
        {
            Op.Time => Time,
            Op.Parameter => Parameters[variable.Index],
            _ => Inputs[variable.Index],
        };
}

/// <summary>Some expressions with their first and second derivatives, as a step of the chain rule.</summary>
internal sealed class SmoothMap
{
    private readonly Routine _values;
    private readonly Routine _slopes;
    private readonly Routine _curvatures;
    private readonly (int Output, Expr Variable)[] _slopePlaces;
    private readonly (Expr First, Expr Second)[] _curvaturePlaces;

    /// <param name="outputs">The expressions.</param>
    /// <param name="varies">Whether an input of theirs can depend on the plan.</param>
    /// <param name="extras">The length of <see cref="Arguments.Extra"/>. A weight for each output follows that.</param>
    public SmoothMap(Expr[] outputs, Func<Expr, bool> varies, int extras)
    {
        var graph = outputs[0].Graph;
        Expr[] variables = [.. Expr.Walk(outputs).Where(node => node.IsInput && varies(node))];
        var slopes = Derivatives.Jacobian(outputs, variables);
        var weighted = Enumerable.Repeat(graph.Zero, variables.Length).ToArray();
        foreach (var (output, variable, slope) in slopes)
            weighted[variable] += graph.Input(Op.Extra, extras + output).Apply(Op.Chain, slope);
        var curvatures = Derivatives.Jacobian(weighted, variables);

        _values = new Routine(outputs);
        _slopes = new Routine([.. slopes.Select(entry => entry.Value)]);
        _curvatures = new Routine([.. curvatures.Select(entry => entry.Value)]);
        _slopePlaces = [.. slopes.Select(entry => (entry.Row, variables[entry.Column]))];
        _curvaturePlaces = [.. curvatures.Select(entry => (variables[entry.Column], variables[entry.Row]))];
    }

    /// <summary>The derivatives that are not identically zero.</summary>
    public ReadOnlySpan<(int Output, Expr Variable)> SlopePlaces => _slopePlaces;

    public double[] Values(Arguments at) => at.For(_values);

    /// <summary>The value for each of the <see cref="SlopePlaces"/>. That of a root at 0 counts as 0.</summary>
    public double[] Slopes(Arguments at)
    {
        var slopes = at.For(_slopes);
        return slopes.AllFinite() ? slopes : Array.ConvertAll(slopes, FiniteOrZero);
    }

    /// <summary>Puts the outputs on a tape, and returns their nodes.</summary>
    public int[] Record(ChainTape tape, Arguments at, ArgumentNodes nodes)
    {
        var slopes = Slopes(at);
        var outputs = new int[_values.Results.Length];
        var links = new Link[slopes.Length];
        for (var output = 0; output < outputs.Length; output++)
        {
            for (var i = 0; i < slopes.Length; i++)
                links[i] = new(nodes.Of(_slopePlaces[i].Variable), _slopePlaces[i].Output == output ? slopes[i] : 0);
            outputs[output] = tape.Sum(links);
        }
        if (_curvaturePlaces.Length > 0)
        {
            tape.Bends(
                (weights, hessian) =>
                    AddCurvature(tape, at, nodes, Array.ConvertAll(outputs, node => weights[node]), hessian)
            );
        }
        return outputs;
    }

    /// <summary>Adds the curvature of a weighted sum of the outputs to a Hessian by the tape's variables.</summary>
    public void AddCurvature(ChainTape tape, Arguments at, ArgumentNodes nodes, double[] weights, double[][] hessian)
    {
        if (weights.MaxNorm() == 0)
            return;
        var curvatures = (at with { Extra = [.. at.Extra, .. weights] }).For(_curvatures);
        Span<double> partners = stackalloc double[hessian.Length];
        var length = 0;
        for (var i = 0; i < curvatures.Length; i++)
        {
            var (first, second) = _curvaturePlaces[i];
            var partner = tape.Gradient(nodes.Of(second));
            RowOperations.Add(partners, FiniteOrZero(curvatures[i]), partner);
            length = Math.Max(length, partner.Length);
            if (i + 1 < curvatures.Length && _curvaturePlaces[i + 1].First == first)
                continue;
            RowOperations.AddOuter(hessian, 1, tape.Gradient(nodes.Of(first)), partners[..length]);
            partners[..length].Clear();
            length = 0;
        }
    }

    private static double FiniteOrZero(double value) => double.IsFinite(value) ? value : 0;
}
