namespace EpiNotebooks;

/// <summary>
/// Finds all values that the data allow, in whichever valley they lie. It keeps every allowed point that it meets, and
/// walks a profile again from any point whose value that profile has missed.
/// </summary>
internal sealed class ProfileSurvey(Objective objective, OptimumSearch search, Precision precision, WorkOptions work)
{
    private const int MostRounds = 12;
    private const int FewestDescents = 12;
    private const int RivalsPerEnd = 2;
    private const int ScoutSeed = 7919;

    // Where probes go, as shares of the way from a walk's start to its end.
    private const double JustBeyond = 1.03;
    private const double FarBeyond = 3;

    private static readonly int[] Sides = [-1, 1];

    /// <summary>The sets of some functions, and every allowed point that is known afterwards, the best first.</summary>
    /// <param name="functions">Of the unknowns.</param>
    /// <param name="known">The allowed points of an earlier survey, if there was one.</param>
    public (ProfileSet[] Sets, Trial[] Allowed) Of(Func<double[], double>[] functions, Trial[]? known = null)
    {
        using var job = new Job("Profile likelihood", null, work);
        var profile = new Profile(objective, search.Best, precision, job);
        var allowed = known ?? ByCost(search.Ends.Concat(Scouts(profile)).Where(profile.Allows));
        var sets = Array.ConvertAll(functions, function => new ProfileSet(function));
        var pending = Array.ConvertAll(sets, set => (Set: set, Start: search.Best));
        for (var round = 0; round < MostRounds && pending.Length > 0; round++)
        {
            var walks = pending.SelectMany(_ => Sides, (each, side) => (each.Set, each.Start, Side: side));
            var results = Parallelism.Map(
                [.. walks],
                walk =>
                {
                    var end = profile.Walk(walk.Set.Function, walk.Start, walk.Side);
                    var met = end.Path.Concat(Probes(profile, walk.Set.Function, end)).Where(profile.Allows).ToArray();
                    job.Advance(1);
                    return (End: end, Met: met);
                },
                work.Threads
            );
            foreach (var (each, pair) in pending.Zip(results.Chunk(2)))
                each.Set.Add(pair[0].End, pair[1].End);
            allowed = ByCost(allowed.Union(results.SelectMany(result => result.Met)));
            pending = [.. sets.SelectMany(set => allowed.Where(set.Misses).Take(1).Select(start => (set, start)))];
        }
        foreach (var (set, _) in pending)
            TakeInTheRest(set, allowed);
        return (sets, allowed);
    }

    private static Trial[] ByCost(IEnumerable<Trial> trials) => [.. trials.OrderBy(trial => trial.Cost)];

    private static void TakeInTheRest(ProfileSet set, Trial[] allowed)
    {
        set.IsSettled = false;
        foreach (var trial in allowed.Where(set.Misses))
        {
            var point = new ProfileEnd(set.Function(trial.Point), IsOpen: false, [trial]);
            set.Add(point, point);
        }
    }

    /// <summary>A fit from few starts knows nothing of other optima, and an interval must.</summary>
    private Trial[] Scouts(Profile profile)
    {
        var lacking = Math.Max(0, FewestDescents - search.Ends.Count());
        var starts = new Starts(objective, work.Threads).Spread(lacking, ScoutSeed);
        return Parallelism.Map(starts, profile.Release, work.Threads);
    }

    /// <summary>Tries to get past an end: over the ridge ahead, and along the valleys of other optima.</summary>
    private IEnumerable<Trial> Probes(Profile profile, Func<double[], double> function, ProfileEnd end)
    {
        var centre = function(end.Path[0].Point);
        var reach = end.Value - centre;
        if (end.IsOpen || !(Math.Abs(reach) > 0))
            yield break;

        var overTheRidge = Pull(end.Path[^1], FarBeyond);
        yield return overTheRidge;
        yield return Pull(overTheRidge, JustBeyond);
        yield return profile.Release(overTheRidge);
        foreach (var rival in search.Optima.Skip(1).Take(RivalsPerEnd))
            yield return Pull(rival, JustBeyond);

        Trial Pull(Trial start, double share) => profile.Pull(function, start, centre + share * reach, Math.Abs(reach));
    }
}
