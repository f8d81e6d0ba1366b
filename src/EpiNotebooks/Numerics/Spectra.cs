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
            core.All(j => i == j || matrix[i, j] == 0) || core.All(j => i == j || matrix[j, i] == 0);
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
