using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>
/// Eigenvalues and null vectors. MathNet's complex Evd can hang, so only its real one is used, and only on finite
/// matrices.
/// </summary>
internal static class Spectra
{
    /// <summary>In descending order of real part, the upper one of a pair first.</summary>
    public static Complex[] Eigenvalues(double[,] matrix)
    {
        if (!matrix.AllFinite())
            throw new AnalysisException("a matrix holds NaN or infinity, so it has no eigenvalues");
        var (isolated, core) = SplitOffTriangularPart(matrix);
        if (core.Length == 0)
            return Sorted(isolated);
        var balanced = Balanced(
            Matrix<double>.Build.Dense(core.Length, core.Length, (i, j) => matrix[core[i], core[j]])
        );
        var size = Math.ScaleB(1, Math.ILogB(balanced.InfinityNorm()));
        var scaled = (balanced / size).Evd(Symmetricity.Asymmetric).EigenValues;
        return Sorted(isolated.Concat(scaled.Select(value => value * size)));
    }

    /// <summary>The largest real eigenvalue, or 0 if none is positive.</summary>
    public static double LargestReal(double[,] matrix)
    {
        // Rounding can split a repeated eigenvalue into a pair this far from the real axis.
        const double NearlyReal = 1e-5;
        const int LargestDirect = 30;
        if (matrix.GetLength(0) > LargestDirect && PerronRoot(matrix) is { } root)
            return root;
        var real = Eigenvalues(matrix).Where(value => Math.Abs(value.Imaginary) <= NearlyReal * value.Real);
        return real.FirstOrDefault().Real;
    }

    public static Complex[] Sorted(IEnumerable<Complex> values) =>
        [.. values.OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary)];

    /// <summary>
    /// The vector of unit length that a nearly singular matrix almost sends to zero, by inverse iteration.
    /// </summary>
    public static Complex[] NullVector(int size, Func<int, int, Complex> entry, double shift)
    {
        var factors = new Lu<Complex>(size);
        const int MostAttempts = 4;
        const int Rounds = 3;

        // The shift keeps an exactly singular matrix solvable.
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            if (factors.Factor((i, j) => entry(i, j) + (i == j ? shift : 0)))
                break;
            shift *= 100;
        }

        var vector = Enumerable.Range(0, size).Select(i => new Complex(1.5 + Math.Cos(i * i), 0)).ToArray();
        for (var round = 0; round < Rounds; round++)
        {
            factors.Solve(vector);
            var largest = vector.MaxBy(value => value.Magnitude);
            for (var i = 0; i < size; i++)
                vector[i] /= largest;
        }
        var length = Math.Sqrt(vector.Sum(value => value.Magnitude * value.Magnitude));
        return [.. vector.Select(value => value / length)];
    }

    /// <summary>
    /// The power method for a matrix with no negative entry. The least and the greatest growth of a positive vector
    /// enclose its spectral radius (Collatz and Wielandt). Null if they do not soon meet.
    /// </summary>
    private static double? PerronRoot(double[,] matrix)
    {
        const int MostRounds = 500;
        const double Met = 1e-13;
        var indices = Enumerable.Range(0, matrix.GetLength(0)).ToArray();
        var rows = Array.ConvertAll(indices, i => Array.ConvertAll(indices, j => matrix[i, j]));
        if (rows.Any(row => row.Min() < 0))
            return null;
        var vector = Array.ConvertAll(indices, _ => 1.0);
        for (var round = 0; round < MostRounds; round++)
        {
            var image = Array.ConvertAll(rows, row => row.Dot(vector));
            var growths = Array.ConvertAll(indices, i => image[i] / vector[i]);
            var (least, greatest) = (growths.Min(), growths.Max());
            if (greatest - least <= Met * greatest)
                return (least + greatest) / 2;

            // Keeping part of the old vector damps the alternation between hosts and vectors.
            vector = Array.ConvertAll(indices, i => (vector[i] + 3 * image[i] / greatest) / 4);
        }
        return null;
    }

    /// <summary>
    /// A state that nothing else feeds, or that feeds nothing else, has its diagonal entry as an exact eigenvalue.
    /// </summary>
    private static (List<Complex> Isolated, int[] Core) SplitOffTriangularPart(double[,] matrix)
    {
        List<Complex> isolated = [];
        var core = Enumerable.Range(0, matrix.GetLength(0)).ToList();
        for (var place = core.FindIndex(IsIsolated); place >= 0; place = core.FindIndex(IsIsolated))
        {
            isolated.Add(matrix[core[place], core[place]]);
            core.RemoveAt(place);
        }
        return (isolated, [.. core]);

        bool IsIsolated(int i) =>
            core.TrueForAll(j => i == j || matrix[i, j] == 0) || core.TrueForAll(j => i == j || matrix[j, i] == 0);
    }

    /// <summary>
    /// Rescales the states so that rows and columns are of like size, which takes the units out of the rounding error.
    /// </summary>
    private static Matrix<double> Balanced(Matrix<double> matrix)
    {
        const int MostRounds = 100;
        const double Worthwhile = 0.95;
        var size = matrix.RowCount;
        var changed = true;
        for (var round = 0; changed && round < MostRounds; round++)
        {
            changed = false;
            for (var i = 0; i < size; i++)
            {
                var row = 0.0;
                var column = 0.0;
                for (var j = 0; j < size; j++)
                {
                    if (j == i)
                        continue;
                    row += Math.Abs(matrix.At(i, j));
                    column += Math.Abs(matrix.At(j, i));
                }

                if (row == 0 || column == 0)
                    continue;
                // A power of two scales without rounding.
                var factor = Math.ScaleB(1, (Math.ILogB(row) - Math.ILogB(column)) / 2);
                if (!(row / factor + column * factor < Worthwhile * (row + column)))
                    continue;
                for (var j = 0; j < size; j++)
                {
                    matrix.At(i, j, matrix.At(i, j) / factor);
                    matrix.At(j, i, matrix.At(j, i) * factor);
                }
                changed = true;
            }
        }
        return matrix;
    }
}
