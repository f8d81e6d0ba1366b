namespace EpiNotebooks;

/// <summary>Whether independent runs have found the same posterior.</summary>
internal static class Agreement
{
    // Runs may differ by this many standard errors of independent draws, which chance alone hardly ever gives.
    private const double StandardErrors = 6;
    private const double ShareAllowed = 0.02;
    private const double LogEvidenceAllowed = 0.5;

    private static readonly double[] Shares = [0.1, 0.5, 0.9];

    /// <summary>What they disagree about; nothing if they agree.</summary>
    public static string[] Disputes(Population[] runs, string[] names)
    {
        var draws = Array.ConvertAll(runs, run => run.Particles);
        var gap = runs.Max(run => run.LogEvidence) - runs.Min(run => run.LogEvidence);
        var isEvidenceDisputed = gap > LogEvidenceAllowed + StandardErrors / Math.Sqrt(draws[0].Length);
        return
        [
            .. names.Where((_, unknown) => IsDisputed(draws, unknown)),
            .. isEvidenceDisputed ? [$"the log evidence (by {Numbers.Text(gap, 2)})"] : Array.Empty<string>(),
        ];
    }

    /// <summary>Compares the share of each run's draws that lies below each of some quantiles of them all.</summary>
    private static bool IsDisputed(Particle[][] draws, int unknown)
    {
        var scores = Array.ConvertAll(draws, run => Array.ConvertAll(run, each => each.Scores[unknown]));
        double[] pooled = [.. scores.SelectMany(run => run)];
        Array.Sort(pooled);
        return Shares.Any(share =>
        {
            var level = pooled[(int)(share * pooled.Length)];
            var below = Array.ConvertAll(scores, run => (double)run.Count(score => score < level) / run.Length);
            var error = Math.Sqrt(share * (1 - share) / scores[0].Length);
            return below.Max() - below.Min() > ShareAllowed + StandardErrors * error;
        });
    }
}
