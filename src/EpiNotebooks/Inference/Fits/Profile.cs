using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>Where a walk along a profile stopped.</summary>
/// <param name="Value">The function's value there.</param>
/// <param name="IsOpen">Whether the bounds stopped it before the data did.</param>
/// <param name="Path">The points that it passed within the threshold, from its start outwards.</param>
internal sealed record ProfileEnd(double Value, bool IsOpen, Trial[] Path);

/// <summary>
/// Profile likelihood along one valley: how far a function of the unknowns can be pulled, with all else refitted,
/// before the fit is clearly worse.
/// </summary>
internal sealed class Profile(Objective objective, Trial best, Precision precision, Job job)
{
    private const int MostPulls = 60;
    private const int MostStalls = 3;
    private const int Iterations = 100;
    private const double RootTolerance = 0.005;
    private const double NarrowestBracket = 2e-3;
    private const double MostGrowth = 2;

    // The spring gives by this share of its stretch, so one that falls twice as short has met a bound.
    private const double Slack = 0.01;
    private const double Arrived = 1 - 2 * Slack;

    private readonly double _threshold = Threshold(objective);

    /// <summary>Whether the data allow this point.</summary>
    public bool Allows(Trial trial) => Root(trial) <= _threshold;

    /// <summary>Walks from an allowed point towards lower values (side −1) or higher ones (side 1).</summary>
    public ProfileEnd Walk(Func<double[], double> function, Trial start, int side)
    {
        var centre = function(start.Point);
        var inside = new Stop(start, 0, Root(start));
        Stop? outside = null;
        List<Trial> path = [start];
        var stalls = 0;
        var gradient = Descent.Gradient(objective.Space, function, start.Point);
        var distance = _threshold * precision.StandardError(gradient);
        for (var pull = 0; pull < MostPulls && distance > 0; pull++)
        {
            var isLastCheck = outside is not null && outside.Distance - inside.Distance < NarrowestBracket * distance;
            // A long pull can land in a worse valley, so a cliff counts only when it is met from close by.
            if (isLastCheck)
                distance = outside!.Distance * (1 + NarrowestBracket);
            var trial = Pull(function, inside.Trial, centre + side * distance, distance);
            var stop = new Stop(trial, side * (function(trial.Point) - centre), Root(trial));
            if (Math.Abs(stop.Root - _threshold) < RootTolerance && stop.Distance >= inside.Distance)
                return new(centre + side * stop.Distance, IsOpen: false, [.. path, trial]);
            if (stop.Root > _threshold)
            {
                if (isLastCheck)
                    break;
                outside = stop;
            }
            else
            {
                path.Add(trial);
                if (stop.Distance > inside.Distance)
                    inside = stop;
                // Away from the bounds, a kink in the likelihood may have stopped the pull, and a longer one may pass.
                var hasStalled = !(stop.Distance >= Arrived * distance);
                if (hasStalled && (IsOnBound(trial) || ++stalls == MostStalls))
                    break;
                if (isLastCheck)
                    outside = null;
            }
            distance = outside is null
                ? distance * Math.Min(MostGrowth, 1.02 * _threshold / stop.Root)
                : Between(inside, outside);
        }
        var isOpen = outside is null && distance > 0 && IsOnBound(path[^1]);
        return new(centre + side * inside.Distance, isOpen, [.. path]);
    }

    /// <summary>The best point near a start where the function has a value, to a small share of a scale.</summary>
    public Trial Pull(Func<double[], double> function, Trial start, double value, double scale) =>
        Descent.From(objective, start, Iterations, job, new Spring(function, value, Slack * scale)).Best;

    /// <summary>The optimum that a point slides to when nothing holds it.</summary>
    public Trial Release(Trial start) => Descent.From(objective, start, Iterations, job).Best;

    private static bool IsOnBound(Trial trial) => trial.Point.Any(place => place is <= 0 or >= 1);

    /// <summary>The root at the end of a 95% interval. An estimated spread widens it, as Student's t does.</summary>
    private static double Threshold(Objective objective)
    {
        if (objective.SpreadCount == 0)
            return Normal.InvCDF(0, 1, 0.975);
        var student = StudentT.InvCDF(0, 1, objective.Freedom, 0.975);
        return Math.Sqrt(objective.DataCount * Math.Log(1 + student * student / objective.Freedom));
    }

    /// <summary>The root of twice the rise in cost, which grows in a straight line where the model is linear.</summary>
    private double Root(Trial trial) => Math.Sqrt(2 * Math.Max(0, trial.Cost - best.Cost));

    private double Between(Stop inside, Stop outside)
    {
        var share = (_threshold - inside.Root) / (outside.Root - inside.Root);
        return inside.Distance + (outside.Distance - inside.Distance) * Math.Clamp(share, 0.1, 0.98);
    }

    private sealed record Stop(Trial Trial, double Distance, double Root);
}
