using System.Numerics;

namespace EpiNotebooks;

/// <summary>The largest eigenvalues of a linear map that is known only by what it does to vectors.</summary>
internal static class Arnoldi
{
    private const int MostVectors = 320;
    private const int FirstCheck = 24;
    private const double Rounding = 1e-13;

    // An eigenvalue has settled if it moves by less than this share of the largest between two checks.
    private const double Settled = 1e-7;

    /// <summary>
    /// In descending order of modulus: at least the wanted number where there are as many, and all that are above a
    /// modulus.
    /// </summary>
    public static Complex[] Largest(Func<double[], double[]> map, int size, int wanted, double allAbove)
    {
        var random = new Random(1);
        var most = Math.Min(size, MostVectors);
        List<double[]> basis = [];
        List<double[]> columns = [];
        Complex[] earlier = [];
        var next = Fresh();
        var check = FirstCheck;
        while (true)
        {
            basis.Add(next);
            var image = map(next);
            var before = Math.Sqrt(image.Dot(image));
            var column = Orthogonalize(image, basis);
            // Where the vectors so far are mapped among themselves, a new start finds the eigenvalues that are left.
            if (!(column[^1] > Rounding * before))
                column[^1] = 0;
            columns.Add(column);
            if (basis.Count == most || basis.Count == check)
            {
                var values = Eigenvalues(columns);
                var leading = values.TakeWhile(IsWanted).ToArray();
                if (basis.Count == most || leading.All(value => HasSettled(value, values[0])))
                    return leading;
                earlier = values;
                check += Math.Max(8, check / 3);
            }
            next = column[^1] > 0 ? image : Fresh();
        }

        bool IsWanted(Complex value, int place)
        {
            var completesPair = place == wanted && value.Imaginary < 0;
            return place < wanted || value.Magnitude > allAbove || completesPair;
        }

        bool HasSettled(Complex value, Complex largest) =>
            earlier.Any(old => (old - value).Magnitude < Settled * largest.Magnitude);

        double[] Fresh()
        {
            var vector = Enumerable.Range(0, size).Select(_ => random.NextDouble() - 0.5).ToArray();
            Orthogonalize(vector, basis);
            return vector;
        }
    }

    /// <summary>
    /// Makes a vector a unit one that is square to the basis. Returns its parts along the basis, and the length of the
    /// rest.
    /// </summary>
    private static double[] Orthogonalize(double[] vector, List<double[]> basis)
    {
        var parts = new double[basis.Count + 1];
        for (var pass = 0; pass < 2; pass++)
        {
            foreach (var (index, other) in basis.Index())
            {
                var part = vector.Dot(other);
                parts[index] += part;
                for (var i = 0; i < vector.Length; i++)
                    vector[i] -= part * other[i];
            }
        }
        parts[^1] = Math.Sqrt(vector.Dot(vector));
        for (var i = 0; i < vector.Length; i++)
            vector[i] /= parts[^1];
        return parts;
    }

    private static Complex[] Eigenvalues(List<double[]> columns)
    {
        var matrix = new double[columns.Count, columns.Count];
        for (var column = 0; column < columns.Count; column++)
        {
            for (var row = 0; row < Math.Min(column + 2, columns.Count); row++)
                matrix[row, column] = columns[column][row];
        }

        return
        [
            .. Spectra
                .Eigenvalues(matrix)
                .OrderByDescending(value => value.Magnitude)
                .ThenByDescending(value => value.Imaginary),
        ];
    }
}
