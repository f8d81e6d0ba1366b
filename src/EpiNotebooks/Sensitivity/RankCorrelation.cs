using MathNet.Numerics.Statistics;

namespace EpiNotebooks;

/// <summary>
/// Partial rank correlations of any number of outputs with one set of inputs. Tied values share their average rank.
/// </summary>
internal sealed class RankCorrelation
{
    private const double Negligible = 1e-10;
    private const double Normal95 = 1.96;

    private readonly IReadOnlyList<string> _names;
    private readonly double[]?[] _ranks;
    private readonly double[,] _among;

    public RankCorrelation(IReadOnlyList<string> names, double[][] inputs)
    {
        _names = names;
        _ranks = Array.ConvertAll(inputs, UnitRanks);

        // The last row and column are left for an output.
        _among = new double[inputs.Length + 1, inputs.Length + 1];
        for (var i = 0; i < inputs.Length; i++)
        {
            for (var j = 0; j <= i; j++)
                _among[i, j] = _among[j, i] = Correlation(_ranks[i], _ranks[j]);
        }
    }

    public Estimate[] With(double[] output)
    {
        var ranks = UnitRanks(output);
        var last = _ranks.Length;
        var matrix = (double[,])_among.Clone();
        for (var i = 0; i <= last; i++)
            matrix[i, last] = matrix[last, i] = Correlation(i < last ? _ranks[i] : ranks, ranks);
        return [.. _names.Select(Of)];

        Estimate Of(string name, int input)
        {
            var needed = last + 4;
            if (output.Length < needed)
                return Estimate.Undefined(name, $"{last} inputs need at least {needed} samples");
            if (_ranks[input] is null)
                return Estimate.Undefined(name, "it is constant");
            if (ranks is null)
                return Estimate.Undefined(name, "the output is constant");
            return Partial(input, (double[,])matrix.Clone(), output.Length);
        }
    }

    /// <summary>
    /// Takes the other inputs out of the correlations one at a time, skipping any that those before it already explain.
    /// </summary>
    private Estimate Partial(int input, double[,] matrix, int count)
    {
        var last = _ranks.Length;
        var removed = 0;
        for (var other = 0; other < last; other++)
        {
            if (other == input || matrix[other, other] < Negligible)
                continue;
            removed++;
            var column = Enumerable.Range(0, last + 1).Select(row => matrix[row, other]).ToArray();
            for (var i = 0; i <= last; i++)
            {
                for (var j = 0; j <= last; j++)
                    matrix[i, j] -= column[i] * column[j] / column[other];
            }
        }
        if (matrix[input, input] < Negligible)
            return Estimate.Undefined(_names[input], "it is collinear with the other inputs");
        if (matrix[last, last] < Negligible)
            return Estimate.Undefined(_names[input], "the other inputs explain the output's ranks exactly");
        var value = Math.Clamp(matrix[input, last] / Math.Sqrt(matrix[input, input] * matrix[last, last]), -1, 1);
        // Fisher's transform, with Bonett and Wright's variance for ranks.
        var centre = Math.Atanh(value);
        var variance = (1 + value * value / 2) / (count - 3 - removed);
        var reach = Normal95 * Math.Sqrt(variance);
        return new Estimate(_names[input], value, Math.Tanh(centre - reach), Math.Tanh(centre + reach));
    }

    private static double Correlation(double[]? a, double[]? b) => a is null || b is null ? 0 : a.Dot(b);

    /// <summary>Ranks with mean 0 and length 1; null if they are all the same.</summary>
    private static double[]? UnitRanks(double[] values)
    {
        var ranks = Array.ConvertAll(values.Ranks(RankDefinition.Average), rank => rank - (values.Length + 1) / 2.0);
        var length = Math.Sqrt(ranks.Dot(ranks));
        return length == 0 ? null : Array.ConvertAll(ranks, rank => rank / length);
    }
}
