using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>The next-generation matrix FV⁻¹ at the disease-free state (van den Driessche and Watmough, 2002).</summary>
public sealed class NextGeneration
{
    private static readonly Memo<ModelDefinition, GenerationMatrices> Matrices = new(definition => new(definition));

    private readonly Model _model;
    private readonly GenerationMatrices _matrices;
    private readonly double[] _state;
    private readonly double _growth;
    private readonly Matrix<double> _f;
    private readonly Matrix<double> _v;
    private readonly Matrix<double> _timeSpent;
    private readonly Matrix<double> _k;

    internal NextGeneration(Model model)
    {
        _model = model;
        _matrices = Matrices.Of(model.Definition);
        _state = DiseaseFree.Of(model).Require();
        (_f, _v) = Dense(_matrices.At(_state, model.ParameterValues, 0));
        if (!double.IsFinite(_f.InfinityNorm() + _v.InfinityNorm()))
        {
            throw new AnalysisException(
                $"R0 is undefined: the rates have no finite slope at the disease-free state, {DiseaseFreeState}"
            );
        }

        var timeSpent = Inverse(_v);
        if (timeSpent is null && _matrices.HasEchoes)
        {
            // With a fixed infectious period both F and V vanish, and their ratio is the limit for a slowly growing
            // outbreak.
            _growth = 1e-9 / model.Delays.Max();
            (_f, _v) = Dense(_matrices.At(_state, model.ParameterValues, _growth));
            timeSpent = Inverse(_v += _growth * Matrix<double>.Build.DenseIdentity(_v.RowCount));
        }
        _timeSpent = timeSpent
            ?? throw new AnalysisException(
                "R0 is infinite: the infected never leave the infected states, so V has no inverse"
            );
        _k = _f * _timeSpent;
        R0 = Spectra.Eigenvalues(_k.ToArray()).Max(value => value.Magnitude);
    }

    /// <summary>The spectral radius of <see cref="Matrix"/>.</summary>
    public double R0 { get; }

    /// <summary>The states of the rows and columns.</summary>
    public IReadOnlyList<string> Infected => [.. _model.Equations.Infected.Select(state => _model.States[state])];

    public NamedValues DiseaseFreeState => _model.DiseaseFreeState();

    /// <summary>The rate at which one individual in the column's state causes new infections in the row's.</summary>
    public Matrix<double> F => _f.Clone();

    /// <summary>The rates of leaving each infected state, and of moving between them.</summary>
    public Matrix<double> V => _v.Clone();

    /// <summary>FV⁻¹.</summary>
    public Matrix<double> Matrix => _k.Clone();

    public override string ToString() => $"R0 = {Numbers.Text(R0)} at {DiseaseFreeState}";

    /// <summary>From the derivative of a simple eigenvalue, u·dK·v / u·v, with dK = (dF − K·dV)V⁻¹.</summary>
    internal NamedValues Elasticities()
    {
        if (R0 == 0)
            throw new AnalysisException("R0 is 0, so it has no elasticities");
        var (left, right) = (PerronVector(_k.Transpose()), PerronVector(_k));
        var names = _model.Definition.Parameters;
        return new NamedValues(
            names,
            [
                .. names.Select(
                    (_, slot) => _model.ValueOf(slot) == 0 ? 0 : _model.ValueOf(slot) / R0 * Slope(slot) + 0.0
                ),
            ]
        );

        double Slope(int slot)
        {
            var (df, dv) = Dense(
                _matrices.Change(
                    _state,
                    _model.ParameterValues,
                    _growth,
                    DiseaseFree.Of(_model).Slope(slot),
                    _model.Slopes(slot).Parameters
                )
            );
            var spent = _timeSpent * right;
            return left * (df * spent - R0 * (dv * spent)) / (left * right);
        }
    }

    private Vector<double> PerronVector(Matrix<double> matrix) =>
        Vector<double>.Build.DenseOfEnumerable(
            Spectra
                .NullVector(matrix.RowCount, (i, j) => (i == j ? R0 : 0) - matrix[i, j], 1e-12 * R0)
                .Select(value => value.Real)
        );

    /// <summary>
    /// V⁻¹, or null. How long someone stays in a state that infects nobody, and leads nowhere, does not matter.
    /// </summary>
    private Matrix<double>? Inverse(Matrix<double> v)
    {
        var factors = new Lu<double>(v.RowCount);
        var idle = Enumerable
            .Range(0, v.RowCount)
            .Select(j => v.Column(j).L1Norm() == 0 && _f.Column(j).L1Norm() == 0 && !Echoed(j))
            .ToArray();
        if (!factors.Factor((i, j) => i == j && idle[j] ? 1 : v[i, j]) || factors.SmallestPivot < 1e-14)
            return null;
        var columns = Matrix<double>.Build.DenseIdentity(v.RowCount).ToColumnArrays();
        foreach (var column in columns)
            factors.Solve(column);
        return Matrix<double>.Build.DenseOfColumnArrays(columns);

        bool Echoed(int column) =>
            _matrices.HasEchoes && Dense(_matrices.At(_state, _model.ParameterValues, 1)).F.Column(column).L1Norm() > 0;
    }

    private static (Matrix<double> F, Matrix<double> V) Dense((double[,] F, double[,] V) pair) =>
        (Matrix<double>.Build.DenseOfArray(pair.F), Matrix<double>.Build.DenseOfArray(pair.V));
}
