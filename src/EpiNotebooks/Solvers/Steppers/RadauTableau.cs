using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>
/// An eigenvalue with its eigenvectors. In a pair, the right one is doubled to stand for its conjugate too.
/// </summary>
internal readonly record struct RadauMode(Complex Value, Complex[] Left, Complex[] Right);

/// <summary>Radau IIA with five stages, of order 9. Everything follows from its nodes.</summary>
internal static class RadauTableau
{
    public const int StageCount = 5;

    public static readonly double[] Nodes =
    [
        0.05710419611451768,
        0.2768430136381238,
        0.5835904323689168,
        0.8602401356562195,
        1,
    ];

    /// <summary>Turns the stages' increments into the coefficients of a <see cref="Step"/>.</summary>
    public static readonly double[][] ToCoefficients = Matrix<double>
        .Build.Dense(StageCount, StageCount, (node, term) => Basis(term, Nodes[node]))
        .Inverse()
        .ToRowArrays();

    /// <summary>Turns the increments into the polynomial's slope at each node.</summary>
    public static readonly double[][] ToSlopes = [.. Nodes.Select(SlopeAt)];

    /// <summary>
    /// The eigenvalues of <see cref="ToSlopes"/>, one of each conjugate pair and the real one first, with their
    /// eigenvectors.
    /// </summary>
    public static readonly RadauMode[] Modes = Diagonalize();

    /// <summary>The weights that give the polynomial's slope at a point of the step from the increments.</summary>
    public static double[] SlopeAt(double point)
    {
        // A step in the imaginary direction differentiates a polynomial without rounding error.
        const double Tiny = 1e-30;
        var slopes = Enumerable
            .Range(0, StageCount)
            .Select(term => Basis(term, new Complex(point, Tiny)).Imaginary / Tiny)
            .ToArray();
        return
        [
            .. Enumerable
                .Range(0, StageCount)
                .Select(stage => slopes.Select((slope, term) => slope * ToCoefficients[term][stage]).Sum()),
        ];
    }

    private static T Basis<T>(int term, T point)
        where T : INumberBase<T> =>
        Enumerable
            .Range(0, term + 1)
            .Aggregate(T.One, (product, factor) => product * (factor % 2 == 0 ? point : T.One - point));

    private static RadauMode[] Diagonalize()
    {
        var real = Matrix<double>.Build.DenseOfRowArrays(ToSlopes).Evd(Symmetricity.Asymmetric);
        var values = real.EigenValues;
        var packed = real.EigenVectors;
        var right = Matrix<Complex>.Build.Dense(StageCount, StageCount, Unpacked);
        var left = right.Inverse();
        var kept = Enumerable.Range(0, StageCount).Where(k => values[k].Imaginary >= 0);
        return [.. kept.OrderBy(k => values[k].Imaginary).Select(Mode)];

        // A pair's vectors are stored as a column of real parts and a column of imaginary ones.
        Complex Unpacked(int row, int k) =>
            values[k].Imaginary switch
            {
                > 0 => new Complex(packed[row, k], packed[row, k + 1]),
                < 0 => new Complex(packed[row, k - 1], -packed[row, k]),
                _ => packed[row, k],
            };

        RadauMode Mode(int k)
        {
            var copies = values[k].Imaginary > 0 ? 2 : 1;
            return new RadauMode(values[k], left.Row(k).ToArray(), (right.Column(k) * copies).ToArray());
        }
    }
}
