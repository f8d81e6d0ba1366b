using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>
/// Profile likelihood for any function of the unknowns: how far it can be pulled, with all else refitted, before the fit is clearly worse.
/// </summary>
internal sealed class Profile(Objective objective, Trial best, Job job)
{
    /// <summary>The root of twice the rise in cost at the end of a 95% interval. An estimated spread widens it, as Student's t does.</summary>
    private readonly double _threshold = objective.SpreadCount == 0 ? Normal.InvCDF(0, 1, 0.975)
        : Math.Sqrt(objective.DataCount * Math.Log(1 + Math.Pow(StudentT.InvCDF(0, 1, objective.Freedom, 0.975), 2) / objective.Freedom));

    /// <summary>One end of the interval, and whether the bounds set it before the data did.</summary>
    public (double Value, bool IsOpen) End(Func<double[], double> function, double standardError, int side)
    {
        var centre = function(best.Point);
        var (inside, outside) = ((Distance: 0.0, Root: 0.0, Trial: best), ((double Distance, double Root)?)null);
        var distance = _threshold * standardError;
        for (var round = 0; round < 25 && distance > 0; round++)
        {
            var trial = Descent.From(objective, inside.Trial, 60, job, new Spring(function, centre + side * distance, 0.01 * distance)).Best;
            var (reached, root) = (side * (function(trial.Point) - centre), Math.Sqrt(2 * Math.Max(0, trial.Cost - best.Cost)));
            if (Math.Abs(root - _threshold) < 0.005) return (centre + side * reached, false);
            if (root > _threshold) outside = (reached, root);
            else if (reached < 0.98 * distance && outside is null) return (centre + side * Math.Max(reached, inside.Distance), true);
            else inside = (reached, root, trial);
            if (outside is var (far, farRoot))
            {
                distance = inside.Distance + (far - inside.Distance) * Math.Clamp((_threshold - inside.Root) / (farRoot - inside.Root), 0.1, 0.98);
                if (far - inside.Distance < 2e-3 * far) break;
            }
            else distance *= Math.Min(2.5, 1.02 * _threshold / root);
        }
        return (centre + side * distance, outside is null && distance > 0);
    }
}
