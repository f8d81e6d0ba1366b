using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>
/// How sharply the data pin down a best fit, from Fisher's information there, and the directions in which they do not
/// at all.
/// </summary>
internal sealed class Precision
{
    // What the bounds alone tell: an even spread over [0, 1] has this precision.
    private const double OfBounds = 12;

    private readonly Vector<double> _sizes;
    private readonly Vector<double>[] _flat;
    private readonly Matrix<double> _covariance;

    public Precision(Matrix<double> information)
    {
        _sizes = information.Diagonal().PointwiseSqrt().PointwiseMaximum(1e-2);
        var felt = information.Diagonal().Map(value => value > 1e-4 ? 1.0 : 0).PointwiseDivide(_sizes);
        var modes = information.PointwiseMultiply(felt.OuterProduct(felt)).Evd(Symmetricity.Symmetric);
        _flat = [.. modes.EigenVectors.EnumerateColumns().Where((_, i) => modes.EigenValues[i].Real < 1e-10)];
        var unit = (1 / _sizes).OuterProduct(1 / _sizes);
        var bounded =
            information.PointwiseMultiply(unit)
            + Matrix<double>.Build.DiagonalOfDiagonalVector(OfBounds * unit.Diagonal() + 1e-12);
        _covariance = bounded.Inverse().PointwiseMultiply(unit);
    }

    /// <summary>Whether a function with this gradient can change while the fit stays the same.</summary>
    public bool LeavesFree(Vector<double> gradient) =>
        _flat.Sum(mode => Math.Pow(mode * gradient.PointwiseDivide(_sizes), 2))
        > 1e-5 * Math.Pow(gradient.PointwiseDivide(_sizes).L2Norm(), 2);

    public double StandardError(Vector<double> gradient) => Math.Sqrt(Math.Max(0, gradient * (_covariance * gradient)));
}
