using MathNet.Numerics.Statistics;

namespace EpiNotebooks;

/// <summary>The share of an outcome's variance that each input causes, alone and together with others.</summary>
public sealed class SobolIndices
{
    private const int Resamples = 400;
    private const int SeedStride = 7919;

    /// <summary>
    /// The outputs are those of the rows of A, then of B, and then of A with each column in turn taken from B.
    /// </summary>
    internal SobolIndices(string outcome, IReadOnlyList<string> names, double[] outputs, int seed)
    {
        var blocks = outputs.Chunk(outputs.Length / (names.Count + 2)).ToArray();
        var rows = Enumerable
            .Range(0, blocks[0].Length)
            .Where(row => blocks.All(block => double.IsFinite(block[row])))
            .ToArray();
        var values = rows.SelectMany(row => new[] { blocks[0][row], blocks[1][row] }).ToArray();
        var problem = Problem(rows.Length, values);
        var estimates = Indices(blocks, rows);
        var resampled = Parallelism.Map([.. Enumerable.Range(0, problem is null ? Resamples : 0)], draw =>
            Indices(blocks, new Random(seed + SeedStride * draw).GetItems(rows, rows.Length))
        );
        var samples = blocks[0].Length;
        var failed = samples - rows.Length;
        string[] notes =
            failed == 0
                ? []
                : [$"{failed} of {samples} samples are left out because a run failed, which may bias the indices"];
        First = new Estimates(
            $"First-order Sobol index of {outcome}",
            names.Select((name, i) => WithInterval(name, i)),
            notes
        );
        Total = new Estimates(
            $"Total Sobol index of {outcome}",
            names.Select((name, i) => WithInterval(name, names.Count + i)),
            notes
        );

        Estimate WithInterval(string name, int index) =>
            problem is not null
                ? Estimate.Undefined(name, problem)
                : Estimate.FromDraws(name, estimates[index], resampled.Select(each => each[index]));
    }

    /// <summary>What would be removed by knowing this input. An estimate of a small index can be below zero.</summary>
    public Estimates First { get; }

    /// <summary>What would be left if all other inputs were known.</summary>
    public Estimates Total { get; }

    public override string ToString() => $"{First}. {Total}";

    private static string? Problem(int samples, double[] values)
    {
        if (samples < 2)
            return "nearly every run failed";
        var isConstant = values.StandardDeviation() <= 1e-12 * Math.Abs(values.Mean());
        return isConstant ? "the output has no variance" : null;
    }

    /// <summary>Saltelli's estimator for the first-order indices, then Jansen's for the total ones.</summary>
    private static double[] Indices(double[][] blocks, int[] rows)
    {
        var a = blocks[0];
        var b = blocks[1];
        var inputs = blocks.Length - 2;
        var mean = rows.Sum(row => a[row] + b[row]) / (2 * rows.Length);
        var spread = rows.Sum(row => (a[row] - mean) * (a[row] - mean) + (b[row] - mean) * (b[row] - mean)) / 2;
        var sums = new double[2 * inputs];
        for (var input = 0; input < inputs; input++)
        {
            foreach (var row in rows)
            {
                var change = blocks[input + 2][row] - a[row];
                sums[input] += (b[row] - mean) * change;
                sums[inputs + input] += change * change / 2;
            }
        }
        return Array.ConvertAll(sums, sum => sum / spread);
    }
}
