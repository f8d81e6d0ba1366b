using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>A stiff spring that holds some function of the unknowns near a target.</summary>
internal sealed record Spring(Func<double[], double> Function, double Target, double Slack)
{
    public double Strain(double[] point) => (Function(point) - Target) / Slack;
}

/// <summary>
/// Levenberg and Marquardt's method on Fisher's information, inside the unit box. MathNet's own knows only least
/// squares, and can neither hold an unknown at a bound nor reject a step at which the model fails.
/// </summary>
internal static class Descent
{
    private const double LongestStep = 0.3;

    /// <summary>The best trial found, and whether it is a minimum.</summary>
    public static (Trial Best, bool Converged) From(
        Objective objective,
        Trial trial,
        int iterations,
        Job job,
        Spring? spring = null
    )
    {
        var (damping, scales) = (1e-2, Vector<double>.Build.Dense(trial.Point.Length, 1e-12));
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            job.Advance(0);
            var (gradient, curvature) = objective.Linearize(trial, objective.Slopes(trial));
            scales = curvature.Diagonal().PointwiseMaximum(0.3 * scales) + 1e-6;
            if (spring is not null)
            {
                var pull = Gradient(objective.Space, spring.Strain, trial.Point);
                (gradient, curvature) = (
                    gradient + spring.Strain(trial.Point) * pull,
                    curvature + pull.OuterProduct(pull)
                );
            }
            for (var before = Total(trial); ; damping *= 6)
            {
                if (
                    damping > 1e12
                    || Step(
                        trial.Point,
                        gradient,
                        curvature + Matrix<double>.Build.DiagonalOfDiagonalVector(damping * scales)
                    )
                        is not { } point
                )
                {
                    return (trial, true);
                }

                if (objective.At(point) is not { } next || !(Total(next) < before))
                {
                    if (Math.Abs(gradient.ToArray().Dot(point.Plus(-1, trial.Point))) < 1e-7)
                        return (trial, true);
                    continue;
                }
                if (before - Total(next) < (damping < 1e-3 ? 1e-5 : 1e-7))
                    return (next, true);
                (trial, damping) = (next, Math.Max(damping / 5, 1e-9));
                break;
            }
        }
        return (trial, false);

        double Total(Trial each) => each.Cost + (spring is null ? 0 : Math.Pow(spring.Strain(each.Point), 2) / 2);
    }

    public static Vector<double> Gradient(FitSpace space, Func<double[], double> function, double[] point) =>
        Vector<double>.Build.DenseOfEnumerable(
            space
                .Differences(
                    other => function(other) is var value && double.IsFinite(value) ? [value] : null,
                    point,
                    [function(point)],
                    central: true
                )
                .Select(slope => slope[0])
        );

    /// <summary>
    /// An unknown that would cross a bound is put on it, and the step is solved again for the others.
    /// </summary>
    private static double[]? Step(double[] point, Vector<double> gradient, Matrix<double> curvature)
    {
        var held = point
            .Select((place, i) => place <= 0 && gradient[i] > 0 || place >= 1 && gradient[i] < 0 ? 0.0 : (double?)null)
            .ToArray();
        var factors = new Lu<double>(point.Length);
        while (true)
        {
            if (
                !factors.Factor(
                    (i, j) =>
                        held[i] is null ? curvature[i, j]
                        : i == j ? 1
                        : 0
                )
            )
            {
                return null;
            }

            var step = held.Select((move, i) => move ?? -gradient[i]).ToArray();
            factors.Solve(step);
            var target = point.Plus(Math.Min(1, LongestStep / step.MaxNorm()), step);
            var crossing = Enumerable
                .Range(0, point.Length)
                .Where(i => held[i] is null && target[i] is < 0 or > 1)
                .OrderBy(i => (Math.Clamp(target[i], 0, 1) - point[i]) / step[i])
                .FirstOrDefault(-1);
            if (crossing < 0)
            {
                return target.AllFinite() ? Array.ConvertAll(target, place => place < 1e-14 ? 0
                        : place > 1 - 1e-14 ? 1
                        : place) : null;
            }

            held[crossing] = Math.Clamp(target[crossing], 0, 1) - point[crossing];
        }
    }
}
